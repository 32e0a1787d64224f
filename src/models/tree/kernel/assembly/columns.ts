/** Which columns a node searches. */
import { nRandomColumns } from "./limits";
import { columnValues, drawOrder, nColumns, nRows, xOf } from "./memory";
import { drawBelow } from "./random";
import { columnOf, copyEntries, Frame, Row, setU32, u32At } from "./records";
import { hasEqualValues } from "./sort";

/** A column that is constant in a node is neither searched nor partitioned anywhere below it. */
export function dropConstantColumns(frame: Frame): void {
  const columns = frame.liveColumns;
  const size = frame.size;
  const bytes = size << 2;
  const firstValues = columnValues(0);
  const columnBytes = nRows << 3;
  let list = frame.lists;
  let target = list;
  let kept = columns;
  for (let entry = columns, end = entry + (frame.nLive << 2); entry < end; entry += 4) {
    const column = load<u32>(entry);
    const values = firstValues + column * columnBytes;
    const varies = u32(xOf(values, load<Row>(list)) < xOf(values, load<Row>(list + bytes - 4)));
    store<u32>(kept, column);
    if (target < list) copyEntries(list, target, size);
    kept += varies << 2;
    target += varies * bytes;
    list += bytes;
  }
  frame.nLive = (kept - columns) >> 2;
}

/**
 * Every column that parts two rows does so equally well, so this draws what the search would.
 * Returns −1 if there is none.
 */
export function drawColumnOfPair(frame: Frame): i32 {
  if (hasEqualValues) dropColumnsEqualInPair(frame);
  if (frame.nLive == 0) return -1;
  return columnOf(frame, u32At(drawOrder, drawBelow(drawColumns(frame.nLive))));
}

/** A pair has no lists. */
function dropColumnsEqualInPair(frame: Frame): void {
  const columns = frame.liveColumns;
  const first = frame.first;
  const second = frame.second;
  const firstValues = columnValues(0);
  const columnBytes = nRows << 3;
  let kept = columns;
  for (let entry = columns, end = entry + (frame.nLive << 2); entry < end; entry += 4) {
    const column = load<u32>(entry);
    const values = firstValues + column * columnBytes;
    store<u32>(kept, column);
    kept += u32(xOf(values, first) != xOf(values, second)) << 2;
  }
  frame.nLive = (kept - columns) >> 2;
}

export function resetDrawOrder(count: u32): void {
  for (let live: u32 = 0; live < count; live++) setU32(drawOrder, live, live);
}

/**
 * Draws the node's subset from all columns, constant ones included, and puts its live members at
 * the front of `drawOrder`. Returns their number. If there are none, one live column is drawn.
 */
export function drawColumns(nLive: u32): u32 {
  return nRandomColumns >= nColumns ? nLive : drawSubset(nLive);
}

function drawSubset(nLive: u32): u32 {
  resetDrawOrder(nLive);
  let count: u32 = 0;
  for (let drawn: u32 = 0; drawn < nRandomColumns; drawn++) {
    const index = count + drawBelow(nColumns - drawn);
    if (index < nLive) swapInOrder(count++, index);
  }
  if (count == 0) drawAnotherColumn(nLive, count++);
  return count;
}

/** Moves a live column that is not among the first `count` to the place after them. */
export function drawAnotherColumn(nLive: u32, count: u32): void {
  swapInOrder(count, count + drawBelow(nLive - count));
}

function swapInOrder(i: u32, j: u32): void {
  const live = u32At(drawOrder, i);
  setU32(drawOrder, i, u32At(drawOrder, j));
  setU32(drawOrder, j, live);
}
