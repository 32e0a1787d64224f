import { tidy } from "../names.ts";
import { cellFault, type Column } from "./column.ts";
import { isUsualMissing, missingNotes, type MissingValues } from "./missing.ts";
import { quote } from "../wording.ts";

/** One of the different texts in a column. */
export interface Spelling {
  readonly text: string;
  /** Its first row in the grid. */
  readonly row: number;
  count: number;
}

export interface TextCells {
  /** Those that are not missing values. */
  readonly spellings: Spelling[];
  /** By row; undefined where missing. */
  readonly cells: (Spelling | undefined)[];
  readonly notes: string[];
}

/** The column's texts, tidied and counted. Undefined as soon as there are more than `most`. */
export function collectSpellings(
  column: Column,
  missing: MissingValues,
  listed: readonly string[],
  most: number,
): TextCells | undefined {
  const { grid, index, rows } = column;
  const byRaw = new Map<string, Spelling>();
  const byText = new Map<string, Spelling>();
  const cells = new Array<Spelling>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const raw = grid.text(rows[i], index);
    let spelling = byRaw.get(raw);
    if (!spelling) {
      const text = standardText(raw);
      spelling = byText.get(text) ?? { text, row: rows[i], count: 0 };
      byRaw.set(raw, spelling);
      if (byText.set(text, spelling).size > most) return undefined;
    }
    spelling.count++;
    cells[i] = spelling;
  }
  // Beside "+", a dash is the other result of a test.
  const isReal = (text: string): boolean =>
    !missing.amongWords(text) || listed.includes(text) || (text === "-" && byText.has("+"));
  const spellings = [...byText.values()].filter(({ text }) => isReal(text));
  const real = new Set(spellings);
  const na = byText.get("NA");
  if (na && !real.has(na) && !missing.isSettled("NA")) checkNotCode(column, na, spellings);
  const doubtful = spellings.filter(({ text }) => isUsualMissing(text) && !missing.isSettled(text));
  return {
    spellings,
    cells: cells.map((spelling) => (real.has(spelling) ? spelling : undefined)),
    notes: [
      ...missingNotes([...byText.keys()].filter((text) => !isReal(text))),
      ...doubtful.map(({ text }) => `${quote(text)} read as a level, not as missing`).sort(),
      ...spellings
        .filter(({ text }) => /^(sub-?)?total$/i.test(text))
        .map(({ text }) => `${quote(text)} read as a level; if its rows are sums, remove them`),
    ],
  };
}

/** R, pandas and Excel each spell truth their own way, and pandas writes 3 as 3.0 beside a gap. */
export function standardText(raw: string): string {
  const text = tidy(raw);
  if (/^(true|false)$/i.test(text)) return text.toLowerCase();
  return text.replace(/^(-?\d+)[.,]00?$/, "$1");
}

/** Among codes of two capitals, NA may be North America or Namibia. R marks which, by quotes. */
function checkNotCode(column: Column, na: Spelling, others: readonly Spelling[]): void {
  const { grid, index } = column;
  if (others.length < 2 || !others.every(({ text }) => /^[A-Z]{2}$/.test(text))) return;
  const isQuoted = (row: number): boolean => grid.isQuoted(row, index);
  const quotedNa = column.rows.some((row) => isQuoted(row) && grid.text(row, index) === "NA");
  if (isQuoted(others[0].row) && !quotedNa) return;
  throw cellFault(
    column,
    na.row,
    `could be a missing value or a code like ${quote(others[0].text)}. List it in the option missing or in the option notMissing.`,
  );
}
