import { AMOUNTS, MASS, type RowSums, SIZE } from "./sums.ts";

/** Gains this close, relative to the node's scale, are tied: rounding must not choose a split. */
const TIE = 1e-12;

export interface Criterion {
  /** Otherwise sums of squares, which for class indicators are the Gini index. */
  readonly entropy: boolean;
  readonly gainRatio: boolean;
  readonly minLeaf: number;
}

/**
 * Scores the candidate splits of a node, column by column, and keeps track of which leads. A
 * column is scored on the rows where it is known, so one with many gaps has less to gain.
 */
export class Scorer {
  /** A search adds up here the rows that lack the column, then calls `startColumn`. */
  readonly missing: Float64Array;
  /** A search adds up here the first child of a candidate, then calls `offerLeft`. */
  readonly left: Float64Array;
  /** The node's rows that do not lack the column. */
  readonly known: Float64Array;

  readonly #other: Float64Array;
  readonly #sums: RowSums;
  readonly #criterion: Criterion;
  /** n·ln(n) for small whole n: a look-up is several times faster than a logarithm. */
  readonly #logTable = new Float64Array(4096).map((_, n) => (n === 0 ? 0 : n * Math.log(n)));
  #knownPurity = 0;
  #best = 0;
  /** How many candidates share the lead. */
  #nTied = 0;
  #randomState = 0;

  constructor(sums: RowSums, criterion: Criterion) {
    this.#sums = sums;
    this.#criterion = criterion;
    this.missing = new Float64Array(sums.width);
    this.left = new Float64Array(sums.width);
    this.known = new Float64Array(sums.width);
    this.#other = new Float64Array(sums.width);
  }

  /** `key` seeds the node's random choices. */
  startNode(key: number): void {
    this.#best = -Infinity;
    this.#randomState = key;
  }

  startColumn(): void {
    const { known, missing, left } = this;
    for (let slot = 0; slot < known.length; slot++) {
      known[slot] = this.#sums.node[slot] - missing[slot];
      left[slot] = 0;
    }
    this.#knownPurity = this.#purity(known, 0);
  }

  /** Without the gain ratio: the purity that a candidate needs to tie for the lead. */
  get bar(): number {
    return this.#knownPurity + this.#best - TIE * this.#sums.gainScale;
  }

  /** Uniform on 0, …, count − 1. */
  randomBelow(count: number): number {
    this.#randomState = (this.#randomState + 0x9e3779b9) | 0;
    return Math.floor(((scramble(this.#randomState) >>> 0) / 2 ** 32) * count);
  }

  /** Whether the split of the known rows into `left` and the rest takes the lead. */
  offerLeft(): boolean {
    const { left, known } = this;
    const { minLeaf, gainRatio } = this.#criterion;
    if (left[SIZE] < minLeaf || known[SIZE] - left[SIZE] < minLeaf) return false;
    const right = this.#other;
    for (let slot = 0; slot < right.length; slot++) right[slot] = known[slot] - left[slot];
    const purity = this.#purity(left, 0) + this.#purity(right, 0);
    return this.#offer(purity, gainRatio ? this.#xLogX(left[MASS]) + this.#xLogX(right[MASS]) : 0);
  }

  /** Whether the split into the given groups of a table of sums takes the lead. */
  offerGroups(table: Float64Array, groups: readonly number[]): boolean {
    let purity = 0;
    let massLogs = 0;
    for (const group of groups) {
      const at = group * this.#sums.width;
      if (table[at + SIZE] < this.#criterion.minLeaf) return false;
      purity += this.#purity(table, at);
      massLogs += this.#xLogX(table[at + MASS]);
    }
    return this.#offer(purity, massLogs);
  }

  /**
   * Given the sums of each child and after them those of the missing rows: the child whose
   * impurity these raise least. Ties go to the heavier child, and so does all if none is missing.
   */
  childForMissing(table: Float64Array, nChildren: number): number {
    const { width, gainScale } = this.#sums;
    const joined = this.#other;
    let chosen = 0;
    let best = -Infinity;
    for (let child = 0; child < nChildren; child++) {
      for (let slot = 0; slot < width; slot++) {
        joined[slot] = table[child * width + slot] + table[nChildren * width + slot];
      }
      const change = this.#purity(joined, 0) - this.#purity(table, child * width);
      const isHeavier = table[child * width + MASS] > table[chosen * width + MASS];
      if (change > best + (isHeavier ? -TIE : TIE) * gainScale) {
        chosen = child;
        best = change;
      }
    }
    return chosen;
  }

  /** The nth of the tied candidates takes over with chance 1/n, so all end up equally likely. */
  #offer(purity: number, massLogs: number): boolean {
    let score = purity - this.#knownPurity;
    if (this.#criterion.gainRatio) {
      // As in C4.5, the missing rows are one more part of the partition.
      const mass = this.#sums.node[MASS];
      const information = this.#xLogX(mass) - massLogs - this.#xLogX(this.missing[MASS]);
      score = information > 0 ? (score / information) * mass : 0;
    }
    const tolerance = TIE * this.#sums.gainScale;
    if (score > this.#best + tolerance) {
      this.#best = score;
      this.#nTied = 1;
      return true;
    }
    if (score < this.#best - tolerance) return false;
    return this.randomBelow(++this.#nTied) === 0;
  }

  /** Minus a group's mass times its impurity, up to a term that is the same for every split. */
  #purity(sums: Float64Array, at: number): number {
    const end = at + this.#sums.width;
    const mass = sums[at + MASS];
    let total = 0;
    if (this.#criterion.entropy) {
      for (let slot = at + AMOUNTS; slot < end; slot++) total += this.#xLogX(sums[slot]);
      return total - this.#xLogX(mass);
    }
    for (let slot = at + AMOUNTS; slot < end; slot++) total += sums[slot] * sums[slot];
    return mass > 0 ? total / mass : 0;
  }

  #xLogX(mass: number): number {
    if (mass <= 0) return 0;
    const whole = mass | 0;
    return whole === mass && whole < 4096 ? this.#logTable[whole] : mass * Math.log(mass);
  }
}

/** A one-to-one map of 32-bit numbers in which every bit stirs every other (MurmurHash3's). */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
