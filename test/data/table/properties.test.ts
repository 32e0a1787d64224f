import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isInputError } from "../../../src/common/errors.ts";
import { DelimitedGrid } from "../../../src/data/table/sources/delimited.ts";
import { rowTexts } from "../../../src/data/table/sources/grid.ts";
import { read } from "./reading.ts";

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;
const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => Number(`${digits}e-${places}`)),
);
const level = fc.constantFrom("red", "dark blue", 'so "so"', "a,b;c", "Zürich", "x|y");
const rows = fc
  .array(fc.tuple(fc.option(number, { nil: NaN }), level, number), { minLength: 6, maxLength: 30 })
  .map((rest) => [[0.5, "red", 0.25], [1.5, "red", 7], ...rest] as [number, string, number][]);
const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", " ", "|"),
  mark: fc.constantFrom(".", ","),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  missing: fc.constantFrom("NA", "NaN", "#N/A", '""'),
  encoding: fc.constantFrom<BufferEncoding>("utf8", "utf16le", "latin1"),
  title: fc.constantFrom([], ["Results"], ["# made today", ""]),
  quoteAll: fc.boolean(),
  index: fc.boolean(),
});

function write(
  table: [number, string, number][],
  form: typeof dialect extends fc.Arbitrary<infer T> ? T : never,
) {
  const field = (cell: string | number) => {
    if (Number.isNaN(cell)) return form.missing;
    const text = typeof cell === "number" ? String(cell).replace(".", form.mark) : cell;
    return form.quoteAll || text.includes(form.delimiter) || /^$|"/.test(text)
      ? quoted(text)
      : text;
  };
  const lines = [["a", "b", "y"], ...table].map((cells, i) =>
    [...(form.index ? [i || ""] : []), ...cells].map(field).join(form.delimiter),
  );
  return Buffer.from([...form.title, ...lines].join(form.lineEnd), form.encoding);
}

describe("any table", () => {
  it("comes back bit for bit from any dialect", () => {
    const property = fc.property(rows, dialect, (table, form) => {
      const { x, y, levels } = read(write(table, form), { types: { a: "continuous" } });
      expect(x.map(([a, b], i) => [a, levels[1][b], y[i]])).toEqual(table);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it("has level codes that do not depend on the order of its rows", () => {
    const words = fc.array(fc.constantFrom("oak", "Oak", "OAK", "elm", "Ash", "ash"), {
      minLength: 6,
    });
    const levelsOf = (column: string[]) =>
      read(`g,y\n${column.map((word) => `${word},2`).join("\n")}`, { types: { g: "categorical" } })
        .levels;
    const property = fc.property(words, (column) => {
      expect(levelsOf(column.toReversed())).toEqual(levelsOf(column));
    });
    fc.assert(property, { seed: 1 });
  });

  it("is split into the fields that csv-parse finds", () => {
    const text = fc.string({ unit: fc.constantFrom("a", "é", '"', ",", "\n", "\\", " ") });
    const property = fc.property(fc.array(fc.array(text, { minLength: 1 })), (records) => {
      const csv = records.map((fields) => fields.map(quoted).join()).join("\r\n");
      const grid = new DelimitedGrid("t", Buffer.from(csv), ",");
      const expected = parse(csv, { relaxColumnCount: true }).map((fields) =>
        fields.map((field) => field.trim()),
      );
      expect(Array.from({ length: grid.nRows }, (_, row) => rowTexts(grid, row))).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("is read or refused with a message, however it is damaged", () => {
    const scrap = fc.constantFrom(
      '"',
      ",",
      ";",
      "\n",
      "\n\n",
      " ",
      "# ",
      "y",
      "NA",
      "1",
      "2.5",
      "Total",
      "1/2/03",
    );
    const property = fc.property(
      fc.constantFrom("", "a,y\n"),
      fc.array(scrap, { maxLength: 25, size: "max" }),
      (start, scraps) => {
        try {
          const { x, y, names } = read(start + scraps.join(""));
          return (
            y.length === x.length &&
            y.every(Number.isFinite) &&
            x.every((row) => row.length === names.length)
          );
        } catch (error) {
          return (
            isInputError(error) &&
            error.message.startsWith("t.csv") &&
            !/undefined/.test(error.message)
          );
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
