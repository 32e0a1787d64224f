/**
 * Finds the leaves of rows in a finished tree. It runs in an instance of its own, which holds one
 * tree and one block of rows at a time, and shares nothing with the rest of the kernel.
 */
import { growMemory, releaseFrom, take } from "./allocate";
import { f64At, setU32, u32At } from "./records";

// The arrays of ../../tree.ts.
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

/** Turns each leaf into a step that leads back to it, so that a row may step on without a check. */
export function loopLeaves(nNodes: u32): void {
  const firstChildren = routedFirstChild;
  const thresholds = routedThreshold;
  let nodes = i32x4(0, 1, 2, 3);
  for (let node: u32 = 0; node < nNodes; node += 4, nodes = i32x4.add(nodes, i32x4.splat(4))) {
    const isLeaf = i32x4.shr_s(v128.load(routedColumn + node * 4), 31);
    replaceLanes(firstChildren + node * 4, nodes, isLeaf);
    replaceLanes(thresholds + node * 8, f64x2.splat(Infinity), i64x2.extend_low_i32x4_s(isLeaf));
    replaceLanes(
      thresholds + node * 8 + 16,
      f64x2.splat(Infinity),
      i64x2.extend_high_i32x4_s(isLeaf),
    );
  }
}

function replaceLanes(address: usize, lanes: v128, mask: v128): void {
  v128.store(address, v128.bitselect(lanes, v128.load(address), mask));
}

/**
 * All rows step down together, a few levels at a time. Their steps then overlap in the processor
 * and take no branch, which is several times faster than following each row to its leaf.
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
  // A global would be loaded again after every store.
  const columns = routedColumn;
  const firstChildren = routedFirstChild;
  const thresholds = routedThreshold;
  const x = routedX;
  const leaves = routedLeaves;
  let kept = travelling;
  for (let entry = kept; entry < end; entry += 4) {
    const row = load<u32>(entry);
    const values = x + row * nColumns * 8;
    let node = u32At(leaves, row);
    node = childOf(node, values, columns, firstChildren, thresholds);
    node = childOf(node, values, columns, firstChildren, thresholds);
    node = childOf(node, values, columns, firstChildren, thresholds);
    setU32(leaves, row, node);
    store<u32>(kept, row);
    kept += u32(i32(u32At(columns, node)) >= 0) << 2;
  }
  return kept;
}

/** A leaf's column is −1, so it reads the number before the row, and no number exceeds ∞. */
function childOf(
  node: u32,
  values: usize,
  columns: usize,
  firstChildren: usize,
  thresholds: usize,
): u32 {
  return (
    u32At(firstChildren, node) + u32(f64At(values, u32At(columns, node)) > f64At(thresholds, node))
  );
}
