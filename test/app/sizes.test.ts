import { parseTable } from "bagging-pipeline";
import { expect, test } from "vitest";
import { sampleRows } from "../../src/app/compare/sample.ts";
import { chooseSettings } from "../../src/app/compare/settings.ts";
import { chooseSizes, shapeOf } from "../../src/app/compare/sizes.ts";

const table = (text: string) => parseTable(Buffer.from(text), "t.csv", { response: "y" });
const numeric = table("x,y\n1.5,2.5\n2.5,3.5\n0.5,4.5\n7.5,5.5\n4.5,6.5\n");
const mixed = table("x,y\na,2.5\nb,3.5\na,4.5\n");
const sizes = (like: typeof numeric, nRows: number, maxRows?: number) =>
  chooseSizes({ ...shapeOf(like), nRows, nColumns: 20 }, maxRows);

test("a larger table loses repetitions first, and rows last", () => {
  expect(sizes(numeric, 1000)).toEqual({ nRows: 1000, bounds: {} });
  expect(sizes(numeric, 10_000)).toMatchObject({ nRows: 10_000, bounds: { nRepeat: 30 } });
  expect(sizes(numeric, 100_000)).toMatchObject({ nRows: 100_000, bounds: { nRepeat: 10 } });
  expect(sizes(numeric, 1e6).nRows).toBe(100_000);
  expect(sizes(mixed, 1e6).nRows).toBe(20_000);
});

test("the user's number of rows holds, and the study is sized for it", () => {
  expect(sizes(numeric, 1e6, Infinity).nRows).toBe(1e6);
  expect(sizes(numeric, 1e6, 500)).toEqual({ nRows: 500, bounds: {} });
});

test("a bound only lowers a setting, and yields to --set", () => {
  const sources = { values: { subagging: { nRatios: 3 } }, set: ["general.nRepeat=40"] };
  const { study, lowered } = chooseSettings(sources, {
    nRepeat: 10,
    nRatios: 5,
    importanceTrees: 50,
  });
  expect(study).toMatchObject({ nRepeat: 40, nRatios: 3, importanceTrees: 50 });
  expect(lowered).toEqual(["real-data.importanceTrees=50"]);
});

test("every pair of five rows is sampled about equally often, with its own responses", () => {
  const counts = new Map<string, number>();
  for (let seed = 0; seed < 5000; seed++) {
    const { x, y } = sampleRows(numeric, 2, seed);
    expect(y).toEqual(x.map((row) => numeric.y[numeric.x.indexOf(row)]));
    counts.set(y.join(), (counts.get(y.join()) ?? 0) + 1);
  }
  expect(counts.size).toBe(10);
  // Four standard deviations of a binomial count.
  for (const count of counts.values()) expect(Math.abs(count - 500)).toBeLessThan(85);
});
