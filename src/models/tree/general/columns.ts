import type { Rows } from "../../../common/rows.ts";
import { type TrainingSet, usedColumns } from "../../training-set.ts";

/** Up to here, adding up a node's rows by value is cheaper than keeping them in sorted order. */
const FEW_VALUES = 32;

/** A column whose values are replaced by their ranks, once for all the trees grown on it. */
export interface CodedColumn {
  readonly index: number;
  readonly categorical: boolean;
  /** The distinct values, ascending. */
  readonly values: Float64Array;
  /** Per row: the position of its value in `values`, or `values.length` if it is missing. */
  readonly codes: Int32Array;
  /** For a numeric column with many values: all rows by ascending code, so the missing last. */
  readonly order?: Int32Array;
}

export function codeColumns(set: TrainingSet): CodedColumn[] {
  return usedColumns(set).map((index) =>
    codeColumn(set.x, index, set.variableTypes[index] === "categorical"),
  );
}

function codeColumn(x: Rows, index: number, categorical: boolean): CodedColumn {
  const cells = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) cells[i] = x[i][index];
  const values = distinctValues(cells);
  const codes = new Int32Array(x.length);
  for (let i = 0; i < x.length; i++) codes[i] = countBelow(values, cells[i]);
  const sorted = !categorical && values.length > FEW_VALUES;
  const order = sorted ? rowsByCode(codes, values.length + 1) : undefined;
  return { index, categorical, values, codes, order };
}

function distinctValues(cells: Float64Array): Float64Array {
  const sorted = cells.toSorted();
  let count = 0;
  for (let i = 0; i < sorted.length && !Number.isNaN(sorted[i]); i++) {
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  }
  return sorted.slice(0, count);
}

/** How many of the ascending values lie below `value`. All of them count as below NaN. */
export function countBelow(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] >= value) high = middle;
    else low = middle + 1;
  }
  return low;
}

function rowsByCode(codes: Int32Array, nCodes: number): Int32Array {
  const next = new Int32Array(nCodes + 1);
  for (let row = 0; row < codes.length; row++) next[codes[row] + 1]++;
  for (let code = 1; code < nCodes; code++) next[code] += next[code - 1];
  const order = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) order[next[codes[row]]++] = row;
  return order;
}
