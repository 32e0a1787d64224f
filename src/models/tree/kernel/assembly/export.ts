/**
 * Writes out the tree level by level, as the arrays of ../../tree.ts end to end. Nodes are made in
 * an order that depends on how many distinct rows each has; renumbered, equal trees are equal arrays.
 */
import { columnValues, exportedTree, exportOrder, nodes, rowNumbered, tableColumns, xOf } from "./memory";
import { midpoint } from "./nodes";
import { Node, NODE_BYTES, setF64, setU32, siblingOf, u32At } from "./records";

/** Leaves `exportOrder` holding each exported node's number in the kernel. */
export function exportTree(nNodes: u32, weightUnit: f64): void {
  const columns = exportedTree;
  const firstChildren = columns + nNodes * 4;
  const thresholds = firstChildren + nNodes * 4;
  const values = thresholds + nNodes * 8;
  const weights = values + nNodes * 8;
  const order = exportOrder;
  const root = changetype<Node>(nodes);
  store<Node>(order, root);
  for (let i: u32 = 0, nQueued: u32 = 1; i < nNodes; i++) {
    const node = load<Node>(order + (i << 2));
    // All ones for a split and zero for a leaf: which comes next is too random for a branch.
    const isSplit = ~(i32(node.column) >> 31);
    const column = node.column & isSplit;
    const a = xOf(columnValues(column), select(node.rowOfFirst, rowNumbered(0), isSplit));
    const b = xOf(columnValues(column), select(node.rowOfSecond, rowNumbered(0), isSplit));
    setU32(order, i, (changetype<usize>(node) - changetype<usize>(root)) / NODE_BYTES);
    setU32(columns, i, u32At(tableColumns, column) | ~isSplit);
    setU32(firstChildren, i, nQueued & isSplit);
    store<i64>(thresholds + i * 8, i64x2.extract_lane(midpoint(a, b), 0) & i64(isSplit));
    setF64(values, i, node.value);
    setF64(weights, i, node.mass * weightUnit);
    store<Node>(order + (nQueued << 2), siblingOf(node.firstChild, u32(a > b)));
    store<Node>(order + (nQueued << 2), siblingOf(node.firstChild, u32(a < b)), 4);
    nQueued += 2 & isSplit;
  }
}
