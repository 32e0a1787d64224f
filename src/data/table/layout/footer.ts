import type { Reading } from "../columns/column.ts";
import { kindOf } from "../columns/kinds.ts";
import { faultAt, followsGap, type Grid, lineName, rowTexts } from "../sources/grid.ts";
import { quote } from "../wording.ts";

const SUMMARY =
  /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal|mean|average|median|s\.?d\.?|st\.? ?dev\.?)( ?\(.*\))?:?$/i;
const FOOTNOTE = /^([*†‡©]|(sources?|notes?|quelle)\s*:|\(\d+ rows?\)$)/i;
const MOST_FOOTER_ROWS = 30;

/**
 * The rows without the footnotes and labelled totals at their end, each of which gets a note.
 * `isLevel` tells a text that the options know as a level of its column, which makes its row data.
 */
export function withoutFooter(
  grid: Grid,
  rows: Int32Array,
  width: number,
  isLevel: (column: number, text: string) => boolean,
  notes: string[],
): Int32Array {
  const skipped: string[] = [];
  let end = rows.length;
  for (; end > 1 && rows.length - end < MOST_FOOTER_ROWS; end--) {
    const row = rows[end - 1];
    const texts = rowTexts(grid, row);
    const column = texts.findIndex((text) => kindOf(text) === "word");
    if (column < 0 || isLevel(column, texts[column])) break;
    // A label that other rows have too is a level.
    const isSummary =
      SUMMARY.test(texts[column]) &&
      texts.some((text) => kindOf(text) === "value") &&
      !texts.slice(column + 1).some((text) => kindOf(text) === "word") &&
      !rows.subarray(0, end - 1).some((other) => grid.text(other, column) === texts[column]);
    if (!isSummary && !isFootnote(grid, row, texts, width)) break;
    const what = isSummary ? "a summary of the rows" : "a footnote";
    skipped.unshift(`Skipped ${lineName(grid, row)} as ${what}: ${quote(texts[column])}.`);
  }
  notes.push(...skipped);
  return rows.subarray(0, end);
}

function isFootnote(grid: Grid, row: number, texts: string[], width: number): boolean {
  const filled = texts.filter(Boolean);
  if (width < 2 || kindOf(filled[0]) !== "word") return false;
  const hasValues = filled.some((text) => kindOf(text) === "value");
  if (FOOTNOTE.test(filled[0]))
    return filled.length < width || !hasValues || grid.delimiter === " ";
  if (filled.length === 1 && texts[0] !== "" && filled[0].includes(" ")) return true;
  return (
    followsGap(grid, row) &&
    !hasValues &&
    (filled.length === 1 || (grid.delimiter === " " && texts.length !== width))
  );
}

/** Refuses a last row that has no label, but is the sum of the others in every column of numbers. */
export function refuseUnlabelledTotals(
  grid: Grid,
  lastRow: number,
  readings: readonly Reading[],
): void {
  const numeric = readings.filter(
    ({ type, values }) => type === "continuous" && !Number.isNaN(values.at(-1)),
  );
  if (numeric.length < 2 || !numeric.every(({ values }) => endsInSum(values))) return;
  throw faultAt(
    grid,
    lastRow,
    `each number here is the sum of those above it, so this looks like a row of totals. Remove it, or list it in the option skipLines.`,
  );
}

function endsInSum(values: Float64Array): boolean {
  let [sum, nTerms] = [0, 0];
  for (const value of values.subarray(0, -1)) {
    if (value === 0 || Number.isNaN(value)) continue;
    sum += value;
    nTerms++;
  }
  return nTerms >= 4 && Math.abs(sum - values[values.length - 1]) <= 1e-3 * Math.abs(sum);
}
