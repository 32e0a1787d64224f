import type { ResponseType, Rows, VariableType, Vector } from "../common/rows.ts";
import type { Resampling } from "../random/resample.ts";

export const SINGLE: Resampling = { ratio: 1, bootstrap: false };
export const BAGGING: Resampling = { ratio: 1, bootstrap: true };

/** Rows with their responses. Without types, every column and the response are continuous. */
export interface Data {
  readonly x: Rows;
  readonly y: Vector;
  readonly variableTypes?: readonly VariableType[];
  readonly responseType?: ResponseType;
}

/** One repetition of a study: what every method is fitted to, and asked about. */
export interface Trial {
  readonly training: Data;
  readonly xTest: Rows;
  readonly randomSeed: number;
}

/** The given rows of a table. */
export function selectRows(data: Data, rows: ArrayLike<number>): Data {
  const { x, y, variableTypes, responseType } = data;
  return {
    x: Array.from(rows, (row) => x[row]),
    y: Array.from(rows, (row) => y[row]),
    variableTypes,
    responseType,
  };
}
