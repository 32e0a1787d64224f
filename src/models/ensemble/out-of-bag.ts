import { evaluate, type Evaluation } from "../evaluation.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TrainingSummary } from "../training-summary.ts";
import { drawOf, type Draws, type Member, memberPredictor } from "./members.ts";
import { Tally } from "./tally.ts";

/**
 * Each training row as predicted by the members that did not draw it. The arrays follow the rows
 * given to `fit`. A row that every member drew, or that was dropped, has the prediction NaN and
 * stays out of the error. If that is so of all rows, the error is NaN.
 */
export interface OutOfBag extends Evaluation {
  /** Per row, how many members left it out. */
  readonly nMembers: Int32Array;
  /** The rows that every member drew. */
  readonly nNeverOutOfBag: number;
}

/** An ensemble together with the data that it was fitted on. */
export interface Bag {
  readonly members: readonly Member[];
  readonly set: TrainingSet;
  readonly draws: Draws;
}

export function outOfBag(place: string, bag: Bag, training: TrainingSummary): OutOfBag {
  const { x, y, weights, nClasses, givenRow, nGiven } = bag.set;
  const predict = memberPredictor(place, x, nClasses);
  const tally = new Tally(y.length, training);
  bag.members.forEach((member, m) => {
    const { rows } = rowsLeftOut(bag, m);
    tally.add(predict(member, rows), rows);
  });
  const evaluation = evaluate(place, tally.predictions(), { y, weights, nClasses });
  const predictions = new Float64Array(nGiven).fill(NaN);
  const nMembers = new Int32Array(nGiven);
  givenRow.forEach((given, row) => {
    predictions[given] = evaluation.predictions[row];
    nMembers[given] = tally.nMembers[row];
  });
  return { ...evaluation, predictions, nMembers, nNeverOutOfBag: y.length - evaluation.nRows };
}

/** The rows that a member did not draw, and the member's seed. */
export function rowsLeftOut(
  { draws, set }: Bag,
  member: number,
): { rows: Int32Array; randomSeed: number } {
  const { counts, randomSeed } = drawOf(draws, member, set.y.length);
  const rows = new Int32Array(counts.length);
  let nLeftOut = 0;
  for (let row = 0; row < counts.length; row++) if (counts[row] === 0) rows[nLeftOut++] = row;
  return { rows: rows.subarray(0, nLeftOut), randomSeed };
}
