/** Finds a node's best split. */
import { scoreClassCounts } from "./class-counts";
import { drawAnotherColumn, drawColumns } from "./columns";
import { TIE_TOLERANCE, usesGainRatio } from "./limits";
import { bestScores, drawOrder, isWeighted, nClasses, nRows, SCORE_STEP, scoresOf, tiedSlots, tiedSplits } from "./memory";
import { drawBelow } from "./random";
import { f64At, Frame, setU32, u32At } from "./records";
import { centreRows, scoreSquaredError } from "./squared-error";
import { scoreBySweeps } from "./sweeps";

/** The split that was found last: its live column, and how many rows of that list go left. */
export let splitLive: u32 = 0;
export let leftSize: u32 = 0;

/** Returns false if no column has a split that the limits allow. A gain of zero will do. */
export function findSplit(frame: Frame): bool {
  const tolerance = TIE_TOLERANCE * prepareScoring(frame);
  let columns = drawOrder;
  let count = drawColumns(frame.nLive);
  let searched = count;
  let best = scoreColumns(frame, columns, count);
  while (best == -Infinity) {
    if (searched == frame.nLive) return false;
    drawAnotherColumn(frame.nLive, searched);
    columns = drawOrder + 4 * searched++;
    count = 1;
    best = scoreColumns(frame, columns, count);
  }
  drawTiedSplit(frame.size, columns, count, best - tolerance);
  return true;
}

/** Returns the scale of the node's scores, against which ties are judged. */
function prepareScoring(frame: Frame): f64 {
  if (nClasses > 0) return usesGainRatio ? 1 : frame.mass;
  const squaredError = centreRows(frame);
  return isWeighted ? squaredError : squaredError / frame.mass;
}

/** Fills `scores` and `bestScores`. Returns the highest score, or −∞ if there is no split. */
function scoreColumns(frame: Frame, columns: usize, count: u32): f64 {
  if (nClasses == 0 && !isWeighted) {
    scoreSquaredError(frame, columns, count);
  } else {
    const isCounted = !isWeighted && !usesGainRatio && frame.mass <= f64(nRows) && nClasses <= 8 * frame.size;
    for (let slot: u32 = 0; slot < count; slot++) {
      if (isCounted) scoreClassCounts(frame, u32At(columns, slot), slot);
      else scoreBySweeps(frame, u32At(columns, slot), slot);
    }
    store<f64>(bestScores + count * 8, -Infinity);
  }
  let best = v128.load(bestScores);
  for (let slot: u32 = 2; slot < count; slot += 2) best = f64x2.pmax(best, v128.load(bestScores + slot * 8));
  return f64x2.extract_lane(f64x2.pmax(best, v128.shuffle<f64>(best, best, 1, 0)), 0);
}

/**
 * Draws one of the splits that reach `cutoff`, each as likely as any other. They are listed by
 * column and then by threshold, so the draw does not depend on the order of the rows, or on
 * whether a repeated row is given twice or counted twice.
 */
function drawTiedSplit(size: u32, columns: usize, count: u32, cutoff: f64): void {
  const slots = tiedSlots;
  const splits = tiedSplits;
  let nSlots: u32 = 0;
  for (let slot: u32 = 0; slot < count; slot++) {
    setU32(slots, nSlots, slot);
    nSlots += u32(f64At(bestScores, slot) >= cutoff);
  }
  let nSplits: u32 = 0;
  for (let i: u32 = 0; i < nSlots; i++) {
    const slot = u32At(slots, i);
    let score = scoresOf(slot, size);
    for (let split = slot * size + 1, end = split + size - 1; split < end; split++, score += SCORE_STEP) {
      setU32(splits, nSplits, split);
      nSplits += u32(load<f64>(score) >= cutoff);
    }
  }
  const split = u32At(splits, drawBelow(nSplits));
  splitLive = u32At(columns, split / size);
  leftSize = split % size;
}
