import { cellFault, type Column, type Reading } from "./column.ts";

/** The unit of a column of dates. */
export const DATE = "date";

/**
 * Refuses a column that is not in the unit that it had in an earlier table. An amount may lack its
 * unit in either, but a bare number beside dates is most likely a spreadsheet's serial number.
 */
export function checkSameUnit(
  column: Column,
  { values, unit = "" }: Reading,
  earlier: string,
): void {
  const bothSay = unit !== "" && earlier !== "";
  if (unit === earlier || !(bothSay || unit === DATE || earlier === DATE)) return;
  const first = values.findIndex((value) => !Number.isNaN(value));
  if (first < 0) return;
  const had = earlier === DATE ? "dates" : earlier === "" ? "numbers" : `amounts in ${earlier}`;
  throw cellFault(
    column,
    column.rows[first],
    `does not suit the table in the option like, where this column has ${had}. Write it as it is written there.`,
  );
}
