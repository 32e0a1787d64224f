/** A copy of the checkout, which a benchmark may edit and build through the command line. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { BenchRow } from "./row.ts";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
const COPIED = "src tasks settings paper data pipeline.ts package.json tsconfig.json".split(" ");

export async function* inCopyOfCheckout(
  measure: (copy: string) => Iterable<BenchRow> | AsyncIterable<BenchRow>,
): AsyncIterable<BenchRow> {
  const copy = fs.mkdtempSync(join(tmpdir(), "bench-checkout-"));
  try {
    for (const path of COPIED)
      fs.cpSync(join(CHECKOUT, path), join(copy, path), { recursive: true });
    fs.symlinkSync(join(CHECKOUT, "node_modules"), join(copy, "node_modules"), "junction");
    yield* measure(copy);
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

/** Writes `<name>.ts`, a pipeline of nothing but the tasks in `source`. */
export function addPipeline(copy: string, name: string, source: string): void {
  fs.writeFileSync(join(copy, `tasks/${name}.ts`), source);
  fs.writeFileSync(
    join(copy, `${name}.ts`),
    `import { runPipeline } from "bagging-pipeline/cli";
    await runPipeline(import.meta.url, ["tasks/${name}.ts"]);`,
  );
}

/** Times a command, which must succeed and print what shows that it did the work meant. */
export function tsx(
  cwd: string,
  args: string,
  expected = /^/,
  env = {},
): { seconds: number; printed: string } {
  const started = performance.now();
  const { status, stderr } = spawnSync(`npx tsx ${args}`, {
    cwd,
    shell: true,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  if (status !== 0 || !expected.test(stderr)) throw new Error(`npx tsx ${args}:\n${stderr}`);
  return { seconds: (performance.now() - started) / 1000, printed: stderr };
}
