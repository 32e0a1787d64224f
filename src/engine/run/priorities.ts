import type { Node } from "../graph/node.ts";
import type { State } from "../output/state.ts";

/** Guesses for a task that has never run. Only their order of size matters. */
const UNKNOWN_PART_SECONDS = 1;
const UNKNOWN_TASK_SECONDS = 0.2;

/** How long one of a task's jobs took last time. */
export function secondsPerJob(node: Node, state: State): number | undefined {
  const record = state.tasks.get(node.id);
  return record && record.seconds / Math.max(1, record.parts);
}

/**
 * For each task, the length of the longest chain of jobs that starts with one of its own. Starting
 * those first leaves short jobs for the end, where they keep every thread busy.
 */
export function prioritiesOf(nodes: readonly Node[], state: State): Map<Node, number> {
  const priorities = new Map<Node, number>();
  for (const node of nodes.toReversed()) {
    const guess = node.repetitions ? UNKNOWN_PART_SECONDS : UNKNOWN_TASK_SECONDS;
    const length = (priorities.get(node) ?? 0) + (secondsPerJob(node, state) ?? guess);
    priorities.set(node, length);
    for (const other of node.upstream)
      priorities.set(other, Math.max(priorities.get(other) ?? 0, length));
  }
  return priorities;
}
