import { lineName } from "../sources/grid.ts";
import { quote } from "../wording.ts";
import { cellFault, type Column, type Reading } from "./column.ts";
import type { DecimalRule } from "./decimal-marks.ts";
import { missingNotes, type MissingValues } from "./missing.ts";
import { otherMark, parseNumber, type SpelledNumber } from "./number-spelling.ts";
import { Strays } from "./strays.ts";

const MISSING_CODES = [-99, -999, -9999, -99999];

/**
 * The column as numbers, or undefined if it is text. Numbers with the odd word among them are an
 * error. If it is `declared` continuous, any word is, except true, false, yes and no.
 */
export function readNumbers(
  column: Column,
  rule: DecimalRule,
  missing: MissingValues,
  declared: boolean,
): Reading | undefined {
  const { grid, index, rows } = column;
  const values = new Float64Array(rows.length);
  const plainMark = rule.settles === "nothing" ? undefined : rule.mark;
  const strays = new Strays(column, "number", declared);
  const spellings = new Spellings(column, rule);
  const missingTexts = new Set<string>();
  for (let i = 0; i < rows.length; i++) {
    let value = grid.plainNumber(rows[i], index, plainMark);
    if (Number.isFinite(value)) spellings.addPlain(rows[i], value);
    else {
      const text = grid.text(rows[i], index);
      if (missing.amongNumbers(text)) {
        missingTexts.add(text);
        value = NaN;
      } else {
        value = spellings.read(rows[i], text) ?? (declared ? booleanOf(text) : NaN);
        if (Number.isNaN(value) && strays.add(rows[i], text, values)) return undefined;
      }
    }
    if (missing.hasNumber(value)) {
      missingTexts.add(String(value));
      value = NaN;
    }
    values[i] = value;
  }
  if (strays.makeItText(values)) return undefined;
  spellings.check();
  const notes = [...spellings.notes(), ...missingNotes(missingTexts), ...codeNotes(column, values)];
  return { type: "continuous", values, levels: [], unit: spellings.unit, notes };
}

function booleanOf(text: string): number {
  return /^(true|yes)$/i.test(text) ? 1 : /^(false|no)$/i.test(text) ? 0 : NaN;
}

/** Reads a column's numbers and keeps their faults, which count only if it proves to be numeric. */
class Spellings {
  /** The first row with each unit. A zero needs none. */
  readonly #units = new Map<string, number>();
  #hasPlain = false;
  #grouped?: string;
  #fault?: { row: number; cause: string };

  constructor(
    private readonly column: Column,
    private readonly rule: DecimalRule,
  ) {}

  addPlain(row: number, value: number): void {
    if (this.#hasPlain || value === 0) return;
    this.#hasPlain = true;
    this.#units.set("", row);
  }

  read(row: number, text: string): number | undefined {
    const number = parseNumber(text, this.rule.mark) ?? this.#readWithOtherMark(row, text);
    if (!number) return undefined;
    const { value, unit, grouped } = number;
    if (!Number.isFinite(value)) {
      const cause = `is infinite, which no model can use. Correct it, or list it in the option missing.`;
      this.#fault ??= { row, cause };
    }
    this.#checkSettled(row, text, number);
    if (unit === "") this.addPlain(row, value);
    else if (!this.#units.has(unit)) this.#units.set(unit, row);
    if (grouped) this.#grouped ??= `thousands separators: ${quote(text)} is ${value}`;
    return value;
  }

  check(): void {
    if (this.#fault) throw cellFault(this.column, this.#fault.row, this.#fault.cause);
    // An amount may lack its unit, but 12 beside 12% could be 12 or 0.12.
    const units = [...this.#units].filter(([unit]) => unit !== "" || this.#units.has("%"));
    if (units.length < 2) return;
    const { grid, index } = this.column;
    const [[, first], [, second]] = units;
    throw cellFault(
      this.column,
      second,
      `is not in the unit of ${quote(grid.text(first, index))} on ${lineName(grid, first)}. Write the whole column in one unit.`,
    );
  }

  /** After `check`, there is at most one. */
  get unit(): string | undefined {
    return [...this.#units.keys()].find(Boolean);
  }

  notes(): string[] {
    const units = [...this.#units.keys()].filter(Boolean);
    return [
      ...units.map((unit) => (unit === "%" ? "percentages, read as fractions" : `in ${unit}`)),
      ...(this.#grouped ? [this.#grouped] : []),
    ];
  }

  #readWithOtherMark(row: number, text: string): SpelledNumber | undefined {
    const number = parseNumber(text, otherMark(this.rule.mark));
    const name = this.rule.mark === "." ? "point" : "comma";
    const cause = `does not fit the decimal ${name} that this column is read with. Correct it, or set the option decimal.`;
    if (number) this.#fault ??= { row, cause };
    return number;
  }

  #checkSettled(row: number, text: string, { value, grouped }: SpelledNumber): void {
    const { mark, settles } = this.rule;
    if (this.#fault || settles === "all" || (settles === "fractions" && !grouped)) return;
    const other = parseNumber(text, otherMark(mark))?.value ?? value;
    if (other === value) return;
    const cause =
      `could be ${value} or ${other}, and nothing in the file settles it. Set the option ` +
      `decimal to "${mark}" for ${value} or to "${otherMark(mark)}" for ${other}.`;
    this.#fault = { row, cause };
  }
}

/** Signs that the numbers are codes. They are still read as numbers. */
function codeNotes({ grid, index, rows }: Column, values: Float64Array): string[] {
  const notes: string[] = [];
  const code = rows.subarray(0, 200).find((row) => /^(0\d+|\d{16,})$/.test(grid.text(row, index)));
  if (code !== undefined) {
    notes.push(
      `read as numbers despite ${quote(grid.text(code, index))}; if they are codes, make its type categorical`,
    );
  }
  const negative = values.find((value) => value < 0) ?? 0;
  if (
    MISSING_CODES.includes(negative) &&
    !values.some((value) => value < 0 && value !== negative)
  ) {
    notes.push(`${negative} read as a number; if it means missing, list it in the option missing`);
  }
  return notes;
}
