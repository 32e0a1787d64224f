import { checkTableSize } from "../limits.ts";
import type { DecimalMark, Grid } from "./grid.ts";
import { plainNumberAt } from "./plain-number.ts";

const [TAB, LF, CR, SPACE, QUOTE, HASH, BACKSLASH] = [9, 10, 13, 32, 34, 35, 92];

const UNCLOSED =
  'a quote opens here and does not close at the end of the field. Close it, or remove it; a quote inside quotes is written twice ("").';

/**
 * Delimited UTF-8 text, held as its bytes and the offset of each cell, so that a column can be
 * looked at again without a string for every cell. csv-parse takes more time and memory to split
 * a file into numbers than the whole reader does this way (bench/suites/tables.ts).
 */
export class DelimitedGrid implements Grid {
  readonly unit = "line";
  readonly #bytes: Buffer;
  readonly #separator: number;
  /** Whether any run of spaces and tabs is one separator. */
  readonly #spaced: boolean;
  /** Where each cell starts. A row has one entry more, so a cell ends a byte before the next. */
  readonly #starts = new OffsetList();
  /** Each row's first entry in `#starts`, and one more for the end. */
  readonly #rows = new OffsetList();
  readonly #lines = new OffsetList();
  readonly #comments = new Set<number>();
  /** By row: the column with an unclosed quote. */
  readonly #unclosed = new Map<number, number>();
  #line = 1;

  constructor(
    readonly place: string,
    bytes: Buffer,
    readonly delimiter: string,
    { start = 0, mostRows = Infinity, singleSpaces = false } = {},
  ) {
    this.#bytes = bytes;
    this.#separator = delimiter.charCodeAt(0);
    this.#spaced = delimiter === " " && !singleSpaces;
    this.#rows.push(0);
    for (let at = start; at < bytes.length && this.nRows < mostRows; this.#line++) {
      if (bytes[at] !== LF && bytes[at] !== CR) at = this.#scanRow(at);
      // Python's csv module on Windows ends lines with CR CR LF.
      if (bytes[at] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF) at++;
      at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    }
  }

  get nRows(): number {
    return this.#lines.length;
  }

  line(row: number): number {
    return this.#lines.items[row];
  }

  width(row: number): number {
    return this.#rows.items[row + 1] - this.#rows.items[row] - 1;
  }

  text(row: number, column: number): string {
    const raw = this.#raw(row, column);
    // ="007" is how exports keep Excel from dropping leading zeros.
    if (raw.startsWith('="') && raw.endsWith('"')) return raw.slice(2, -1).trim();
    if (raw.length < 2 || !raw.startsWith('"') || !raw.endsWith('"')) return raw;
    const inner = raw.slice(1, -1).trim();
    if (!inner.includes('"')) return inner;
    const doubled = !inner.replaceAll('""', "").includes('"');
    return inner.replaceAll(doubled ? '""' : '\\"', '"');
  }

  plainNumber(row: number, column: number, mark?: DecimalMark): number {
    if (column >= this.width(row)) return NaN;
    const cell = this.#rows.items[row] + column;
    const starts = this.#starts.items;
    return plainNumberAt(
      this.#bytes,
      starts[cell],
      starts[cell + 1] - 1,
      mark?.charCodeAt(0) ?? -1,
    );
  }

  isQuoted(row: number, column: number): boolean {
    return this.#raw(row, column).startsWith('"');
  }

  isComment(row: number): boolean {
    return this.#comments.has(row);
  }

  damage(row: number): { column: number; cause: string } | undefined {
    const column = this.#unclosed.get(row);
    return column === undefined ? undefined : { column, cause: UNCLOSED };
  }

  #raw(row: number, column: number): string {
    if (column >= this.width(row)) return "";
    const cell = this.#rows.items[row] + column;
    const starts = this.#starts.items;
    return this.#bytes.toString("utf8", starts[cell], starts[cell + 1] - 1).trim();
  }

  /** Records the row that starts at `at`, and returns the offset of its line end. */
  #scanRow(at: number): number {
    const [bytes, separator, row] = [this.#bytes, this.#separator, this.nRows];
    const [rowStart, firstLine] = [at, this.#line];
    const otherSeparator = this.#spaced ? TAB : separator;
    // "# of rooms" is a column's name.
    const comment =
      bytes[at] === HASH &&
      bytes[at + 1] === SPACE &&
      bytes.toString("latin1", at, at + 5) !== "# of ";
    if (comment) this.#comments.add(row);
    let [width, spanning] = [0, -1];
    for (at += comment ? 2 : 0; ; at++) {
      const cellStart = at;
      at = this.#skipSpaces(at);
      if (this.#spaced && width > 0 && this.#endsLine(at)) break;
      this.#starts.push(cellStart);
      if (bytes[at] === QUOTE) {
        const end = this.#quotedEnd(at, QUOTE) ?? this.#quotedEnd(at, BACKSLASH);
        const breaks = end === undefined ? 0 : countLineEnds(bytes, at, end);
        if (end === undefined || (comment && breaks > 0)) {
          if (!this.#unclosed.has(row)) this.#unclosed.set(row, width);
        } else {
          if (breaks > 0) spanning = width;
          this.#line += breaks;
          at = end;
        }
      }
      while (!this.#endsLine(at) && bytes[at] !== separator && bytes[at] !== otherSeparator) at++;
      checkTableSize(this.place, row, ++width, this.#starts.length - row);
      if (this.#endsLine(at)) break;
    }
    this.#starts.push(at + 1);
    this.#rows.push(this.#starts.length);
    this.#lines.push(firstLine);
    if (spanning >= 0 && this.#joinsRows(rowStart, at, width)) {
      this.#unclosed.set(row, spanning);
    }
    return at;
  }

  /**
   * The offset past the closing quote, or undefined unless the field ends there. A quote within is
   * escaped by another, or by a backslash as R's write.table has it.
   */
  #quotedEnd(open: number, escape: number): number | undefined {
    const bytes = this.#bytes;
    for (let at = open + 1; at < bytes.length; at++) {
      if (bytes[at] === escape && bytes[at + 1] === QUOTE) at++;
      else if (bytes[at] === QUOTE) {
        const next = this.#skipSpaces(at + 1);
        const spaced = this.#spaced && next > at + 1;
        return spaced || this.#endsLine(next) || bytes[next] === this.#separator
          ? at + 1
          : undefined;
      }
    }
    return undefined;
  }

  /** Two stray quotes make one valid row of several lines, each of which is a full row itself. */
  #joinsRows(start: number, end: number, width: number): boolean {
    const lines = this.#bytes.toString("latin1", start, end).split(/[\r\n]+/);
    return width > 1 && lines.every((line) => line.split(this.delimiter).length === width);
  }

  #skipSpaces(at: number): number {
    const bytes = this.#bytes;
    const kept = this.#spaced ? -1 : this.#separator;
    while ((bytes[at] === SPACE || bytes[at] === TAB) && bytes[at] !== kept) at++;
    return at;
  }

  #endsLine(at: number): boolean {
    return at >= this.#bytes.length || this.#bytes[at] === LF || this.#bytes[at] === CR;
  }
}

function countLineEnds(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  }
  return count;
}

class OffsetList {
  items = new Uint32Array(1024);
  length = 0;

  push(offset: number): void {
    if (this.length === this.items.length) {
      const larger = new Uint32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = offset;
  }
}
