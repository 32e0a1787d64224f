import { type Measure, riskDrops } from "../risk.ts";
import { childrenOf, cutBack, endOfChildren, parentsOf } from "../structure.ts";
import { LEAF, type Tree } from "../tree.ts";
import { EMPTY, NodeHeaps } from "./heaps.ts";

/** Complexities within this factor of each other differ by rounding alone. */
export const SAME_COMPLEXITY = 1 + 1e-10;

/** One of the nested subtrees that minimise risk + complexity × leaves. */
export interface PruningStep {
  /** The least complexity at which this is the smallest of the best subtrees. */
  readonly complexity: number;
  readonly nLeaves: number;
  /** On the training rows, per unit of weight. */
  readonly risk: number;
}

/**
 * For each node, the least complexity at which it is not split. These never rise from parent to
 * child. They are Breiman's weakest links, found in one pass from the leaves up: a split stands
 * together with all the stronger ones below it, which wait in a heap. That takes O(n log n).
 */
export function collapsePoints(tree: Tree, measure: Measure): Float64Array {
  const drops = riskDrops(tree, measure);
  const extraLeaves = new Int32Array(drops.length);
  const points = new Float64Array(drops.length);
  const heaps = new NodeHeaps(points);
  const heapOf = new Int32Array(drops.length).fill(EMPTY);
  for (let node = drops.length - 1; node >= 0; node--) {
    if (tree.column[node] === LEAF) continue;
    const children = childrenOf(tree, node);
    let below = children.reduce((heap, child) => heaps.merge(heap, heapOf[child]), EMPTY);
    extraLeaves[node] = children.length - 1;
    while (below !== EMPTY && points[below] > drops[node] / extraLeaves[node]) {
      drops[node] += drops[below];
      extraLeaves[node] += extraLeaves[below];
      below = heaps.withoutTop(below);
    }
    points[node] = drops[node] / extraLeaves[node];
    heapOf[node] = heaps.merge(node, below);
  }
  const parents = parentsOf(tree);
  for (let node = 1; node < points.length; node++) {
    points[node] = Math.min(points[node], points[parents[node]]);
  }
  return points;
}

/** The smallest subtree that minimises risk + complexity × leaves. */
export function pruneAt(
  tree: Tree,
  measure: Measure,
  complexity: number,
): ReturnType<typeof cutBack> {
  const points = collapsePoints(tree, measure);
  return cutBack(tree, (node) => points[node] > complexity * SAME_COMPLEXITY);
}

/** The sequence from complexity 0 down to the root. `leafRisk` is the risk of the whole tree. */
export function pruningSequence(tree: Tree, measure: Measure, leafRisk = 0): PruningStep[] {
  const drops = riskDrops(tree, measure);
  const points = collapsePoints(tree, measure);
  const splits = [...points.keys()].filter((node) => tree.column[node] !== LEAF);
  let step = { complexity: 0, nLeaves: points.length - splits.length, risk: leafRisk };
  const steps = [step];
  for (const node of splits.sort((a, b) => points[a] - points[b])) {
    if (points[node] > step.complexity * SAME_COMPLEXITY) {
      steps.push((step = { ...step, complexity: points[node] }));
    }
    step.nLeaves -= endOfChildren(tree, node) - tree.firstChild[node] - 1;
    step.risk += drops[node];
  }
  return steps;
}
