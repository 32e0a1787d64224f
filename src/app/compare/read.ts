/** A first reading of the table, so that a fault in it is named before any work starts. */
import { statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, isInputError } from "../../common/errors.ts";
import { suggest } from "../../common/suggest.ts";
import { validate } from "../../common/validate.ts";
import { tableOptions, type TableSettings } from "../../data/table/options.ts";
import { readTable } from "../../data/table/read.ts";
import type { Table } from "../../data/table/table.ts";
import { namesIn } from "../../engine/disk.ts";
import { FLAG_OF, inTermsOfFlags } from "./flags.ts";
import { shapeOf, type Shape } from "./sizes.ts";

/** A table without its rows, which may take gigabytes. */
export interface Outline extends Pick<
  Table,
  "response" | "classes" | "nDropped" | "columns" | "notes"
> {
  readonly shape: Shape;
}

export function readOutline(file: string, options: TableSettings & { response: string }): Outline {
  validate(tableOptions, options, ([key]) => FLAG_OF[key as keyof TableSettings]);
  checkIsFile(file);
  const table = read(file, options);
  const { response, classes, nDropped, columns, notes } = table;
  if (table.y.every((value) => value === table.y[0])) {
    throw new InputError(
      `${file}: the response ${JSON.stringify(response)} has only one value, so there is nothing to predict.`,
    );
  }
  return { response, classes, nDropped, columns, notes, shape: shapeOf(table) };
}

function checkIsFile(file: string): void {
  const found = statSync(file, { throwIfNoEntry: false });
  if (!found) {
    const hint = suggest(basename(file), namesIn(dirname(file)));
    throw new InputError(`${file}: there is no such file.${hint}`);
  }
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
