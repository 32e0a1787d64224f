import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { dataAsCsv } from "../../../src/report/figure/data.ts";
import { figureAssets, figureHtml } from "../../../src/report/figure/html.ts";
import type { FigureSpec } from "../../../src/report/figure/index.ts";
import { render } from "./figures.ts";

const spec: FigureSpec = {
  title: `id="a" ="url(#b)`,
  data: {
    values: [
      { name: "=1+1", size: 0.1 + 0.2 },
      { name: 'Größe, "x"', size: NaN },
    ],
  },
  mark: { type: "bar", clip: true },
  encoding: { x: { field: "size", type: "quantitative" }, y: { field: "name" } },
};

async function page(name: string, settings = {}) {
  return figureHtml({ name, files: (await render(spec, name)).files, settings });
}

test("figures on one page share no id, and their text is left alone", async () => {
  const pages = [await page("a.b"), await page("a_b")];
  const ids = pages.map((html) =>
    [...html.matchAll(/<clipPath id="([^"]+)"/g)].map(([, id]) => id),
  );
  expect(ids.map(({ length }) => length)).toEqual([1, 1]);
  expect(ids[0]).not.toEqual(ids[1]);
  expect(pages[0]).toContain(`clip-path="url(#${ids[0][0]})"`);
  expect(pages[0]).toContain(`>id="a" ="url(#b)</text>`);
});

test("the download has every digit, and no cell that a spreadsheet would run", async () => {
  const [, base64] = /download="own.csv" href="data:text\/csv[^,]*,([^"]*)"/.exec(
    await page("own"),
  )!;
  const text = Buffer.from(base64, "base64").toString();
  expect(text[0]).toBe("\uFEFF");
  expect(parse(text, { bom: true })).toEqual([
    ["name", "size"],
    ["'=1+1", "0.30000000000000004"],
    ['Größe, "x"', ""],
  ]);
});

test("settings are listed as text, the study's before the theme's", async () => {
  const html = await page("own", { "plotting.pngDpi": 300, "real-data.response": "</dd><script>" });
  expect(html).not.toContain("<script>");
  expect([...html.matchAll(/<dt>(.*?)</g)].map(([, key]) => key)).toEqual([
    "real-data.response",
    "plotting.pngDpi",
  ]);
});

test("an SVG made elsewhere is shown without data, and a missing one is named", () => {
  const files = { "figures/r.svg": Buffer.from(`<?xml version="1.0"?>\n<svg></svg>`) };
  expect(figureHtml({ name: "r", files, settings: {} })).not.toMatch(/download|\?xml/);
  expect(() => figureHtml({ name: "s", files, settings: {} })).toThrow("figures/s.svg");
});

test("each distinct table is found, at any depth", () => {
  const data = { values: [{ a: 1 }, { constructor: [2] }] };
  const nested = { datasets: { named: [7] }, hconcat: [{ data }, { layer: [{ data }] }] };
  expect(dataAsCsv(nested as object)).toEqual(["data\n7\n", "a,constructor\n1,\n,[2]\n"]);
});

test("usermeta.columns chooses and names the columns", () => {
  const usermeta = { columns: { b: "Bias", absent: "Absent" } };
  expect(dataAsCsv({ usermeta, data: { values: [{ a: 1, b: 2 }] } } as object)).toEqual([
    "Bias\n2\n",
  ]);
});

test("the assets refer to nothing outside the page", () => {
  const { css, script } = figureAssets();
  expect(css.match(/url\(.{5}/g)).toEqual(Array(3).fill("url(data:"));
  expect(script).not.toMatch(/https?:|<\/script/);
});
