/** The real study through a real cluster. With STUDY_SIZE=full, at the size of the paper. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { hashOf } from "../../src/engine/hash.ts";
import { ArrayFolder } from "../../src/engine/slurm/array-folder.ts";
import { CHECKOUT, filesIn, HOME, until } from "../cli/scratch.ts";
import { LoopbackCluster, type JobProcess } from "./slurm-cluster.ts";

const IS_FULL = process.env.STUDY_SIZE === "full";
const PROJECT = join(HOME, "study");
const ON_SLURM = ["--executor", "slurm"];

let cluster: LoopbackCluster;
let local: Record<string, string>;

beforeAll(async () => {
  // A copy, so that an edit of the checkout meanwhile cannot make the builds differ.
  const items = "src tasks settings data paper pipeline.ts package.json tsconfig.json".split(" ");
  for (const item of items) cpSync(join(CHECKOUT, item), join(PROJECT, item), { recursive: true });
  symlinkSync(join(CHECKOUT, "node_modules"), join(PROJECT, "node_modules"));
  cluster = await LoopbackCluster.start();
  local = (await build("local")).hashes;
  expect(Object.keys(local)).toContain("paper/paper.pdf");
});
afterAll(() => cluster?.stop());

async function build(out: string, flags: string[] = [], signal?: AbortSignal) {
  const tsx = createRequire(import.meta.url).resolve("tsx/cli");
  const size = IS_FULL ? [] : ["--profile", "quick"];
  const words = [tsx, "pipeline.ts", "build", "--out", out, ...size, ...flags];
  const env = { ...process.env, ...cluster.env };
  const child = spawn(process.execPath, words, { cwd: PROJECT, env, signal });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  expect((await once(child, "close"))[0], stderr).toBe(0);
  const paths = filesIn(join(PROJECT, out)).filter((path) => !path.startsWith("."));
  const hashes = Object.fromEntries(
    paths.map((path) => [path, hashOf(readFileSync(join(PROJECT, out, path)))]),
  );
  console.log(`${out}: ${paths.length} files; ${stderr.trim().split("\n").at(-1)}`);
  return { stderr, hashes };
}

/** Stops the process of a job that has done some of its parts, so that it cannot do the rest first. */
async function catchMidRun(spared?: JobProcess) {
  let caught: JobProcess | undefined;
  const isMidRun = ({ pid, command: [, worker, path, index] }: JobProcess) => {
    if (pid === spared?.pid || !worker?.endsWith("worker.mjs")) return false;
    const folder = new ArrayFolder(path);
    const reports = folder.listReports();
    const parts = folder.plan(Number(index))?.parts ?? [];
    const left = parts.filter((_, position) => !reports.outcome(Number(index), position));
    return left.length > 1 && left.length < parts.length;
  };
  await until(() => {
    caught = cluster.jobProcesses().find(isMidRun);
    if (!caught) return false;
    process.kill(caught.pid, "SIGSTOP");
    return isMidRun(caught) || !process.kill(caught.pid, "SIGCONT");
  });
  return caught!;
}

test("the study built through Slurm is byte-identical to the local one", async () => {
  const { hashes, stderr } = await build("slurm", ON_SLURM);
  expect(stderr).toContain("Submitted Slurm array");
  expect(hashes).toEqual(local);
});

test("it still is after a job is cancelled and a node is stopped mid-run", async () => {
  const ending = new AbortController();
  onTestFinished(() => ending.abort());
  const flags = [...ON_SLURM, "--set", "cluster.jobSeconds=10", "--set", "cluster.pollSeconds=2"];
  const disturb = async () => {
    const cancelled = await catchMidRun();
    const lost = await catchMidRun(cancelled);
    await cluster.command("scancel", cancelled.job);
    cluster.cutOff(lost.node);
    return { cancelled, lost };
  };
  const [{ hashes, stderr }, { cancelled, lost }] = await Promise.all([
    build("disturbed", flags, ending.signal),
    disturb(),
  ]);
  expect(stderr).toContain(`${cancelled.job} was cancelled`);
  expect(stderr).toContain(`${lost.job} lost its node`);
  expect(hashes).toEqual(local);
});
