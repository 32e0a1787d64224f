/** The loop that grows a tree. */
import { drawColumns, dropConstantColumns, resetDrawOrder } from "./columns";
import { minLeaf } from "./limits";
import {
  columnValues,
  drawOrder,
  frames,
  isWeighted,
  nColumns,
  nodeColumn,
  nodeFirstChild,
  nodeParent,
  nodeThreshold,
  nRows,
  rowCounts,
  rowNumbered,
  rowWeights,
  sortedLists,
  tiedSplits,
  xOf,
} from "./memory";
import { makeLeaf, makeNode } from "./nodes";
import { partition } from "./partition";
import { childKey, drawBelow, rootKey, startDraws } from "./random";
import {
  columnOf,
  copyEntries,
  f64At,
  Frame,
  listOf,
  nextFrame,
  previousFrame,
  rowAt,
  setF64,
  setU32,
  u32At,
} from "./records";
import { findSplit, leftSize, splitLive } from "./search";
import { hasEqualValues } from "./sort";
import { divideTestRows, startTestRows } from "./test-rows";

let nNodes: u32 = 0;
let followsTestRows = false;

/** Returns the number of nodes, which is 0 if no row has any mass. */
export function growTree(seed: f64, forTestRows: bool): u32 {
  const root = changetype<Frame>(frames);
  followsTestRows = forTestRows;
  root.size = weighRows();
  if (root.size == 0) return 0;
  makeRoot(root, seed);
  let frame = root;
  while (changetype<usize>(frame) >= frames) {
    frame = frame.isOpen && splitNode(frame) ? nextFrame(frame) : previousFrame(frame);
  }
  return nNodes;
}

/** Flags the rows without mass to be moved out. Returns the number of the others. */
function weighRows(): u32 {
  let size: u32 = 0;
  for (let i: u32 = 0; i < nRows; i++) {
    const row = rowNumbered(i);
    row.count = u32At(rowCounts, i);
    const count = f64(row.count);
    const mass = isWeighted ? count * f64At(rowWeights, i) : count;
    row.mass = mass;
    row.moves = u16(mass == 0);
    size += u32(mass > 0);
  }
  return size;
}

function makeRoot(root: Frame, seed: f64): void {
  // `tiedSplits` is free and large enough to take the rows that are left out.
  partition(sortedLists, nRows * nColumns, root.lists, tiedSplits);
  for (let column: u32 = 0; column < nColumns; column++) setU32(root.liveColumns, column, column);
  resetDrawOrder(nColumns);
  root.nLive = nColumns;
  root.key = rootKey(seed);
  root.node = 0;
  root.depth = 0;
  nNodes = 1;
  makeNode(root, root.lists, 0);
  if (followsTestRows) startTestRows(root);
}

/** Returns true if the node's children now wait in this frame and the next. */
function splitNode(frame: Frame): bool {
  if (hasEqualValues) dropConstantColumns(frame);
  if (frame.nLive == 0) return false;
  startDraws(frame.key);
  if (frame.size == 2) {
    splitPair(frame);
    return false;
  }
  if (!findSplit(frame)) return false;
  divide(frame, splitLive, leftSize);
  return true;
}

/** Every live column parts two rows equally well, so this draws what the search would. */
function splitPair(frame: Frame): void {
  const first = frame.first;
  const second = frame.second;
  if (first.mass < minLeaf || second.mass < minLeaf) return;
  const column = columnOf(frame, u32At(drawOrder, drawBelow(drawColumns(frame.nLive))));
  const a = xOf(columnValues(column), first);
  const b = xOf(columnValues(column), second);
  const firstChild = addChildren(frame, column, a, b, 0);
  makeLeaf(firstChild + u32(a > b), first);
  makeLeaf(firstChild + u32(a < b), second);
}

/** Makes the two children: the larger in `frame`, the smaller in the next. Side 0 is left. */
function divide(frame: Frame, live: u32, nLeft: u32): void {
  const next = nextFrame(frame);
  const size = frame.size;
  const list = listOf(frame, live);
  const column = columnOf(frame, live);
  const values = columnValues(column);
  const smallerSide = u32(2 * nLeft > size);
  const largerSide = smallerSide ^ 1;
  const firstChild = addChildren(
    frame,
    column,
    xOf(values, rowAt(list, nLeft - 1)),
    xOf(values, rowAt(list, nLeft)),
    smallerSide,
  );
  next.size = select(size - nLeft, nLeft, smallerSide);
  frame.size = size - next.size;
  next.depth = ++frame.depth;
  next.key = childKey(frame.key, smallerSide);
  frame.key = childKey(frame.key, largerSide);
  next.node = firstChild + smallerSide;
  frame.node = firstChild + largerSide;
  makeChild(next, list + smallerSide * nLeft * 4, 1);
  makeChild(frame, list + largerSide * nLeft * 4, 0);
  passColumnsDown(frame, next, size);
}

function makeChild(child: Frame, list: usize, moves: u32): void {
  makeNode(child, list, moves);
  if (followsTestRows) child.isOpen = bool(i32(child.isOpen) & i32(child.nTestRows > 0));
}

/** `size` is the parent's. */
function passColumnsDown(frame: Frame, next: Frame, size: u32): void {
  const nLive = frame.nLive;
  next.nLive = nLive;
  copyEntries(frame.liveColumns, next.liveColumns, nLive);
  // One stable pass over all the lists leaves each child with its own, end to end and in order.
  if (needsLists(frame) | needsLists(next))
    partition(frame.lists, nLive * size, frame.lists, next.lists);
}

function needsLists(frame: Frame): i32 {
  return i32(frame.isOpen) & i32(frame.size > 2);
}

/** Records a split between the neighbouring values `a` and `b`. Returns the first child. */
function addChildren(frame: Frame, column: u32, a: f64, b: f64, movingSide: u32): u32 {
  const node = frame.node;
  const firstChild = nNodes;
  const threshold = midpoint(a, b);
  nNodes += 2;
  setU32(nodeColumn, node, column);
  setU32(nodeFirstChild, node, firstChild);
  setF64(nodeThreshold, node, threshold);
  if (followsTestRows) {
    setU32(nodeParent, firstChild, node);
    setU32(nodeParent, firstChild + 1, node);
    divideTestRows(frame, nextFrame(frame), column, threshold, firstChild, movingSide);
  }
  return firstChild;
}

/** At least the lower value and below the higher. Halving first keeps the sum from overflowing. */
function midpoint(a: f64, b: f64): f64 {
  const middle = a * 0.5 + b * 0.5;
  const isBetween = i32(middle != a) & i32(middle != b);
  return isBetween ? middle : min(a, b);
}
