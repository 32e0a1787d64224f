import type { Graph } from "../graph/graph.ts";
import type { State } from "../output/state.ts";
import { RESERVED } from "../project.ts";

/** The files that the pipeline wrote and no task makes any more. */
export function orphansOf({ nodes }: Graph, state: State): string[] {
  const claimed = new Set<string>([RESERVED.manifest]);
  for (const { id, outputs, problem } of nodes) {
    // A task whose outputs cannot be worked out just now keeps the ones it has.
    for (const path of problem ? Object.keys(state.tasks.get(id)?.outputs ?? {}) : outputs)
      claimed.add(path);
  }
  return [...state.written.keys()].filter((path) => !claimed.has(path)).sort();
}
