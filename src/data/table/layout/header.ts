import { InputError } from "../../../common/errors.ts";
import { kindOf } from "../columns/kinds.ts";
import { faultAt, type Grid, rowTexts } from "../sources/grid.ts";
import { quoteSome } from "../wording.ts";

interface SampleRow {
  readonly row: number;
  readonly texts: string[];
  readonly kinds: ReturnType<typeof kindOf>[];
  readonly nFilled: number;
  readonly nWords: number;
}

const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 200_000;

/**
 * The row with the column names, among `rows`, which are not blank. It is the first that is about
 * as wide as the table, unless a better one follows before the data start.
 */
export function findHeader(grid: Grid, rows: Int32Array): number {
  const sample = sampleOf(grid, rows);
  if (sample.length === 0) throw new InputError(`${grid.place}: there is nothing but comments.`);
  const lower = sample.slice(Math.floor(sample.length / 2));
  const usual = lower.map(({ nFilled }) => nFilled).sort((a, b) => a - b)[lower.length >> 1];
  const wide = sample.filter(({ nFilled }) => nFilled >= Math.max(Math.min(2, usual), 0.6 * usual));
  const numeric = numericColumns(lower);
  if (sample.length === 1 && sample[0].nWords > 0) return sample[0].row;
  if (numeric.length === 0) return recursBelow(wide) ? headerless(grid, wide[0]) : wide[0].row;

  const isData = ({ kinds, texts }: SampleRow): boolean =>
    numeric.every((column) => kinds[column] !== "word") && !areNumberedNames(texts, numeric);
  const dataStart = wide.findIndex((row) => isData(row) && row.nFilled >= usual);
  const candidates = wide.slice(0, dataStart < 0 ? 1 : dataStart).filter((row) => !isData(row));
  if (candidates.length === 0) return headerless(grid, wide[0]);
  return candidates.reduce((best, next) => {
    // A second row of names with no gap before it, such as units, is reported later as not data.
    const isApart =
      grid.line(next.row) > grid.line(next.row - 1) + 1 || !rows.includes(next.row - 1);
    const isFuller = next.nWords > best.nWords && numeric.length > 1;
    const isBetter = isFuller || (isApart && next.nWords >= best.nWords);
    return isBetter && !next.kinds.includes("value") ? next : best;
  }).row;
}

function sampleOf(grid: Grid, rows: Int32Array): SampleRow[] {
  const sample: SampleRow[] = [];
  let nCells = 0;
  for (const row of rows) {
    if (sample.length === SAMPLE_ROWS || (nCells > SAMPLE_CELLS && sample.length >= 10)) break;
    if (grid.isComment(row)) continue;
    const texts = rowTexts(grid, row);
    const kinds = texts.map(kindOf);
    const nFilled = texts.filter(Boolean).length;
    sample.push({
      row,
      texts,
      kinds,
      nFilled,
      nWords: kinds.filter((kind) => kind === "word").length,
    });
    nCells += texts.length;
  }
  return sample;
}

function numericColumns(sample: readonly SampleRow[]): number[] {
  const balance: number[] = [];
  for (const { kinds } of sample) {
    kinds.forEach((kind, column) => {
      balance[column] = (balance[column] ?? 0) + Number(kind === "value") - Number(kind === "word");
    });
  }
  return [...balance.keys()].filter((column) => balance[column] > 0);
}

/** Names that are numbers: 0, 1, 2, … from pandas, or a run of years. */
function areNumberedNames(texts: readonly string[], numeric: readonly number[]): boolean {
  const names = numeric.map((column) => texts[column]).filter(Boolean);
  const start = Number(names[0]);
  const isStart = start === 0 ? texts[0] === "" : start >= 1800 && start <= 2100;
  return isStart && names.length >= 2 && names.every((name, i) => name === String(start + i));
}

/** In a table of text, a first row is data if its cells turn up again in their columns. */
function recursBelow([first, ...rest]: readonly SampleRow[]): boolean {
  const others = rest.filter(({ texts }) => texts.join() !== first.texts.join());
  const recurring = first.texts.filter(
    (text, column) => text !== "" && others.some(({ texts }) => texts[column] === text),
  );
  return recurring.length > first.nFilled / 2;
}

/** NumPy's savetxt writes the names as a comment. Without that, there are none. */
function headerless(grid: Grid, { row, texts }: SampleRow): number {
  const above = row - 1;
  if (above >= 0 && grid.isComment(above) && grid.width(above) === texts.length) return above;
  throw faultAt(
    grid,
    row,
    `${quoteSome(texts.filter(Boolean))} look like data, not like column names. Add a header, or set ` +
      `the option header to 0 to call the columns V1, V2, …; if they are the names, set it to ${grid.line(row)}.`,
  );
}
