/** The engine's own costs. These are wall times, since they are what a user waits for. */
import * as fs from "node:fs";
import { join } from "node:path";
import { addPipeline, inCopyOfCheckout, tsx } from "../checkout.ts";
import type { BenchRow } from "../row.ts";

const ROUNDS = 7;

/** Each of its tasks needs an earlier one, and one task reads them all. */
const MANY_TASKS = `
import { allResults, fileTask, task } from "bagging-pipeline/engine";
export const many = [];
for (let i = 0; i < Number(process.env.TASKS); i++) {
  const needs = i === 0 ? {} : { before: many[i >> 1] };
  many.push(task({ id: "many/" + i, needs, run: ({ needs }) => (needs.before ?? 0) + i }));
}
export const all = fileTask({
  id: "all", needs: { all: allResults() }, outputs: ["all.txt"],
  run: ({ needs }) => ({ "all.txt": String(needs.all.length) }),
});`;

const PEAK_MEMORY = `process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;

export default function engine(): AsyncIterable<BenchRow> {
  return inCopyOfCheckout(function* (copy) {
    yield* smallChanges(copy);
    yield repetitions(copy);
    yield* manyTasks(copy);
  });
}

/** The three are timed in turn, so that a busy spell weighs on all alike. */
function* smallChanges(copy: string): Iterable<BenchRow> {
  fs.writeFileSync(join(copy, "empty.ts"), "");
  tsx(copy, "pipeline.ts build");
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const empty = tsx(copy, "empty.ts").seconds;
    const idle = tsx(copy, "pipeline.ts build", /Nothing to do/).seconds;
    fs.appendFileSync(
      join(copy, "paper/chapters/introduction.typ"),
      `\nThis is sentence ${round}.\n`,
    );
    return { empty, idle, edited: tsx(copy, "pipeline.ts build", /ran +paper/).seconds };
  });
  const median = (key: keyof (typeof rounds)[0]): number =>
    rounds.map((round) => round[key]).sort((a, b) => a - b)[ROUNDS >> 1];
  const row = (work: string, seconds: number, most: number): BenchRow => ({
    work,
    ours: `${seconds.toFixed(2)} s`,
    peers: `\`npx tsx\` on an empty file ${median("empty").toFixed(2)} s`,
    reached: `${(seconds / median("empty")).toFixed(2)}×`,
    target: `≤ ${most}×`,
    met: seconds <= most * median("empty"),
  });
  yield row("A build with nothing to do", median("idle"), 2);
  yield row("A build after editing one sentence", median("edited"), 5);
}

function repetitions(copy: string): BenchRow {
  fs.writeFileSync(join(copy, "measured.ts"), `import "./pipeline.ts"; ${PEAK_MEMORY}`);
  const [few, many] = [300, 3000].map((nRepeat) => {
    const { seconds, printed } = tsx(
      copy,
      `measured.ts build tree-depth/friedman --force --set general.nRepeat=${nRepeat}`,
    );
    return { seconds, megabytes: Number(/peak (\d+)/.exec(printed)?.[1]) / 1024 };
  });
  const show = ({ seconds, megabytes }: typeof few): string =>
    `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;
  const [time, memory] = [many.seconds / few.seconds, many.megabytes / few.megabytes];
  return {
    work: "Ten times the repetitions (tree-depth/friedman, 3,000)",
    ours: show(many),
    peers: `300 repetitions ${show(few)}`,
    reached: `${time.toFixed(1)}× the time, ${memory.toFixed(2)}× the memory`,
    target: "≤ 10× the time, flat memory (≤ 1.25×)",
    met: time <= 10 && memory <= 1.25,
  };
}

function* manyTasks(copy: string): Iterable<BenchRow> {
  addPipeline(copy, "many", MANY_TASKS);
  for (const [state, expected] of [
    ["cold", / ran in /],
    ["with nothing to do", /Nothing to do/],
  ] as const) {
    const [few, many] = ["500", "5000"].map(
      (TASKS) => tsx(copy, `many.ts build --out out-${TASKS}`, expected, { TASKS }).seconds,
    );
    yield {
      work: `Ten times the tasks (5,000), ${state}`,
      ours: `${many.toFixed(2)} s`,
      peers: `500 tasks ${few.toFixed(2)} s`,
      reached: `${(many / few).toFixed(1)}× the time`,
      target: "≤ 10×",
      met: many <= 10 * few,
    };
  }
}
