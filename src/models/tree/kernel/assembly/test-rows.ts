/** Sends test rows down a tree while it grows, so that a branch which none reaches is left out. */
import {
  minSplits,
  nodeMass,
  nodeParent,
  nodeValue,
  nTestRows,
  predictions,
  reachedNodes,
  testX,
} from "./memory";
import { f64At, Frame, setU32, u32At } from "./records";

export function startTestRows(root: Frame): void {
  root.nTestRows = nTestRows;
  for (let i: u32 = 0; i < nTestRows; i++) {
    setU32(root.testRows, i, i << 3);
    store<u32>(reachedNodes + (i << 3), 0);
  }
}

/** Moves the test rows on side `movingSide` (0 is left) of a split from `frame` to `next`. */
export function divideTestRows(
  frame: Frame,
  next: Frame,
  column: u32,
  threshold: f64,
  firstChild: u32,
  movingSide: u32,
): void {
  const values = testX + column * nTestRows * 8;
  const reached = reachedNodes;
  let staying = frame.testRows;
  let moving = next.testRows;
  for (let entry = staying, end = entry + (frame.nTestRows << 2); entry < end; entry += 4) {
    const row = load<u32>(entry);
    const side = u32(load<f64>(values + row) > threshold);
    store<u32>(reached + row, firstChild + side);
    store<u32>(staying, row);
    store<u32>(moving, row);
    const step = (side ^ movingSide) << 2;
    staying += step;
    moving += step ^ 4;
  }
  frame.nTestRows = u32(staying - frame.testRows) >> 2;
  next.nTestRows = u32(moving - next.testRows) >> 2;
}

/** A larger minimal split size cuts the tree back: a row climbs while its parent is too light. */
export function writePredictions(nMinSplits: u32): void {
  const step = nTestRows << 3;
  const end = minSplits + (nMinSplits << 3);
  for (let row: u32 = 0; row < step; row += 8) {
    let node = load<u32>(reachedNodes + row);
    let output = predictions + row;
    for (let minSplit = minSplits; minSplit < end; node = u32At(nodeParent, node)) {
      const value = f64At(nodeValue, node);
      const parentMass = node == 0 ? Infinity : f64At(nodeMass, u32At(nodeParent, node));
      for (; minSplit < end && load<f64>(minSplit) <= parentMass; minSplit += 8, output += step) {
        store<f64>(output, value);
      }
    }
  }
}
