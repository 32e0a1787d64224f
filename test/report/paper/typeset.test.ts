import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { fillReport, type Report } from "../../../src/report/paper/report.ts";
import { reportHtml, reportPdf } from "../../../src/report/paper/typeset.ts";
import { storeTable } from "../../../src/report/table/stored.ts";
import { typesetPdf } from "../../../src/report/typst.ts";
import { AWKWARD } from "../awkward.ts";

const table = {
  columns: [
    { key: "name", title: AWKWARD[2], group: AWKWARD[3] },
    { key: "n", title: "n" },
  ],
  rows: AWKWARD.map((name, n) => ({ name, n })),
  note: AWKWARD[12],
};

const figure = {
  "figures/my_curve.svg": Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg"><text>drawn</text></svg>',
  ),
  "figures/my_curve.pdf": await typesetPdf({ source: "#set page(width: 9cm, height: 2cm)\ndrawn" }),
};

function reportOf(
  templates: Record<string, string | Buffer>,
  results = [{ id: "study/one", product: { n: 50 } }],
): Report {
  return {
    templates: Object.entries(templates).map(([path, text]) => ({
      path,
      bytes: Buffer.from(text),
    })),
    results,
    figures: [{ id: "figures/my_curve", product: figure, settings: { "general.nRepeat": 7 } }],
    tables: [
      { id: "tables/names", product: { "tables/names.json": Buffer.from(storeTable(table)) } },
    ],
    settings: { general: { nRepeat: 7 } },
  };
}

function typesetting(
  templates: Record<string, string | Buffer>,
  warn = (message: string): void => expect.fail(message),
) {
  const report = reportOf(templates);
  return { report, filled: fillReport(report, warn), main: "paper/paper.typ", warn };
}

const STYLED = {
  ...Object.fromEntries(
    ["style.typ", "style.css", "references.bib"].map((name) => [
      `paper/${name}`,
      readFileSync(`paper/${name}`),
    ]),
  ),
  "paper/paper.typ": `#import "style.typ": *
#show: article.with(title: [Title], subtitle: [Sub], abstract: [Short.])
= First <first>
{{results.study.one.n}} of {{settings.general.nRepeat}}, $x^2$ and $x$: @first, @sum, @fig, @tab @breiman1996.
$ x + 1 $ <sum>
#float[Curve][{{figure "my_curve"}}] <fig>
#float[Names][{{table "names"}}] <tab>
#bibliography("references.bib")`,
};

describe("the page", async () => {
  const page = await reportHtml(typesetting(STYLED));

  it("holds the values, the figure and the table's text", () => {
    expect(page).toContain("50 of 7");
    expect(page).toContain("<text>drawn</text>");
    expect(page).toContain("general.nRepeat");
    const cells = [...page.matchAll(/<tr><td>(.*?)<\/td>/g)];
    const decoded = cells.map(([, cell]) =>
      cell.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
    );
    expect(decoded).toEqual(AWKWARD);
    expect(page.match(/<script/g)).toHaveLength(1);
  });

  it("numbers what is cited, and every link and glyph has one target", () => {
    for (const cited of [
      "Section\u00a01",
      "(1)",
      "Figure\u00a01",
      "Table\u00a01",
      "Breiman, 1996",
    ]) {
      expect(page).toContain(`>${cited}</a>`);
    }
    const ids = [...page.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids).toEqual(
      expect.arrayContaining([...page.matchAll(/href="#([^"]+)"/g)].map(([, id]) => id)),
    );
  });

  it("needs no other file", () => {
    expect(page).not.toMatch(/(src|href)="(?!#|data:)|url\((?!#|data:)|@import/);
  });
});

it("gives the same bytes again, with no date in them", async () => {
  const [first, second] = [
    await reportPdf(typesetting(STYLED)),
    await reportPdf(typesetting(STYLED)),
  ];
  expect(Buffer.from(first).equals(second)).toBe(true);
  const undated = Buffer.from(await typesetPdf({ source: "text" })).toString("latin1");
  expect(undated).toContain("D:19700101");
});

it.each([reportPdf, reportHtml])(
  "names the template's line for an error of Typst's",
  async (write) => {
    const chapter = '{{#each tables.names.rows}}\n{{n}}\n\n{{/each}}\n{{table "names"}}\n#absent';
    const attempt = write(
      typesetting({ "paper/paper.typ": '#include "a.typ"', "paper/a.typ.hbs": chapter }),
    );
    await expect(attempt).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(/^paper\/a\.typ\.hbs:6: unknown variable: absent/),
    });
  },
);

it("passes on Typst's warnings, with their line", async () => {
  const warnings: string[] = [];
  await reportPdf(
    typesetting({ "paper/paper.typ": '\n#set text(font: "Absent")' }, (w) => void warnings.push(w)),
  );
  expect(warnings).toEqual(["paper/paper.typ:2: unknown font family: absent"]);
});

describe("fillReport", () => {
  const fill = (...given: Parameters<typeof reportOf>) => fillReport(reportOf(...given), () => {});

  it("fills templates in any encoding, and copies other files", () => {
    const files = fill({
      "paper/a.md": Buffer.from("\uFEFFé {{results.study/one.n}}", "utf16le"),
      "paper/b.bib": "{{Name}}",
    });
    expect(Object.values(files).map(String)).toEqual(["é 50", "{{Name}}"]);
  });

  it("refuses a template in a language that it cannot escape", () => {
    expect(() => fill({ "paper/a.rst.hbs": "" })).toThrow("paper/a.rst.hbs: a template must be");
  });

  it("keeps the results of `a` and `a/b` side by side, unless they collide", () => {
    const results = (id: string) => [
      { id, product: { n: 2 } },
      { id: "a", product: Object.freeze({ n: 1 }) },
    ];
    expect(
      String(fill({ "a.txt": "{{results.a.n}} {{results.a.b.n}}" }, results("a/b"))["a.txt"]),
    ).toBe("1 2");
    expect(() => fill({}, results("a/n"))).toThrow("a/n: another task's result is at results.a.n");
  });
});
