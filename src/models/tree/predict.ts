import type { Rows } from "../../common/rows.ts";
import { LEAF, type Tree } from "./tree.ts";

/** Rows go down a tree in blocks of this many, so that their values stay in the cache. */
const BLOCK_ROWS = 1024;

/**
 * Lays out the rows once, and returns a function that gives each row's leaf in a tree.
 * The array is valid until the next call.
 */
export function treeRouter(x: Rows): (tree: Tree) => Int32Array {
  const nColumns = x[0]?.length ?? 0;
  const values = new Float64Array(x.length * nColumns);
  for (let i = 0; i < x.length; i++) values.set(x[i], i * nColumns);
  const hasMissing = values.includes(NaN);
  const leaves = new Int32Array(x.length);
  const travelling = new Int32Array(Math.min(BLOCK_ROWS, x.length));

  /**
   * Moves each row of a block down one level at a time. The steps of different rows overlap in the
   * processor and take no branch, which is several times faster than following one row to its leaf.
   */
  function routeByThresholds({ column, firstChild, threshold }: Tree, start: number): void {
    let count = Math.min(BLOCK_ROWS, x.length - start);
    for (let i = 0; i < count; i++) travelling[i] = start + i;
    while (count > 0)
      count = stepDown(column, firstChild, threshold, values, nColumns, leaves, travelling, count);
  }

  return (tree) => {
    leaves.fill(0);
    if (tree.column[0] === LEAF) return leaves;
    if (hasMissing || tree.rules) {
      for (let i = 0; i < x.length; i++) leaves[i] = leafOf(tree, values, i * nColumns);
    } else {
      for (let start = 0; start < x.length; start += BLOCK_ROWS) routeByThresholds(tree, start);
    }
    return leaves;
  };
}

function stepDown(
  column: Int32Array,
  firstChild: Int32Array,
  threshold: Float64Array,
  values: Float64Array,
  nColumns: number,
  leaves: Int32Array,
  travelling: Int32Array,
  count: number,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = travelling[i];
    const node = leaves[row];
    const child = firstChild[node] + +(values[row * nColumns + column[node]] > threshold[node]);
    leaves[row] = child;
    travelling[kept] = row;
    kept += +(column[child] !== LEAF);
  }
  return kept;
}

function leafOf(tree: Tree, values: Float64Array, rowStart: number): number {
  let node = 0;
  while (tree.column[node] !== LEAF) {
    node = tree.firstChild[node] + childTaken(tree, node, values[rowStart + tree.column[node]]);
  }
  return node;
}

/** The child, counted from 0, to which a node sends a value. */
function childTaken(tree: Tree, node: number, value: number): number {
  const rule = tree.rules?.[node];
  if (rule?.childOfLevel) return rule.childOfLevel.get(value) ?? rule.missingChild;
  if (!Number.isNaN(value)) return value > tree.threshold[node] ? 1 : 0;
  const first = tree.firstChild[node];
  return rule?.missingChild ?? (tree.weight[first + 1] > tree.weight[first] ? 1 : 0);
}
