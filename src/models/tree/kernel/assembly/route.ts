/**
 * Finds the leaves of rows in a finished tree. It runs in an instance of its own, which holds one
 * tree and one block of rows at a time, and shares nothing with the rest of the kernel.
 */
import { growMemory, releaseFrom, take } from "./allocate";
import { f64At, setU32, u32At } from "./records";

export let routedColumn: usize = 0;
export let routedFirstChild: usize = 0;
export let routedThreshold: usize = 0;
/** f64, row after row. */
export let routedX: usize = 0;
export let routedLeaves: usize = 0;
/** u32: the rows that have not yet reached a leaf. */
let travelling: usize = 0;

/** Returns false if the tree and the rows do not fit. */
export function reserveRouting(nNodes: u32, nRows: u32, nColumns: u32): bool {
  releaseFrom(__heap_base);
  routedColumn = take(u64(nNodes) * 4);
  routedFirstChild = take(u64(nNodes) * 4);
  routedThreshold = take(u64(nNodes) * 8);
  routedX = take(u64(nRows) * nColumns * 8);
  routedLeaves = take(u64(nRows) * 4);
  travelling = take(u64(nRows) * 4);
  return growMemory();
}

/**
 * The root must be split. All rows step down one level at a time: their steps then overlap in the
 * processor and take no branch, which is several times faster than following each to its leaf.
 */
export function routeRows(nRows: u32, nColumns: u32): void {
  for (let row: u32 = 0; row < nRows; row++) {
    setU32(travelling, row, row);
    setU32(routedLeaves, row, 0);
  }
  let end = travelling + nRows * 4;
  while (end > travelling) end = stepDown(end, nColumns);
}

/** Returns the new end of `travelling`. */
function stepDown(end: usize, nColumns: u32): usize {
  const columns = routedColumn;
  const firstChildren = routedFirstChild;
  const thresholds = routedThreshold;
  const x = routedX;
  const leaves = routedLeaves;
  let kept = travelling;
  for (let entry = kept; entry < end; entry += 4) {
    const row = load<u32>(entry);
    const node = u32At(leaves, row);
    const goesRight = f64At(x, row * nColumns + u32At(columns, node)) > f64At(thresholds, node);
    const child = u32At(firstChildren, node) + u32(goesRight);
    setU32(leaves, row, child);
    store<u32>(kept, row);
    kept += u32(i32(u32At(columns, child)) >= 0) << 2;
  }
  return kept;
}
