/** The study's cold builds, through the command line, against the original's recipe. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { $ } from "zx";
import { DATA_PROCESSES, drawSample } from "../../src/data/processes/regression.ts";
import { readTable } from "../../src/data/table/read.ts";
import { Stream } from "../../src/random/stream.ts";
import type { SubaggingResult } from "../../src/study/results.ts";
import { withFile } from "../measure.ts";
import { runPeer } from "../peer.ts";
import type { BenchRow } from "../row.ts";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const TREE_STUDIES = ["subagging", "convergence", "tree-depth", "real-data/boston"];
const SAMPLED_TREES = 10_000;
const ROUNDS = 3;

export default async function* study(): AsyncIterable<BenchRow> {
  const { recipe, oneCore, oneJob, twoCores, whole } = await fastestOfRounds();
  const againstRecipe = (work: string, build: ColdBuild, target: number): BenchRow => ({
    work: `${work}, cold, CPU time`,
    ours: `${build.cpuSeconds.toFixed(1)} s, friedman's bagged MSPE ${build.mspe.toFixed(2)}`,
    peers: `${recipe.trees.toLocaleString("en")} scikit-learn trees ${recipe.seconds.toFixed(0)} s`,
    reached: `${(recipe.seconds / build.cpuSeconds).toFixed(1)}× less`,
    target: `≥ ${target}×`,
    met: recipe.seconds / build.cpuSeconds >= target,
  });

  yield againstRecipe("The tree studies", twoCores, 60);
  yield {
    work: "The tree studies on two cores",
    ours: `${twoCores.seconds.toFixed(1)} s`,
    peers: `pinned to one core ${oneCore.seconds.toFixed(1)} s`,
    reached: `${(oneCore.seconds / twoCores.seconds).toFixed(2)}× faster`,
    target: "≥ 1.8×",
    met: oneCore.seconds / twoCores.seconds >= 1.8,
  };
  yield {
    work: "The same, against one job",
    ours: `${twoCores.seconds.toFixed(1)} s`,
    peers: `\`--jobs 1\`, free to use both cores, ${oneJob.seconds.toFixed(1)} s`,
    reached: `${(oneJob.seconds / twoCores.seconds).toFixed(2)}× faster`,
    target: "for reference",
  };

  yield againstRecipe("The whole build", whole, 30);
  yield {
    work: "The whole build, cold, on two cores",
    ours: `${whole.seconds.toFixed(1)} s, ${whole.megabytes.toFixed(0)} MB`,
    peers: "",
    reached: "",
    target: "≤ 120 s, < 1,000 MB",
    met: whole.seconds <= 120 && whole.megabytes < 1000,
  };
}

interface Recipe {
  readonly trees: number;
  readonly seconds: number;
}

type Round = { recipe: Recipe } & Record<"oneCore" | "oneJob" | "twoCores" | "whole", ColdBuild>;

/** All are timed in turn, so that a busy spell does not weigh on one alone. */
async function fastestOfRounds(): Promise<Round> {
  const rounds: Round[] = [];
  while (rounds.length < ROUNDS) {
    rounds.push({
      recipe: await timeRecipe(),
      // With `--jobs 1` alone, Node still compiles and collects garbage on the other core.
      oneCore: await buildCold(TREE_STUDIES, 1, ["taskset", "--cpu-list", "0"]),
      oneJob: await buildCold(TREE_STUDIES, 1),
      twoCores: await buildCold(TREE_STUDIES, 2),
      whole: await buildCold([], 2),
    });
  }
  const fastest = <K extends keyof Round>(key: K): Round[K] =>
    rounds.map((round) => round[key]).sort((a, b) => a.seconds - b.seconds)[0];
  return {
    recipe: fastest("recipe"),
    oneCore: fastest("oneCore"),
    oneJob: fastest("oneJob"),
    twoCores: fastest("twoCores"),
    whole: fastest("whole"),
  };
}

async function timeRecipe(): Promise<Recipe> {
  const { x, y } = readTable(join(CHECKOUT, "data/boston.csv"), { response: "medv" });
  const tables: Record<string, unknown[]> = { boston: [x.slice(51), y.slice(51), x.slice(0, 51)] };
  for (const name of DATA_PROCESSES) {
    const [training, test] = [1, 2].map((seed) => drawSample(name, new Stream(seed), 500, 1));
    tables[name] = [training.x, training.y, test.x];
  }
  return withFile(JSON.stringify(tables), (path) => runPeer("recipe.py", path, SAMPLED_TREES));
}

interface ColdBuild {
  readonly seconds: number;
  /** Of every thread and child process. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
  readonly mspe: number;
}

/** Measured by GNU time, which sees `npx`, tsx and esbuild as well. */
async function buildCold(
  targets: readonly string[],
  jobs: number,
  wrapper: readonly string[] = [],
): Promise<ColdBuild> {
  const out = mkdtempSync(join(tmpdir(), "bench-study-"));
  try {
    const usage = join(out, "usage");
    const build = ["npx", "tsx", "pipeline.ts", "build", ...targets, "--jobs", jobs, "--out", out];
    await $({
      cwd: CHECKOUT,
      quiet: true,
    })`/usr/bin/time -o ${usage} -f "%e %U %S %M" ${wrapper} ${build}`;
    const [seconds, user, system, kibibytes] = readFileSync(usage, "utf8").split(" ").map(Number);
    const result = readFileSync(join(out, "results/subagging/friedman.json"), "utf8");
    const { mspe } = (JSON.parse(result) as SubaggingResult).bagging;
    return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6, mspe };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
