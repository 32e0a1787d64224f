import type { CodedColumn } from "./columns.ts";

/**
 * The rows of one tree: once in their own order, and once more for each presorted column. A node
 * owns the same range of every list, and partitioning is stable, so nothing is sorted again.
 */
export class RowLists {
  readonly rows: Int32Array;
  /** By position among the columns; undefined for a column that is not presorted. */
  readonly sorted: readonly (Int32Array | undefined)[];
  /** The caller notes here the child of each of a node's rows, then calls `partition`. */
  readonly childOfRow: Uint8Array | Int32Array;

  readonly #columns: readonly CodedColumn[];
  readonly #lists: readonly Int32Array[];
  readonly #spare: Int32Array;

  constructor(columns: readonly CodedColumn[], nRows: number, isBinary: boolean) {
    this.#columns = columns;
    this.rows = new Int32Array(nRows);
    this.sorted = columns.map(({ order }) => order && new Int32Array(nRows));
    this.#lists = [this.rows, ...this.sorted.filter((list) => list !== undefined)];
    this.#spare = new Int32Array(nRows);
    // Bytes stay in the cache at four times as many rows.
    this.childOfRow = isBinary ? new Uint8Array(nRows) : new Int32Array(nRows);
  }

  /** Lists the rows whose count is not zero, and returns their number. */
  startTree(counts: Int32Array): number {
    let nDrawn = 0;
    for (let row = 0; row < counts.length; row++) if (counts[row] > 0) this.rows[nDrawn++] = row;
    this.#columns.forEach(({ order }, position) => {
      const list = this.sorted[position];
      if (!order || !list) return;
      for (let i = 0, next = 0; next < nDrawn; i++) {
        list[next] = order[i];
        next += Number(counts[order[i]] > 0);
      }
    });
    return nDrawn;
  }

  /** Groups a node's range of every list by child. Child c gets bounds[c] up to bounds[c + 1]. */
  partition(start: number, end: number, nChildren: number): number[] {
    if (nChildren === 2) {
      let middle = start;
      for (const list of this.#lists) middle = this.#partitionInTwo(list, start, end);
      return [start, middle, end];
    }
    const { childOfRow } = this;
    const bounds = Array<number>(nChildren + 1).fill(0);
    bounds[0] = start;
    for (let i = start; i < end; i++) bounds[childOfRow[this.rows[i]] + 1]++;
    for (let child = 1; child <= nChildren; child++) bounds[child] += bounds[child - 1];
    for (const list of this.#lists) {
      const next = [...bounds];
      for (let i = start; i < end; i++) this.#spare[next[childOfRow[list[i]]]++] = list[i];
      for (let i = start; i < end; i++) list[i] = this.#spare[i];
    }
    return bounds;
  }

  /** Each row is written to both sides and counted on one: a branch here could not be predicted. */
  #partitionInTwo(list: Int32Array, start: number, end: number): number {
    const { childOfRow } = this;
    const spare = this.#spare;
    let middle = start;
    let nSecond = 0;
    for (let i = start; i < end; i++) {
      const row = list[i];
      const child = childOfRow[row];
      list[middle] = row;
      spare[nSecond] = row;
      middle += 1 - child;
      nSecond += child;
    }
    for (let i = 0; i < nSecond; i++) list[middle + i] = spare[i];
    return middle;
  }
}
