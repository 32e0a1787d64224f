/** What a Slurm job and a part cost when the parts themselves do nothing. Wall times, on loopback. */
import { setTimeout } from "node:timers/promises";
import { LoopbackCluster, missingForCluster } from "../../test/integration/slurm-cluster.ts";
import { addPipeline, inCopyOfCheckout, tsx } from "../checkout.ts";
import type { BenchRow } from "../row.ts";

/** Its parts are of the mean size of the simulations' parts. */
const IDLE_TASK = `
import { defineSettings, task } from "bagging-pipeline/engine";
import * as z from "zod";
const sizes = defineSettings("idle", z.object({ parts: z.int() }));
export const idle = task({
  id: "idle",
  parts: { count: sizes.key("parts"), size: 1, run: (_, { start }) => new Float64Array(32_000).fill(start) },
  run: (_, parts) => { let sum = 0; for (const part of parts) sum += part[0]; return sum; },
});`;

const NODES = 2;

export default function cluster(): AsyncIterable<BenchRow> {
  return inCopyOfCheckout(async function* (copy) {
    const missing = missingForCluster();
    if (missing) return console.error(`The cluster suite is left out: it needs ${missing}.`);
    addPipeline(copy, "idle", IDLE_TASK);
    const slurm = await LoopbackCluster.start();
    try {
      const build = (parts: number, flags: string): number =>
        tsx(copy, `idle.ts build --force --set idle.parts=${parts} ${flags}`, /1 ran/, slurm.env)
          .seconds;
      const onSlurm = (jobSeconds: number) => (parts: number) =>
        build(parts, `--executor slurm --set cluster.jobSeconds=${jobSeconds} ${QUICK_POLLS}`);
      // So that the task has been timed, and is packed by that.
      build(10, "");
      const perJob = await slope(onSlurm(0.001), 10, 50);
      const perEmptyJob = await slope((jobs) => runEmptyJobs(slurm, jobs), 10, 50);
      yield {
        work: "A Slurm job, in time of one node",
        ours: `${(NODES * perJob).toFixed(2)} s`,
        peers: `a job that runs \`true\` ${(NODES * perEmptyJob).toFixed(2)} s`,
        reached: `${(perJob / perEmptyJob).toFixed(1)}× the time`,
        target: "",
      };
      const perPart = await slope(onSlurm(3600), 200, 2200);
      const perLocalPart = await slope((parts) => build(parts, "--jobs 1"), 200, 2200);
      yield {
        work: "A part of 256 kB within a job, stored and merged",
        ours: `${(1000 * perPart).toFixed(1)} ms`,
        peers: `on a local thread ${(1000 * perLocalPart).toFixed(1)} ms`,
        reached: `${(perPart / perLocalPart).toFixed(1)}× the time`,
        target: "",
      };
    } finally {
      await slurm.stop();
    }
  });
}

/** Otherwise the time would move in steps of the polling interval. */
const QUICK_POLLS = "--set cluster.pollSeconds=0.5";

/** The seconds that one more unit of work adds, which leaves out all fixed costs. */
async function slope(
  time: (units: number) => number | Promise<number>,
  few: number,
  many: number,
): Promise<number> {
  const short = await time(few);
  return ((await time(many)) - short) / (many - few);
}

async function runEmptyJobs(slurm: LoopbackCluster, jobs: number): Promise<number> {
  const started = performance.now();
  await slurm.command("sbatch", `--array=1-${jobs}`, "--output=/dev/null", "--wrap=true");
  while ((await slurm.jobs()).length > 0) await setTimeout(500);
  return (performance.now() - started) / 1000;
}
