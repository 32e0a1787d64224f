/** Which columns a node searches. */
import { nRandomColumns } from "./limits";
import { columnValues, nColumns, xOf } from "./memory";
import { drawBelow } from "./random";
import { Frame, listOf, rowAt, setU32, u32At } from "./records";

/** A column that is constant in a node is neither searched nor partitioned anywhere below it. */
export function dropConstantColumns(frame: Frame): void {
  const columns = frame.liveColumns;
  const size = frame.size;
  let kept: u32 = 0;
  for (let i: u32 = 0, count = frame.nLive; i < count; i++) {
    const column = u32At(columns, i);
    const values = columnValues(column);
    const list = listOf(frame, column);
    const first = size == 2 ? frame.first : rowAt(list, 0);
    const last = size == 2 ? frame.second : rowAt(list, size - 1);
    setU32(columns, kept, column);
    kept += u32(xOf(values, first) != xOf(values, last));
  }
  frame.nLive = kept;
}

/**
 * Draws the node's subset from all columns, constant ones included, and moves its live members to
 * the front. Returns their number. If there are none, one live column is drawn in their place.
 */
export function drawColumns(frame: Frame): u32 {
  const nLive = frame.nLive;
  if (nRandomColumns >= nColumns) return nLive;
  let count: u32 = 0;
  for (let drawn: u32 = 0; drawn < nRandomColumns; drawn++) {
    const index = count + drawBelow(nColumns - drawn);
    if (index < nLive) swapColumns(frame, count++, index);
  }
  if (count == 0) drawAnotherColumn(frame, count++);
  return count;
}

/** Moves a live column that is not among the first `count` to the place after them. */
export function drawAnotherColumn(frame: Frame, count: u32): void {
  swapColumns(frame, count, count + drawBelow(frame.nLive - count));
}

function swapColumns(frame: Frame, i: u32, j: u32): void {
  const columns = frame.liveColumns;
  const column = u32At(columns, i);
  setU32(columns, i, u32At(columns, j));
  setU32(columns, j, column);
}
