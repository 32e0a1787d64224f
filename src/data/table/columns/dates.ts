import { lineName } from "../sources/grid.ts";
import { quote } from "../wording.ts";
import { cellFault, type Column, type Reading } from "./column.ts";
import { parseDate } from "./date-spelling.ts";
import { missingNotes, type MissingValues } from "./missing.ts";
import { Strays } from "./strays.ts";
import { DATE } from "./units.ts";

type DateOrder = "dmy" | "mdy";

const FIRST = { dmy: "the day first", mdy: "the month first" };

/** Whether most of the column's first values are dates. */
export function looksLikeDates({ grid, index, rows }: Column, missing: MissingValues): boolean {
  let [dates, others] = [0, 0];
  for (let i = 0; i < rows.length && dates + others < 20; i++) {
    const text = grid.text(rows[i], index);
    if (missing.amongNumbers(text)) continue;
    if (parseDate(text)) dates++;
    else others++;
  }
  return dates > others;
}

/** The column as days since 1970, or undefined if it proves to be text. */
export function readDates(
  column: Column,
  given: DateOrder | undefined,
  missing: MissingValues,
  declared: boolean,
): Reading | undefined {
  const { grid, index, rows } = column;
  const days = { dmy: new Float64Array(rows.length), mdy: new Float64Array(rows.length) };
  const strays = new Strays(column, "date", declared);
  const missingTexts = new Set<string>();
  /** The first row that rules out each order, and the first that reads differently in the two. */
  const first: { dmy?: number; mdy?: number; differing?: number } = {};
  for (const [i, row] of rows.entries()) {
    const text = grid.text(row, index);
    const isMissing = missing.amongNumbers(text);
    const date = isMissing ? undefined : parseDate(text);
    days.dmy[i] = date?.dmy ?? NaN;
    days.mdy[i] = date?.mdy ?? NaN;
    if (isMissing) missingTexts.add(text);
    else if (!date && strays.add(row, text, days.dmy)) return undefined;
    if (!date || date.dmy === date.mdy) continue;
    first.differing ??= row;
    if (Number.isNaN(date.dmy)) first.dmy ??= row;
    if (Number.isNaN(date.mdy)) first.mdy ??= row;
  }
  const order = given ?? (first.dmy === undefined ? "dmy" : "mdy");
  if (strays.makeItText(days[order])) return undefined;

  const misfit = first[order];
  if (misfit !== undefined) {
    const other = first.dmy ?? misfit;
    const source = given
      ? "the option dateOrder"
      : `${quote(grid.text(other, index))} on ${lineName(grid, other)}`;
    throw cellFault(
      column,
      misfit,
      `is no date with ${FIRST[order]}, as ${source} has it. Write all dates alike.`,
    );
  }
  if (!given && first.differing !== undefined && (first.dmy ?? first.mdy) === undefined) {
    throw cellFault(
      column,
      first.differing,
      `could have the day or the month first, and nothing in the column settles it. Set the option dateOrder to "dmy" or "mdy".`,
    );
  }
  const how = first.differing === undefined ? "" : ` with ${FIRST[order]}`;
  const notes = [`dates${how}, read as days since 1970`, ...missingNotes(missingTexts)];
  return { type: "continuous", values: days[order], levels: [], unit: DATE, notes };
}
