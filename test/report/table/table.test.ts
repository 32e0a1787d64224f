import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { checkTable, layOutTable, tableCsv } from "../../../src/report/table/content.ts";
import { toCsv } from "../../../src/report/table/csv.ts";
import { markdownTable, texTable } from "../../../src/report/table/render.ts";
import { openTable, storeTable } from "../../../src/report/table/stored.ts";
import { AWKWARD } from "../awkward.ts";

const TABLE = {
  columns: [
    { key: "model", title: "Model", once: true },
    { key: "mspe", se: "mspeSe", title: "MSPE", group: "Ours" },
    { key: "gain", title: "Gain (%)", percent: true, group: "Ours" },
  ],
  rows: [
    { model: "a_1", mspe: 10 + 2 / 3, mspeSe: 0.07 },
    { model: "a_1", mspe: 4.833, mspeSe: 0.02, gain: 0.5518 },
    { model: "b|2", mspe: 2, mspeSe: NaN, gain: -0.01 },
  ],
  note: "50% & more",
};

describe("CSV", () => {
  it("keeps every digit, and has a column for the standard error", () => {
    const [header, first, , last] = parse(tableCsv(TABLE));
    expect(header).toEqual(["model", "mspe", "mspeSe", "gain"]);
    expect(Number(first[1])).toBe(10 + 2 / 3);
    expect([first[3], last[2], last[3]]).toEqual(["", "NaN", "-0.01"]);
  });

  it("reads back as the same text, with an apostrophe before what would be a formula", () => {
    const texts = [...AWKWARD, "@A1", " =1", "\t1", "two\nlines", "a;=1"];
    const read = parse(
      toCsv(
        ["=name"],
        texts.map((text) => [text]),
      ),
      { delimiter: [",", ";", "\t"] },
    );
    const guarded = (text: string) => (/^(\t| ?[-=+@])/.test(text) ? `'${text}` : text);
    expect(read).toEqual(["=name", ...texts].map((text) => [guarded(text)]));
  });
});

it("writes Markdown", () => {
  expect(markdownTable(layOutTable(TABLE)).replaceAll("\u00a0", " ").split("\n")).toEqual([
    "| Model |   Ours: MSPE | Ours: Gain (%) |",
    "| ----- | -----------: | -------------: |",
    "| a\\_1  | 10.67 ± 0.07 |              – |",
    "|       |  4.83 ± 0.02 |           55.2 |",
    "| b\\|2  |         2.00 |           −1.0 |",
    "",
    "50% \\& more",
  ]);
});

it("writes LaTeX for booktabs, in signs that pdfLaTeX knows", () => {
  const tex = texTable(layOutTable(TABLE));
  expect(tex).toContain(
    "\\begin{tabular}{lrr}\n\\toprule\n\\multicolumn{1}{c}{} & \\multicolumn{2}{c}{Ours}",
  );
  expect(tex).toContain(
    "\\cmidrule(lr){2-3}\nModel & MSPE & Gain (\\%) \\\\\n\\midrule\na\\_1 & 10.67~\\ensuremath{\\pm}~0.07",
  );
  expect(tex).toContain(
    "\\addlinespace b\\textbar{}2 & 2.00 & \\ensuremath{-}1.0 \\\\\n\\bottomrule",
  );
});

it("stores a table with its NaN, and knows other JSON from its own", () => {
  expect(openTable(Buffer.from(storeTable(TABLE)))).toEqual(TABLE);
  expect(openTable(Buffer.from("[1]"))).toBeUndefined();
});

it.each([
  [
    { ...TABLE, columns: [{ key: "mspee", title: "" }] },
    'tables/t: no row has the key "mspee". Did you mean "mspe"?',
  ],
  [{ ...TABLE, columns: [{ key: "mspe", titel: "" }] }, 'Did you mean "title"?'],
  [{ ...TABLE, rows: [{ model: { a: 1 } }] }, "rows[0].model must be text, a number"],
])("refuses a faulty table", (table, message) => {
  expect(() => checkTable(table as any, "tables/t")).toThrow(message);
});
