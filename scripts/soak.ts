/**
 * `npx tsx scripts/soak.ts [--kills 50] [--profile quick] [--seed 1]`
 *
 * Kills builds of the study at random moments, resuming after each kill and starting from an empty
 * folder whenever one completes. Every completed build must have the bytes of a clean one.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import seedrandom from "seedrandom";
import { filesBelow } from "../src/engine/disk.ts";
import { hashOf } from "../src/engine/hash.ts";
import { RESERVED } from "../src/engine/project.ts";

const { values: flags } = parseArgs({
  options: {
    kills: { type: "string", default: "50" },
    profile: { type: "string" },
    seed: { type: "string", default: "1" },
  },
});
const kills = Number(flags.kills);
if (!Number.isInteger(kills) || kills < 1) {
  console.error("--kills must be a whole number from 1.");
  process.exit(2);
}

/** A kill comes within this share of a clean build's time, so a build meets several before it ends. */
const LATEST_KILL = 0.4;

/** Builds in one process, which is killed after `killAfterMs` if it has not ended. Returns whether it ended. */
async function build(out: string, killAfterMs?: number): Promise<boolean> {
  const profile = flags.profile === undefined ? [] : ["--profile", flags.profile];
  const child = spawn(
    process.execPath,
    ["--import", "tsx", "pipeline.ts", "build", "--out", out, ...profile],
    {
      cwd: fileURLToPath(new URL("..", import.meta.url)),
      stdio: ["ignore", "ignore", "pipe"],
      timeout: killAfterMs,
      killSignal: "SIGKILL",
    },
  );
  const [printed] = await Promise.all([text(child.stderr), once(child, "exit")]);
  if (child.exitCode === 0) return true;
  if (child.killed) return false;
  throw new Error(`A build in ${out} failed:\n${printed}`);
}

/** A file that was wrongly set aside shows here too. The manifest names the commit, which may move. */
function outputsIn(out: string): Map<string, string> {
  const paths = filesBelow(out).filter((path) => path !== RESERVED.manifest);
  return new Map(paths.map((path) => [path, hashOf(readFileSync(join(out, path)))]));
}

const scratch = mkdtempSync(join(tmpdir(), "soak-"));
const started = performance.now();
await build(join(scratch, "clean"));
const cleanMs = performance.now() - started;
const clean = outputsIn(join(scratch, "clean"));
console.log(`A clean build made ${clean.size} files in ${(cleanMs / 1000).toFixed(0)} s.`);

const random = seedrandom(flags.seed);
let [killed, completed, different] = [0, 0, 0];
while (killed < kills) {
  const out = join(scratch, `build-${++completed}`);
  const moment = (): number | undefined =>
    killed < kills ? Math.ceil(random() * LATEST_KILL * cleanMs) : undefined;
  while (!(await build(out, moment()))) killed++;
  const made = outputsIn(out);
  const wrong = [...new Set([...clean.keys(), ...made.keys()])].filter(
    (path) => made.get(path) !== clean.get(path),
  );
  console.log(
    `Build ${completed}, after ${killed} kills in all: ${wrong.length > 0 ? `differs in ${wrong.join(", ")}; see ${out}` : "identical"}`,
  );
  if (wrong.length > 0) different++;
  else rmSync(out, { recursive: true });
}
console.log(
  `${killed} kills, ${completed} completed builds, ${different} different from the clean build.`,
);
if (different === 0) rmSync(scratch, { recursive: true });
process.exitCode = different === 0 ? 0 : 1;
