/** Which columns a node searches. */
import { nRandomColumns } from "./limits";
import { columnValues, drawOrder, nColumns, xOf } from "./memory";
import { drawBelow } from "./random";
import { copyEntries, Frame, listOf, rowAt, setU32, u32At } from "./records";

/** A column that is constant in a node is neither searched nor partitioned anywhere below it. */
export function dropConstantColumns(frame: Frame): void {
  const columns = frame.liveColumns;
  const size = frame.size;
  let kept: u32 = 0;
  for (let live: u32 = 0, nLive = frame.nLive; live < nLive; live++) {
    const column = u32At(columns, live);
    const values = columnValues(column);
    const list = listOf(frame, live);
    const first = size == 2 ? frame.first : rowAt(list, 0);
    const last = size == 2 ? frame.second : rowAt(list, size - 1);
    setU32(columns, kept, column);
    if (size > 2 && kept < live) copyEntries(list, listOf(frame, kept), size);
    kept += u32(xOf(values, first) != xOf(values, last));
  }
  frame.nLive = kept;
}

export function resetDrawOrder(count: u32): void {
  for (let live: u32 = 0; live < count; live++) setU32(drawOrder, live, live);
}

/**
 * Draws the node's subset from all columns, constant ones included, and puts its live members at
 * the front of `drawOrder`. Returns their number. If there are none, one live column is drawn.
 */
export function drawColumns(nLive: u32): u32 {
  if (nRandomColumns >= nColumns) return nLive;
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
