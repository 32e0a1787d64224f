import type { CodedColumn } from "./columns.ts";
import type { RowLists } from "./row-lists.ts";
import type { Scorer } from "./scorer.ts";
import { moveLevel, searchSubsets } from "./subsets.ts";
import { type RowSums, SIZE } from "./sums.ts";

/** A cut between two neighbouring codes of a numeric column, or a child for each level's code. */
export type Split = { readonly column: CodedColumn; readonly nChildren: number } & (
  | { readonly below: number; readonly above: number }
  | { readonly levels: readonly number[]; readonly children: readonly number[] }
);

/** Up to here, a look at every level of a column is cheaper than sorting those in the node. */
const FEW_LEVELS = 64;

/** Finds the best split of a node. */
export class Splitter {
  readonly #columns: readonly CodedColumn[];
  readonly #lists: RowLists;
  readonly #sums: RowSums;
  readonly #scorer: Scorer;
  readonly #childPerLevel: boolean;
  readonly #columnOrder: Int32Array;
  /** Sums by code, for the column at hand. All zero between columns. */
  readonly #table: Float64Array;
  /** The codes that occur in the node, for the column at hand. */
  readonly #present: Int32Array;
  #best: Split | undefined;

  constructor(
    columns: readonly CodedColumn[],
    { lists, sums, scorer }: { lists: RowLists; sums: RowSums; scorer: Scorer },
    childPerLevel: boolean,
  ) {
    this.#columns = columns;
    this.#lists = lists;
    this.#sums = sums;
    this.#scorer = scorer;
    this.#childPerLevel = childPerLevel;
    this.#columnOrder = new Int32Array(columns.length);
    const nCodes =
      columns.reduce((most, c) => Math.max(most, c.order ? 0 : c.values.length), 0) + 1;
    this.#table = new Float64Array(nCodes * sums.width);
    this.#present = new Int32Array(nCodes);
  }

  /**
   * Tries `nTried` columns, drawn by `key`, and goes on drawing while none of them can be split.
   * A split that gains nothing is still a split.
   */
  bestSplit(start: number, end: number, key: number, nTried: number): Split | undefined {
    const order = this.#columnOrder;
    for (let i = 0; i < order.length; i++) order[i] = i;
    this.#scorer.startNode(key);
    this.#best = undefined;
    for (let i = 0; i < order.length && (i < nTried || !this.#best); i++) {
      const pick = i + this.#scorer.randomBelow(order.length - i);
      const drawn = order[pick];
      order[pick] = order[i];
      const column = this.#columns[drawn];
      const sorted = this.#lists.sorted[drawn];
      if (sorted) this.#searchSorted(column, sorted, start, end);
      else this.#searchByLevel(column, start, end);
    }
    return this.#best;
  }

  #searchSorted(column: CodedColumn, rows: Int32Array, start: number, end: number): void {
    const { codes, values } = column;
    const scorer = this.#scorer;
    const sums = this.#sums;
    clear(scorer.missing, 0, sums.width);
    while (end > start && codes[rows[end - 1]] === values.length) {
      sums.addRow(rows[--end], scorer.missing, 0);
    }
    if (end === start || codes[rows[start]] === codes[rows[end - 1]]) return;
    scorer.startColumn();
    let cut = 0;
    for (let i = start; ;) {
      i = sums.isRegression
        ? sums.nextGoodCut(rows, codes, i, end, scorer)
        : sums.nextCut(rows, codes, i, end, scorer.left);
      if (i === end) break;
      if (scorer.offerLeft()) cut = i;
    }
    if (cut > 0) {
      this.#best = { column, nChildren: 2, below: codes[rows[cut - 1]], above: codes[rows[cut]] };
    }
  }

  #searchByLevel(column: CodedColumn, start: number, end: number): void {
    const { width } = this.#sums;
    const table = this.#table;
    const nPresent = this.#tabulate(column, start, end);
    const missingAt = column.values.length * width;
    if (nPresent > 1) {
      const { missing } = this.#scorer;
      for (let slot = 0; slot < width; slot++) missing[slot] = table[missingAt + slot];
      this.#scorer.startColumn();
      if (column.categorical) this.#searchCategories(column, nPresent);
      else this.#searchCuts(column, nPresent);
    }
    for (let i = 0; i < nPresent; i++) clear(table, this.#present[i] * width, width);
    clear(table, missingAt, width);
  }

  /** Fills the table, lists the codes that are present in ascending order, and counts them. */
  #tabulate({ codes, values }: CodedColumn, start: number, end: number): number {
    const { rows } = this.#lists;
    const sums = this.#sums;
    const table = this.#table;
    const present = this.#present;
    const { width } = sums;
    let nPresent = 0;
    if (values.length <= FEW_LEVELS) {
      for (let i = start; i < end; i++) sums.addRow(rows[i], table, codes[rows[i]] * width);
      for (let code = 0; code < values.length; code++) {
        if (table[code * width + SIZE] > 0) present[nPresent++] = code;
      }
      return nPresent;
    }
    for (let i = start; i < end; i++) {
      const code = codes[rows[i]];
      if (code < values.length && table[code * width + SIZE] === 0) present[nPresent++] = code;
      sums.addRow(rows[i], table, code * width);
    }
    present.subarray(0, nPresent).sort();
    return nPresent;
  }

  #searchCuts(column: CodedColumn, nPresent: number): void {
    const present = this.#present;
    let cut = 0;
    for (let i = 1; i < nPresent; i++) {
      moveLevel(this.#scorer.left, this.#table, present[i - 1], 1);
      if (this.#scorer.offerLeft()) cut = i;
    }
    if (cut > 0)
      this.#best = { column, nChildren: 2, below: present[cut - 1], above: present[cut] };
  }

  #searchCategories(column: CodedColumn, nPresent: number): void {
    const levels: number[] = [];
    for (let i = 0; i < nPresent; i++) levels.push(this.#present[i]);
    if (!this.#childPerLevel) {
      const children = searchSubsets(this.#scorer, this.#table, levels);
      if (children) this.#best = { column, nChildren: 2, levels, children };
    } else if (this.#scorer.offerGroups(this.#table, levels)) {
      this.#best = { column, nChildren: levels.length, levels, children: levels.map((_, i) => i) };
    }
  }
}

/** For a handful of numbers, a loop is much faster than a call of `fill`. */
function clear(sums: Float64Array, at: number, width: number): void {
  for (let slot = at; slot < at + width; slot++) sums[slot] = 0;
}
