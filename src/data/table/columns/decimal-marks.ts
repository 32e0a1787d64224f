import type { DecimalMark } from "../sources/grid.ts";
import type { Column } from "./column.ts";
import { isUsualMissing } from "./missing.ts";
import { parseNumber } from "./number-spelling.ts";

/** A column's decimal mark, and how far it settles a number like 1.234 or 1,234. */
export interface DecimalRule {
  readonly mark: DecimalMark;
  /** "fractions": 1.234 may be read with the mark, but 1,234 not as thousands. */
  readonly settles: "all" | "fractions" | "nothing";
}

/** More than one, so that a single slip is outvoted and reported as the slip it is. */
const ENOUGH_CELLS = 25;

/**
 * A rule for each column. A number that can be read in only one way, such as 0,5 or 1,234.5,
 * speaks for its column, and for the whole file unless another column disagrees.
 */
export function decimalRules(columns: readonly Column[], given?: DecimalMark): DecimalRule[] {
  if (given) return columns.map(() => ({ mark: given, settles: "all" }));
  const own = columns.map(markOf);
  const marks = [...new Set(own)].filter((mark) => mark !== undefined);
  return columns.map(({ grid }, i) => {
    // Where commas separate the fields, a point is decimal by default, and never surely thousands.
    const usual = grid.delimiter === "," ? "." : undefined;
    if (marks.length === 1 && marks[0] === (usual ?? marks[0]))
      return { mark: marks[0], settles: "all" };
    const mark = own[i] ?? (marks.length === 1 ? marks[0] : marks.length === 0 ? usual : undefined);
    return mark ? { mark, settles: "fractions" } : { mark: ".", settles: "nothing" };
  });
}

function markOf({ grid, index, rows }: Column): DecimalMark | undefined {
  let [points, commas, words] = [0, 0, 0];
  for (let i = 0; i < rows.length && points + commas + words < ENOUGH_CELLS; i++) {
    if (!Number.isNaN(grid.plainNumber(rows[i], index))) continue;
    const text = grid.text(rows[i], index);
    if (text === "" || isUsualMissing(text)) continue;
    const [point, comma] = [parseNumber(text, "."), parseNumber(text, ",")];
    if (point && comma) continue;
    if (point) points++;
    else if (comma) commas++;
    else words++;
  }
  if (points + commas === 0 || words > points + commas) return undefined;
  return commas > points ? "," : ".";
}
