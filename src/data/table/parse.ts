import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { validate } from "../../common/validate.ts";
import { assembleTable } from "./assemble.ts";
import { findColumns } from "./layout/layout.ts";
import { checkFileSize } from "./limits.ts";
import { tableOptions } from "./options.ts";
import { openText } from "./sources/text-file.ts";
import { isWorkbook, openWorkbook } from "./sources/workbook.ts";
import type { PredictorTable, Table, TableCoding, TableOptions } from "./table.ts";

/** `readTable` for the content of a file. `name` is what messages call it. */
export function parseTable(
  bytes: Uint8Array,
  name: string,
  options: TableOptions & { response: string },
): Table;
export function parseTable(bytes: Uint8Array, name: string, options?: TableOptions): PredictorTable;
export function parseTable(
  bytes: Uint8Array,
  name: string,
  given: TableOptions = {},
): PredictorTable {
  if (!ArrayBuffer.isView(bytes)) {
    throw new InputError(
      "parseTable: the first argument must be bytes, such as Buffer.from(text).",
    );
  }
  if (typeof name !== "string") {
    throw new InputError(
      "parseTable: the second argument must be a name for messages; the options come third.",
    );
  }
  const options = validate(tableOptions.extend({ like: codingSchema().optional() }), given, name);
  const inherited = options.like?.missing;
  if (inherited) options.missing = [...new Set([...inherited, ...(options.missing ?? [])])];
  checkFileSize(name, bytes.length);
  const notes: string[] = [];
  const grid = (isWorkbook(bytes) ? openWorkbook : openText)(bytes, name, options, notes);
  return assembleTable(findColumns(grid, options, notes), options, notes);
}

function codingSchema(): z.ZodType<TableCoding> {
  return z
    .object({
      names: z.array(z.string()),
      variableTypes: z.array(z.enum(["continuous", "ordered", "categorical"])),
      levels: z.array(z.array(z.string())),
      units: z.array(z.string()).optional(),
      missing: tableOptions.shape.missing,
      responseType: z.enum(["continuous", "categorical"]).optional(),
      classes: z.array(z.string()).optional(),
    })
    .refine(
      ({ names, variableTypes, levels, units = names }) =>
        [variableTypes, levels, units].every(({ length }) => length === names.length),
      "must have as many variableTypes, levels and units as names",
    );
}
