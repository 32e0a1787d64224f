/**
 * Scores classification splits in one pass, for unweighted rows. Both criteria sum a term over the
 * class counts of each side: c² for Gini, c · ln c for entropy. Counts are whole, so the terms come
 * from a table, and moving a row from right to left changes one term on each side.
 */
import { criterion, GINI, minLeaf, usesGainRatio } from "./limits";
import {
  bestScores,
  classTally,
  columnValues,
  entropyTerms,
  isWeighted,
  nClasses,
  nRows,
  SCORE_STEP,
  scoresOf,
  squares,
  xOf,
} from "./memory";
import { classMassesOf } from "./nodes";
import { columnOf, f64At, Frame, listOf, Row, setF64, setU32 } from "./records";
import { hasEqualValues } from "./sort";

export function prepareTerms(): void {
  for (let count: u32 = 1; count <= nRows; count++) {
    setF64(squares, count, f64(count) * f64(count));
    setF64(entropyTerms, count, f64(count) * Math.log(f64(count)));
  }
}

/** The tables end at `nRows`, and each column costs a pass over the classes, present or not. */
export function suitsClassCounts(frame: Frame): bool {
  return !isWeighted && !usesGainRatio && frame.mass <= f64(nRows) && nClasses <= 8 * frame.size;
}

/** A score is the gain plus a constant of the node. */
export function scoreClassCounts(frame: Frame, live: u32, slot: u32): void {
  const isGini = criterion == GINI;
  const terms = isGini ? squares : entropyTerms;
  const tallies = classTally;
  const values = columnValues(columnOf(frame, live));
  const total = i32(frame.mass);
  const mayBar = hasEqualValues || minLeaf > 1;
  let rightTerms = startOnTheRight(frame, terms);
  let leftTerms: f64 = 0;
  let left = 0;
  let best = f64x2.splat(-Infinity);
  let score = scoresOf(slot, frame.size);
  let entry = listOf(frame, live);
  const last = entry + ((frame.size - 1) << 2);
  do {
    const row = load<Row>(entry);
    const count = row.count;
    const tally = tallies + (u32(row.label) << 3);
    const onLeft = load<u32>(tally);
    const onRight = load<u32>(tally, 4);
    store<u32>(tally, onLeft + count);
    store<u32>(tally, onRight - count, 4);
    leftTerms += f64At(terms, onLeft + count) - f64At(terms, onLeft);
    rightTerms += f64At(terms, onRight - count) - f64At(terms, onRight);
    left += count;
    const right = total - left;
    const merit = isGini
      ? (leftTerms * f64(right) + rightTerms * f64(left)) / (f64(left) * f64(right))
      : leftTerms + rightTerms - f64At(terms, left) - f64At(terms, right);
    // In a vector, a split can be barred (made NaN) and the best kept without a branch.
    let lanes = f64x2.splat(merit);
    if (mayBar) {
      const isBarred =
        i64(xOf(values, row) == xOf(values, load<Row>(entry, 4))) |
        i64(f64(min(left, right)) < minLeaf);
      lanes = v128.or(lanes, i64x2.splat(-isBarred));
    }
    v128.store64_lane(score, lanes, 0);
    best = f64x2.pmax(best, lanes);
    score += SCORE_STEP;
    entry += 4;
  } while (entry < last);
  setF64(bestScores, slot, f64x2.extract_lane(best, 0));
}

/** Tallies each class as wholly on the right. Returns the sum of their terms. */
function startOnTheRight(frame: Frame, terms: usize): f64 {
  const masses = classMassesOf(frame.node);
  let sum: f64 = 0;
  for (let k: u32 = 0; k < nClasses; k++) {
    const count = i32(f64At(masses, k));
    setU32(classTally, 2 * k, 0);
    setU32(classTally, 2 * k + 1, count);
    sum += f64At(terms, count);
  }
  return sum;
}
