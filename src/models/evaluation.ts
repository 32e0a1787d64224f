import type { Vector } from "../common/rows.ts";
import { sum } from "./row-weights.ts";
import { checkClasses, MOST_CLASSES, usableRows } from "./training-set.ts";

/** How well a model predicted. A row without a response, a weight or a prediction is left out. */
export interface Evaluation {
  readonly predictions: Float64Array;
  /** The weighted mean squared error, or the weighted fraction misclassified. */
  readonly error: number;
  /** The rows that the error rests on. */
  readonly nRows: number;
  /** For classes: `confusion[actual][predicted]` is the total weight of such rows. */
  readonly confusion?: readonly (readonly number[])[];
  /** For classes: the fraction of each class that was misclassified; NaN if it has no rows. */
  readonly classErrors?: readonly number[];
}

/** Checks `y` and `weights`, and sets the predictions against them. */
export function evaluate(
  place: string,
  predictions: Float64Array,
  { y, weights, nClasses }: { y: Vector; weights?: Vector; nClasses?: number },
): Evaluation {
  const rows = usableRows(place, predictions.length, y, weights).filter(
    (i) => !Number.isNaN(predictions[i]),
  );
  let totalLoss = 0;
  let totalWeight = 0;
  for (const i of rows) {
    const weight = weights?.[i] ?? 1;
    totalLoss += weight * loss(y[i], predictions[i], nClasses);
    totalWeight += weight;
  }
  const overall = { predictions, error: totalLoss / totalWeight, nRows: rows.length };
  if (nClasses === undefined) return overall;

  // Test rows may hold a class that training lacked.
  const length = Math.max(nClasses, checkClasses(place, y, MOST_CLASSES) + 1);
  const confusion = Array.from({ length }, () => Array<number>(length).fill(0));
  for (const i of rows) confusion[y[i]][predictions[i]] += weights?.[i] ?? 1;
  const classErrors = confusion.map((row, actual) => (sum(row) - row[actual]) / sum(row));
  return { ...overall, confusion, classErrors };
}

/** The squared error, or for classes 1 if the prediction is wrong. */
export function loss(actual: number, predicted: number, nClasses: number | undefined): number {
  if (nClasses !== undefined) return actual === predicted ? 0 : 1;
  return (actual - predicted) * (actual - predicted);
}
