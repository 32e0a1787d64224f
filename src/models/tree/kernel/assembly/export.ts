/**
 * Writes out the tree level by level, as the arrays of ../../tree.ts end to end. Nodes are made in
 * an order that depends on how many distinct rows each has; renumbered, equal trees are equal arrays.
 */
import {
  exportedTree,
  exportOrder,
  nodeColumn,
  nodeFirstChild,
  nodeMass,
  nodeThreshold,
  nodeValue,
  tableColumns,
} from "./memory";
import { f64At, setF64, setU32, u32At } from "./records";

/** Leaves `exportOrder` holding each exported node's number in the kernel. */
export function exportTree(nNodes: u32, weightUnit: f64): void {
  const columns = exportedTree;
  const firstChildren = columns + nNodes * 4;
  const thresholds = firstChildren + nNodes * 4;
  const values = thresholds + nNodes * 8;
  const weights = values + nNodes * 8;
  const order = exportOrder;
  setU32(order, 0, 0);
  for (let node: u32 = 0, nQueued: u32 = 1; node < nNodes; node++) {
    const grown = u32At(order, node);
    const column = u32At(nodeColumn, grown);
    // All ones for a split and zero for a leaf: which comes next is too random for a branch.
    const isSplit = ~(i32(column) >> 31);
    setU32(columns, node, u32At(tableColumns, column & isSplit) | ~isSplit);
    setU32(firstChildren, node, nQueued & isSplit);
    store<i64>(thresholds + node * 8, load<i64>(nodeThreshold + grown * 8) & i64(isSplit));
    setF64(values, node, f64At(nodeValue, grown));
    setF64(weights, node, f64At(nodeMass, grown) * weightUnit);
    const firstChild = u32At(nodeFirstChild, grown);
    setU32(order, nQueued, firstChild);
    setU32(order, nQueued + 1, firstChild + 1);
    nQueued += 2 & isSplit;
  }
}
