import { createRequire } from "node:module";
import type * as SheetJs from "@e965/xlsx";
import { InputError, messageOf } from "../../../common/errors.ts";
import { suggest } from "../../../common/suggest.ts";
import { LIMITS, megabytes } from "../limits.ts";
import { fold } from "../names.ts";
import type { TableSettings } from "../options.ts";
import { quote, quoteSome } from "../wording.ts";
import { type Grid, rowTexts } from "./grid.ts";
import { type DateReader, SheetGrid } from "./sheet.ts";

const ZIP = "504b0304";
/** The container of .xls, and of an .xlsx that has a password. */
const COMPOUND_FILE = "d0cf11e0";
const DAY = 86_400;

/** Goes by content, since exports are often named .xls whatever they are. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return [ZIP, COMPOUND_FILE].includes(Buffer.from(bytes.subarray(0, 4)).toString("hex"));
}

/** The sheet that the options name, or else the only visible one that can be meant. */
export function openWorkbook(
  content: Uint8Array,
  place: string,
  { sheet, response }: TableSettings,
  notes: string[],
): Grid {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  checkUnpackedSize(bytes, place);
  const xlsx = createRequire(import.meta.url)("@e965/xlsx") as typeof SheetJs;
  const book = readBook(xlsx, bytes, place);
  const names = book.SheetNames;
  const dateOf = dateReader(xlsx, book);
  const open = (name: string): Grid => {
    if (book.Sheets[name])
      return new SheetGrid(`${place}, sheet ${quote(name)}`, book.Sheets[name], dateOf);
    throw new InputError(`${place}: the sheet ${quote(name)} is damaged and cannot be read.`);
  };
  if (sheet !== undefined) return open(findSheet(place, names, sheet));

  const filled = names
    .filter((_, i) => !book.Workbook?.Sheets?.[i]?.Hidden)
    .map((name) => ({ name, grid: open(name) }))
    .filter(({ grid }) => grid.nRows > 0);
  if (filled.length === 0) throw new InputError(`${place}: the workbook is empty.`);
  if (filled.length === 1) return filled[0].grid;
  const likely = filled.filter(({ grid }) => response !== undefined && hasColumn(grid, response));
  if (likely.length !== 1) {
    const choices = (likely.length > 0 ? likely : filled).map(({ name }) => name);
    throw new InputError(
      `${place}: the table could be on any of the sheets ${quoteSome(choices, 20)}. Choose one with the option sheet.`,
    );
  }
  notes.push(`The sheet ${quote(likely[0].name)} was read, as the only one with the response.`);
  return likely[0].grid;
}

/** Adds up the sizes in the zip's directory, so that nothing too large is ever unpacked. */
function checkUnpackedSize(bytes: Buffer, place: string): void {
  const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
  let at = end >= 0 && end + 20 <= bytes.length ? bytes.readUInt32LE(end + 16) : bytes.length;
  let unpacked = 0;
  while (at + 46 <= bytes.length && bytes.toString("latin1", at, at + 4) === "PK\x01\x02") {
    const size = bytes.readUInt32LE(at + 24);
    // In Zip64 the size stands elsewhere, and is judged from the file's by a usual ratio.
    unpacked = size === 0xffffffff ? Math.max(unpacked, 8 * bytes.length) : unpacked + size;
    at += 46 + [28, 30, 32].reduce((sum, field) => sum + bytes.readUInt16LE(at + field), 0);
  }
  const size = Math.max(unpacked, bytes.length);
  if (size <= LIMITS.workbookBytes) return;
  throw new InputError(
    `${place}: the workbook unpacks to ${megabytes(size)}; the limit is ` +
      `${megabytes(LIMITS.workbookBytes)}. Save the sheet as CSV, which may be much larger.`,
  );
}

function readBook(xlsx: typeof SheetJs, bytes: Buffer, place: string): SheetJs.WorkBook {
  try {
    // Stubs keep the formulas that have no result; number formats tell dates from numbers.
    return xlsx.read(bytes, { dense: true, cellNF: true, sheetStubs: true, cellHTML: false });
  } catch (error) {
    const cause = /password|encrypt/i.test(messageOf(error))
      ? "the workbook has a password. Save a copy without one"
      : "this is a damaged workbook, or an archive of another kind. Save the table as .xlsx or CSV";
    throw new InputError(`${place}: ${cause}.`);
  }
}

function findSheet(place: string, names: string[], sheet: string | number): string {
  const byName = names.find((name) => fold(name) === fold(String(sheet)));
  const byNumber = names[Number(sheet) - 1] as string | undefined;
  const found = typeof sheet === "number" ? (byNumber ?? byName) : (byName ?? byNumber);
  if (found !== undefined) return found;
  const hint = suggest(String(sheet), names) || ` The sheets are ${quoteSome(names, 20)}.`;
  throw new InputError(`${place}: there is no sheet ${JSON.stringify(sheet)}.${hint}`);
}

/** Whether the name stands in the first wide row, and not merely in a list of the variables. */
function hasColumn(grid: Grid, name: string): boolean {
  const top = Array.from({ length: Math.min(grid.nRows, 30) }, (_, row) =>
    rowTexts(grid, row).filter(Boolean).map(fold),
  );
  const widest = Math.max(...top.map((texts) => texts.length));
  const header = top.find((texts) => texts.length >= Math.max(2, widest - 1));
  return header?.includes(fold(name)) ?? false;
}

/** Works from the stored count of days, so that the machine's time zone plays no part. */
function dateReader(xlsx: typeof SheetJs, book: SheetJs.WorkBook): DateReader {
  const { is_date: isDateFormat } = xlsx.SSF as { is_date: (format: string) => boolean };
  const daysTo1970 = book.Workbook?.WBProps?.date1904 ? 24_107 : 25_569;
  const showsDay = new Map<string, boolean>();
  return ({ t: type, v: days, z: format }) => {
    if (type !== "n" || typeof days !== "number" || typeof format !== "string") return undefined;
    if (!showsDay.has(format)) {
      // A time of day or a duration stays a number.
      const codes = format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "");
      showsDay.set(format, isDateFormat(format) && /[dy]|mmm/i.test(codes));
    }
    if (!showsDay.get(format)) return undefined;
    const date = new Date(Math.round((days - daysTo1970) * DAY) * 1000);
    return Number.isNaN(date.getTime())
      ? undefined
      : date.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
  };
}
