/** An executor in this process, on a fake Slurm whose jobs the test plays. */
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import type { Job, JobOutcome } from "../../../src/engine/run/executor.ts";
import { SlurmExecutor } from "../../../src/engine/slurm/executor.ts";
import { clusterSettings } from "../../../src/engine/slurm/settings.ts";
import { Store } from "../../../src/engine/store/store.ts";
import { HOME } from "../../cli/scratch.ts";
import { FakeSlurm } from "./fake-slurm.ts";

export const DONE = { status: "done", seconds: 25 } as const;

export function harness(
  given: object = {},
  slurm = new FakeSlurm(),
  out = mkdtempSync(join(HOME, "out ")),
) {
  vi.stubEnv("PATH", slurm.env.PATH);
  const settings = clusterSettings.schema.parse({ pollSeconds: 0.1, ...given });
  const notices: string[] = [];
  const executor = new SlurmExecutor({ root: out, out }, settings, (text) => notices.push(text));
  onTestFinished(async () => {
    await executor.close();
    vi.unstubAllEnvs();
  });
  const cache = join(out, "cache");
  const unwanted = new Set<string>();
  const log = (name: string) => join(out, `${name}.log`);

  /** Asks for a part per letter. Two of them fill a job. */
  const run = (names: string) =>
    Promise.all(
      [...names].map((name) =>
        executor.run({
          job: { taskId: name, key: `own/${name}`, cache, log: log(name) } as Job,
          priority: 0,
          expectedSeconds: 25,
          isWanted: () => !unwanted.has(name),
          onStart() {},
        }),
      ),
    );

  /** The parts of each job of an array. */
  async function packs(array: number) {
    const folder = await slurm.array(array);
    const found = [];
    for (let plan; (plan = folder.plan(found.length));)
      found.push(plan.parts.map(({ taskId }) => taskId).join(""));
    return found;
  }

  const store = (name: string) =>
    new Store(cache).putEntry(`own/${name}`, { outputs: {}, warnings: [], seconds: 25 });

  async function report(array: number, name: string, outcome: JobOutcome = DONE) {
    const all = await packs(array);
    const index = all.findIndex((pack) => pack.includes(name));
    (await slurm.array(array)).writeReport(index, all[index].indexOf(name), outcome);
  }

  async function complete(array: number, names: string) {
    for (const name of names) {
      store(name);
      await report(array, name);
    }
  }

  return { slurm, out, executor, notices, unwanted, log, run, packs, store, report, complete };
}
