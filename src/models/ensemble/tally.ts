import type { Vector } from "../../common/rows.ts";
import type { TrainingSummary } from "../training-summary.ts";

/** Gathers the members' predictions row by row, into a mean or a vote. */
export class Tally {
  /** How many members have spoken on each row. */
  readonly nMembers: Int32Array;
  /** Per row: the sum of the predictions in member order, or the votes for each class. */
  readonly #totals: Float64Array;
  readonly #classCounts: readonly number[] | undefined;

  constructor(nRows: number, { classCounts }: TrainingSummary) {
    this.nMembers = new Int32Array(nRows);
    this.#totals = new Float64Array(nRows * (classCounts?.length ?? 1));
    this.#classCounts = classCounts;
  }

  /** One member's predictions for all rows, or for those listed. */
  add(predictions: Vector, rows?: Int32Array): void {
    const { nMembers } = this;
    const totals = this.#totals;
    const nClasses = this.#classCounts?.length ?? 0;
    for (let i = 0; i < predictions.length; i++) {
      const row = rows ? rows[i] : i;
      nMembers[row]++;
      if (nClasses === 0) totals[row] += predictions[i];
      else totals[row * nClasses + predictions[i]]++;
    }
  }

  /**
   * The mean or the majority; NaN for a row on which no member spoke. A tied vote goes to the
   * class that was more frequent in training, so that it does not hang on how classes are coded.
   */
  predictions(): Float64Array {
    const counts = this.#classCounts;
    if (!counts) return this.#totals.map((total, row) => total / this.nMembers[row]);
    return Float64Array.from(this.nMembers, (nMembers, row) => {
      let winner = 0;
      for (let k = 1, at = row * counts.length; k < counts.length; k++) {
        const lead = this.#totals[at + k] - this.#totals[at + winner];
        if (lead > 0 || (lead === 0 && counts[k] > counts[winner])) winner = k;
      }
      return nMembers === 0 ? NaN : winner;
    });
  }

  /** Per row, each class's share of the votes. */
  shares(): number[][] {
    const counts = this.#classCounts ?? [];
    return Array.from(this.nMembers, (nMembers, row) =>
      counts.map((_, k) => this.#totals[row * counts.length + k] / nMembers),
    );
  }
}
