import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { build } from "../../src/engine/build.ts";
import { loadGraph } from "../../src/engine/graph/graph.ts";
import type { Executor } from "../../src/engine/run/executor.ts";
import { IMPORTS, Scratch } from "../cli/scratch.ts";

const RUN_JOB = `
const job = JSON.parse(process.argv[1]);
const { runJob } = await import((await import("node:url")).pathToFileURL(job.bundle));
console.log(JSON.stringify(await runJob(job)));`;

test("a program can build with settings in memory, a file anywhere, and parts in other processes", async () => {
  const elsewhere = new Scratch({ "table.csv": "12345" });
  const { root, path } = new Scratch({
    "tasks/all.ts": `${IMPORTS}
      const own = defineSettings("own", z.object({ file: z.string(), n: z.int() }));
      export const study = task({
        id: "study", settings: own.pick("file"), files: ({ settings }) => ({ table: settings.file }),
        parts: { count: own.key("n"), run: ({ files }) => [process.pid, files.table.bytes.length] },
        run: (_, parts) => [...parts],
      });`,
  });
  const inProcesses: Executor = {
    async run({ job, onStart }) {
      onStart();
      const args = ["--input-type=module", "-e", RUN_JOB, JSON.stringify(job)];
      return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
    },
    close: async () => {},
  };
  const values = { own: { file: elsewhere.path("table.csv"), n: 20 } };
  const graph = await loadGraph({
    root,
    modules: ["tasks/all.ts"],
    out: path("o"),
    cache: path("c"),
    settings: { values },
  });
  const { tasks } = await build(graph, { partsExecutor: () => inProcesses });
  expect(tasks).toMatchObject([{ status: "ran", parts: { ran: 2, reused: 0 } }]);
  const parts: number[][] = JSON.parse(readFileSync(path("o/results/study.json"), "utf8"));
  expect(parts.map(([, bytes]) => bytes)).toEqual([5, 5]);
  expect(new Set([process.pid, ...parts.map(([pid]) => pid)]).size).toBe(3);
});
