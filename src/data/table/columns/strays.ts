import type { InputError } from "../../../common/errors.ts";
import { counted } from "../wording.ts";
import { cellFault, type Column } from "./column.ts";

/** More different words than this are not slips or remarks, but codes such as ticket numbers. */
const MOST_REMARKS = 20;

/** The cells of a column that are not numbers (or dates), and whether they are slips or its nature. */
export class Strays {
  readonly #texts = new Set<string>();
  #count = 0;
  #firstRow = -1;
  #hasFractions = false;

  constructor(
    private readonly column: Column,
    private readonly noun: "number" | "date",
    /** Whether the user has said that the column is continuous. */
    private readonly declared: boolean,
  ) {}

  /** Returns true once it is certain that the column is text, given the values read so far. */
  add(row: number, text: string, values: Float64Array): boolean {
    if (this.#count++ === 0) this.#firstRow = row;
    if (this.#texts.size <= MOST_REMARKS) this.#texts.add(text);
    const varied = this.#texts.size > MOST_REMARKS && this.#count > this.column.rows.length / 10;
    if (!varied || this.declared || this.#hasFractions) return false;
    // Codes may be whole numbers, but fractions are measurements.
    this.#hasFractions = values.some((value) => Math.abs(value % 1) > 0);
    return !this.#hasFractions;
  }

  /** Given the values read, false if there is no stray and true if the column is text. Otherwise throws. */
  makeItText(values: Float64Array): boolean {
    if (this.#count === 0) return false;
    const read = values.filter((value) => !Number.isNaN(value));
    // Measurements that are mostly "<0.1" are still measurements, and show it by their variety.
    const mostValues = this.#texts.size + (read.every(Number.isInteger) ? 2 : 0);
    const mostlyText = read.length < this.#count && new Set(read).size <= mostValues;
    if (mostlyText && !this.declared) return true;
    throw this.#fault(read.length);
  }

  #fault(nRead: number): InputError {
    const { grid, rows } = this.column;
    const unlike = this.declared
      ? "but the column is to be continuous"
      : `unlike ${counted(nRead, "other cell")} of the column`;
    const others = this.#count > 1 ? ` (${counted(this.#count, "cell")} are not)` : "";
    const edge = [rows[0], rows.at(-1)].includes(this.#firstRow)
      ? ` If the whole ${grid.unit} is not data, list it in the option skipLines.`
      : "";
    return cellFault(
      this.column,
      this.#firstRow,
      `is not a ${this.noun}, ${unlike}${others}. Correct it, list it in the option missing, ` +
        `make the column categorical with the option types, or exclude the column.${edge}`,
    );
  }
}
