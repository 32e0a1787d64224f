import type { Tree } from "../tree.ts";
import { doubles, integers, newInstance, type KernelInstance } from "./instance.ts";

/** Rows go down a tree in blocks of this many, so that their values stay in the cache. */
const BLOCK_ROWS = 2048;

/** Routing a row in the kernel saves about the time it takes to copy this many bytes there. */
const BYTES_WORTH_A_ROW = 1000;
const BYTES_WORTH_A_CALL = 20_000;

let router: KernelInstance | undefined;

/**
 * Fills `leaves` for a tree without rules and rows without NaN, given end to end in `values`.
 * Declines, returning false, where copying the tree and the rows would cost more than it saves.
 */
export function routeInKernel(tree: Tree, values: Float64Array, leaves: Int32Array): boolean {
  const nNodes = tree.column.length;
  const nRows = leaves.length;
  const cost = BYTES_WORTH_A_CALL + 16 * nNodes + values.byteLength;
  if (cost > BYTES_WORTH_A_ROW * nRows) return false;

  router ??= newInstance();
  const nColumns = values.length / nRows;
  if (!router.reserveRouting(nNodes, BLOCK_ROWS, nColumns)) return false;
  integers(router, "routedColumn", nNodes).set(tree.column);
  integers(router, "routedFirstChild", nNodes).set(tree.firstChild);
  doubles(router, "routedThreshold", nNodes).set(tree.threshold);
  router.loopLeaves(nNodes);
  for (let start = 0; start < nRows; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, nRows - start);
    const block = values.subarray(start * nColumns, (start + count) * nColumns);
    doubles(router, "routedX", block.length).set(block);
    router.routeRows(count, nColumns);
    leaves.set(integers(router, "routedLeaves", count), start);
  }
  return true;
}
