/**
 * Builds dist/, which is what an installed package runs: JavaScript, types, the WebAssembly kernels
 * and every other file of src/. npm runs this after an install in the checkout, before it packs,
 * and on an install from git.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { wasmBinary } from "../src/common/wasm.ts";
import { filesBelow } from "../src/engine/disk.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const [source, dist] = [join(root, "src"), join(root, "dist")];
const isAssembly = (path: string): boolean => basename(dirname(path)) === "assembly";

rmSync(dist, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const compiler = spawn(process.execPath, [tsc, "--project", join(root, "tsconfig.build.json")], {
  stdio: ["ignore", process.stderr, process.stderr],
});
const compiled = once(compiler, "exit");

for (const folder of new Set(filesBelow(source).filter(isAssembly).map(dirname))) {
  wasmBinary(pathToFileURL(join(source, folder, "/")));
}
for (const path of filesBelow(source)) {
  // A kernel is found by the hash of its source, so that goes along. The entry points stay in src/.
  const isAsset = path.endsWith(".ts") ? isAssembly(path) : !/^app\/\w+\.mjs$/.test(path);
  if (isAsset) cpSync(join(source, path), join(dist, path));
}

const [status] = (await compiled) as [number | null];
process.exitCode = status ?? 1;
