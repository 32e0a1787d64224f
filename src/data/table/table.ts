import type { ResponseType, VariableType } from "../../common/rows.ts";
import type { TableSettings } from "./options.ts";

export interface TableOptions extends TableSettings {
  /**
   * The table that a model was fitted on. This file's `x` gets the same columns, in the same order
   * and with the same codes. A level that is new gets a code after the known ones. What was
   * `missing` there is missing here, and a column in another unit is refused.
   */
  like?: TableCoding;
}

/** What the numbers of a table stand for. It is plain data, to be kept beside a saved model. */
export interface TableCoding {
  /** Of the columns of `x`, like `variableTypes` and `levels`. */
  names: string[];
  variableTypes: VariableType[];
  /** The name of each code; empty for a continuous column. */
  levels: string[][];
  /** What each column's numbers were written in, such as "kg", "%" or "date"; else empty. */
  units?: string[];
  /** The spellings that the option `missing` added. */
  missing?: (string | number)[];
  responseType?: ResponseType;
  /** The name of each class of a categorical response. */
  classes?: string[];
}

/** A table read without a response. */
export interface PredictorTable extends TableCoding {
  /** A row per observation, with NaN for missing. Columns that were left out are not in it. */
  x: number[][];
  /** Each row's line in the file, or row in the sheet. */
  lines: number[];
  /** The rows left out for want of a response. */
  nDropped: number;
  /** Every column of the file but the response. Those left out have the type "ignore". */
  columns: ColumnSummary[];
  /** Sentences on what was assumed or skipped in the file as a whole, and on the response. */
  notes: string[];
}

export interface Table extends PredictorTable {
  /** The response's name, as the file spells it. */
  response: string;
  responseType: ResponseType;
  y: number[];
}

export interface ColumnSummary {
  name: string;
  type: VariableType;
  nMissing: number;
  nLevels?: number;
  /** Why it was left out, or how it was read when that is not obvious. */
  note?: string;
}
