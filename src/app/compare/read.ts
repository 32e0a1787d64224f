/** A first reading of the table, so that a fault in it is named before any work starts. */
import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, isInputError } from "../../common/errors.ts";
import { suggest } from "../../common/suggest.ts";
import { validate } from "../../common/validate.ts";
import { tableOptions, type TableSettings } from "../../data/table/options.ts";
import { readTable } from "../../data/table/read.ts";
import type { Table } from "../../data/table/table.ts";
import { quote } from "../../data/table/wording.ts";
import { namesIn } from "../../engine/disk.ts";
import { FLAG_OF, inTermsOfFlags } from "./flags.ts";
import { shapeOf, type Shape } from "./sizes.ts";

/** A table without its rows, which may take gigabytes. */
export interface Outline extends Pick<
  Table,
  "response" | "classes" | "nDropped" | "columns" | "notes"
> {
  readonly shape: Shape;
  /** The error of always predicting the mean, or the commonest class. */
  readonly baseline: number;
}

export function readOutline(file: string, options: TableSettings & { response: string }): Outline {
  validate(tableOptions, options, ([key]) => FLAG_OF[key as keyof TableSettings]);
  checkIsFile(file);
  const table = read(file, options);
  const { response, classes, nDropped, columns, notes, y } = table;
  const subject = `${file}: the response ${quote(response)}`;
  if (y.every((value) => value === y[0])) {
    throw new InputError(`${subject} has only one value, so there is nothing to predict.`);
  }
  const baseline = classes ? minorityShare(y) : variance(y);
  // A standard error squares the squared errors.
  if (!(baseline > 1e-140 && baseline < 1e140)) {
    throw new InputError(`${subject} is too large or too small to be squared. Use another unit.`);
  }
  return { response, classes, nDropped, columns, notes, baseline, shape: shapeOf(table) };
}

function checkIsFile(file: string): void {
  if (file === "") throw new InputError("compare needs the path of a file.");
  if (!existsSync(file)) {
    const hint = suggest(basename(file), namesIn(dirname(file)));
    throw new InputError(`${file}: there is no such file.${hint}`);
  }
  const found = statSync(file);
  if (!found.isFile() && !found.isDirectory()) {
    throw new InputError(`${file}: a pipe or a device cannot be read twice. Save it as a file.`);
  }
}

function read(file: string, options: TableSettings & { response: string }): Table {
  try {
    return readTable(file, options);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const isList = /there is no column "[^"]*,[^"]*", which the option exclude/.test(error.message);
    const hint = isList ? " Give --exclude once for each column." : "";
    throw new InputError(inTermsOfFlags(error.message) + hint);
  }
}

function variance(y: readonly number[]): number {
  const mean = y.reduce((sum, value) => sum + value) / y.length;
  return y.reduce((sum, value) => sum + (value - mean) ** 2, 0) / y.length;
}

/** The share of rows outside the commonest class. */
function minorityShare(codes: readonly number[]): number {
  const counts: number[] = [];
  for (const code of codes) counts[code] = (counts[code] ?? 0) + 1;
  return 1 - counts.reduce((most, count) => Math.max(most, count)) / codes.length;
}
