/** Runs a build in front of the user, and says how it went. */
import { build, type BuildOptions } from "../engine/build.ts";
import type { Graph } from "../engine/graph/graph.ts";
import type { BuildReport } from "../engine/run/events.ts";
import { EXIT } from "./program.ts";
import { printProblems, Progress } from "./progress.ts";
import { duration, printProgress } from "./terminal.ts";

/** Builds with progress, problems and a summary on standard error. Prints no result. */
export async function buildWithProgress(graph: Graph, options: BuildOptions): Promise<BuildReport> {
  const started = performance.now();
  const progress = new Progress();
  const report = await build(graph, { ...options, onEvent: progress.hear }).finally(() =>
    progress.stop(),
  );
  printProblems(report.tasks);
  printProgress(summaryOf(report, (performance.now() - started) / 1000));
  return report;
}

export function exitStatusOf({ tasks, wasInterrupted }: BuildReport): number {
  const failures = tasks.flatMap(({ failure }) => failure ?? []);
  if (wasInterrupted) return EXIT.interrupted;
  if (failures.length === 0) return EXIT.done;
  return failures.every(({ isInputError }) => isInputError) ? EXIT.badInput : EXIT.failed;
}

function summaryOf({ tasks, wasInterrupted }: BuildReport, seconds: number): string {
  const counts = (["ran", "restored", "fresh", "failed", "skipped"] as const).flatMap((status) => {
    const count = tasks.filter((task) => task.status === status).length;
    return count > 0 ? `${count} ${status}` : [];
  });
  if (wasInterrupted)
    return `Interrupted: ${counts.join(", ")}. The next build carries on from the finished parts.`;
  if (tasks.every(({ status }) => status === "fresh"))
    return `Nothing to do: ${counts[0] ?? "there are no tasks"}.`;
  return `${counts.join(", ")} in ${duration(seconds)}.`;
}
