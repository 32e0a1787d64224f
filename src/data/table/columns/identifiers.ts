import type { Column } from "./column.ts";

/** What R and pandas call an index column once they have read it and saved it again. */
const SAVED_INDEX = /^(Unnamed: 0(\.\d+)?|\.\.\.1|row\.?names)$/;
const IDENTIFIER = /^(id|index|idx|row|obs|no\.?|nr\.?|#)$|[ _.-]id$|^id[ _.-]/i;
const CAMEL_CASE_IDENTIFIER = /[a-z]I[dD]$/;

/** With fewer rows, 1, 2, 3, … is as likely a dose or a size. */
const LEAST_ROWS_TO_COUNT = 10;

/** Why a column only labels its rows, if it does. Text is judged when its levels are counted. */
export function whyIdentifier({ grid, index, name, rows }: Column): string | undefined {
  if (SAVED_INDEX.test(name)) return "row names";
  const valueAt = (row: number): number => grid.plainNumber(row, index, ".");
  const start = valueAt(rows[0]);
  const counts = (start === 0 || start === 1) && rows.every((row, i) => valueAt(row) === start + i);
  if (counts && rows.length >= LEAST_ROWS_TO_COUNT) return "counts the rows";
  if (!IDENTIFIER.test(name) && !CAMEL_CASE_IDENTIFIER.test(name)) return undefined;
  const sorted = Float64Array.from(rows, valueAt).sort();
  if (rows.length < 2 || !sorted.every(Number.isInteger)) return undefined;
  const repeats = sorted.filter((value, i) => value === sorted[i - 1]).length;
  return repeats <= rows.length / 10 ? "numbers like an identifier" : undefined;
}
