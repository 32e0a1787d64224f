import type { RowWeights } from "../../row-weights.ts";

/**
 * All that a criterion needs to know of a group of rows is its "sums", a stretch of an array:
 * the mass, the size, and from AMOUNTS on the mass of each class or the one sum of residuals.
 */
export const MASS = 0;
export const SIZE = 1;
export const AMOUNTS = 2;

/** A row's record is its MASS, SIZE and AMOUNT, and the SLOT of the sums where that amount goes. */
const AMOUNT = 2;
const SLOT = 3;
const RECORD = 4;

/** The rows of one tree as terms of sums, and the sums of the node that is being split. */
export class RowSums {
  /** The length of one group's sums. */
  readonly width: number;
  readonly isRegression: boolean;
  readonly node: Float64Array;
  /** What the node predicts. */
  value = 0;
  isPure = false;
  /** The size of the numbers in which the node's gains are reckoned, for judging ties. */
  gainScale = 0;

  /** Interleaved, because rows are visited in no order and each visit is a cache miss. */
  readonly #records: Float64Array;
  readonly #weights: RowWeights;
  /** The response over `#unit`, a power of two that keeps sums of it from overflowing. */
  readonly #y: Float64Array;
  readonly #unit: number;

  constructor(y: Float64Array, nClasses: number | undefined, weights: RowWeights) {
    this.width = AMOUNTS + (nClasses ?? 1);
    this.node = new Float64Array(this.width);
    this.#records = new Float64Array(y.length * RECORD);
    this.#weights = weights;
    this.isRegression = nClasses === undefined;
    const isHuge = y.some((value) => Math.abs(value) > 2 ** 900);
    this.#unit = isHuge ? 2 ** 128 : 1;
    this.#y = isHuge ? y.map((value) => value / this.#unit) : y;
  }

  /** Starts a tree in which each row stands `counts` times. */
  startTree(counts: Int32Array): void {
    const records = this.#records;
    const { masses, sizes } = this.#weights;
    for (let row = 0, at = 0; row < counts.length; row++, at += RECORD) {
      records[at + MASS] = records[at + AMOUNT] = counts[row] * masses[row];
      records[at + SIZE] = counts[row] * sizes[row];
      records[at + SLOT] = AMOUNTS + (this.isRegression ? 0 : this.#y[row]);
    }
  }

  startNode(rows: Int32Array, start: number, end: number): void {
    if (this.isRegression) this.#takeResiduals(rows, start, end);
    this.node.fill(0);
    for (let i = start; i < end; i++) this.addRow(rows[i], this.node, 0);
    if (!this.isRegression) this.#takeMajority();
  }

  addRow(row: number, sums: Float64Array, at: number): void {
    const records = this.#records;
    const record = row * RECORD;
    sums[at + MASS] += records[record + MASS];
    sums[at + SIZE] += records[record + SIZE];
    sums[at + (records[record + SLOT] | 0)] += records[record + AMOUNT];
  }

  /** Adds sorted rows to `left`, from `from` on, up to the next cut. Returns its place, or `end`. */
  nextCut(
    rows: Int32Array,
    codes: Int32Array,
    from: number,
    end: number,
    left: Float64Array,
  ): number {
    const code = codes[rows[from]];
    do this.addRow(rows[from++], left, 0);
    while (from < end && codes[rows[from]] === code);
    return from;
  }

  /**
   * `nextCut` for regression, which passes over the cuts whose purity falls short of `bar`. Nearly
   * all do, and for those this loop needs no division, no look at the codes and no store.
   */
  nextGoodCut(
    rows: Int32Array,
    codes: Int32Array,
    from: number,
    end: number,
    { left, known, bar }: { left: Float64Array; known: Float64Array; bar: number },
  ): number {
    const records = this.#records;
    const knownMass = known[MASS];
    const knownAmount = known[AMOUNTS];
    let mass = left[MASS];
    let size = left[SIZE];
    let amount = left[AMOUNTS];
    let cut = from + 1;
    for (; cut < end; cut++) {
      const row = rows[cut - 1];
      mass += records[row * RECORD + MASS];
      size += records[row * RECORD + SIZE];
      amount += records[row * RECORD + AMOUNT];
      const otherMass = Math.abs(knownMass - mass);
      const other = knownAmount - amount;
      if (amount * amount * otherMass + other * other * mass < bar * mass * otherMass) continue;
      if (codes[row] !== codes[rows[cut]]) break;
    }
    left[MASS] = mass;
    left[SIZE] = size;
    left[AMOUNTS] = amount;
    return cut;
  }

  /** Residuals from the node's mean, over its range: no offset or scale of y changes a split. */
  #takeResiduals(rows: Int32Array, start: number, end: number): void {
    const records = this.#records;
    const y = this.#y;
    let mass = 0;
    let total = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      mass += records[row * RECORD + MASS];
      total += records[row * RECORD + MASS] * y[row];
      if (y[row] < least) least = y[row];
      if (y[row] > most) most = y[row];
    }
    const mean = Math.min(most, Math.max(least, total / mass));
    this.value = mean * this.#unit;
    this.isPure = least === most;
    if (this.isPure) return;
    let squares = 0;
    for (let i = start; i < end; i++) {
      const record = rows[i] * RECORD;
      const residual = (y[rows[i]] - mean) / (most - least);
      records[record + AMOUNT] = records[record + MASS] * residual;
      squares += records[record + AMOUNT] * residual;
    }
    this.gainScale = squares;
  }

  #takeMajority(): void {
    const { node } = this;
    let heaviest = AMOUNTS;
    let nPresent = 0;
    for (let slot = AMOUNTS; slot < node.length; slot++) {
      if (node[slot] > 0) nPresent++;
      if (node[slot] > node[heaviest]) heaviest = slot;
    }
    this.value = heaviest - AMOUNTS;
    this.isPure = nPresent === 1;
    this.gainScale = node[MASS];
  }
}
