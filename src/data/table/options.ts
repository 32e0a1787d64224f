import * as z from "zod";

const text = z.string().min(1);
const line = z.int().min(1);

/** How to read a table. All are optional: most settle something that a file leaves open. */
export const tableOptions = z.strictObject({
  response: text.optional().describe("The column to predict."),
  exclude: z.array(text).optional().describe("Columns to leave out."),
  types: z
    .record(text, z.enum(["continuous", "ordered", "categorical", "ignore"]))
    .optional()
    .describe("By column, the response included: its type, in place of the one detected."),
  levels: z
    .record(text, z.array(text).min(1))
    .optional()
    .describe("By column: all of its levels, in order."),
  missing: z
    .array(z.union([text, z.number()]))
    .optional()
    .describe("More spellings of a missing value, such as -999."),
  notMissing: z
    .array(text)
    .optional()
    .describe("Usual spellings of a missing value that are real levels here, such as NA."),
  decimal: z.enum([".", ","]).optional().describe("The decimal mark."),
  dateOrder: z.enum(["dmy", "mdy"]).optional().describe("How to read a date such as 01/02/2024."),
  delimiter: z
    .string()
    .regex(/^(tab|space|[\t !#-/:-@[-`{-~])$/, 'must be "tab", "space" or one punctuation mark')
    .optional()
    .describe('What separates fields: a character, "tab" or "space".'),
  encoding: text.optional().describe("The encoding of a file with no byte-order mark."),
  header: z
    .int()
    .min(0)
    .optional()
    .describe("The line with the column names, from 1. With 0 there is none: they are V1, V2, …"),
  skipLines: z.array(line).optional().describe("Lines that are not data, counted from 1."),
  sheet: z.union([text, line]).optional().describe("A workbook's sheet: its name, or its number."),
});

export type TableSettings = z.infer<typeof tableOptions>;
