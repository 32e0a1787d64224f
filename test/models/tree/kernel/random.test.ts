import { describe, expect, it } from "vitest";
import { TreeKernel } from "../../../../src/models/tree/kernel/kernel.ts";

const DRAWS = 6000;
const rootSplit = (tree) => `${tree.column[0]} at ${tree.threshold[0]}`;

/** Over consecutive seeds, each outcome must come within four standard errors of its share. */
function expectShares(data, options, outcomeOf, shares: Record<string, number>) {
  const kernel = new TreeKernel(data);
  const seen = {};
  for (let randomSeed = 0; randomSeed < DRAWS; randomSeed++) {
    const outcome = outcomeOf(kernel.grow({ ...options, randomSeed }));
    seen[outcome] = (seen[outcome] ?? 0) + 1;
  }
  expect(Object.keys(seen).sort()).toEqual(Object.keys(shares).sort());
  for (const [outcome, share] of Object.entries(shares)) {
    const standardError = Math.sqrt((share * (1 - share)) / DRAWS);
    expect(Math.abs(seen[outcome] / DRAWS - share)).toBeLessThan(4 * standardError);
  }
}

const evenly = (...outcomes) => Object.fromEntries(outcomes.map((o) => [o, 1 / outcomes.length]));
const fromColumns = (...columns) => columns[0].map((_, i) => columns.map((column) => column[i]));

describe("ties", () => {
  const x = fromColumns([0, 1, 2], [0, 1, 1], [0, 5, 1]);
  it.each([
    ["regression", { x: x.map((row) => row.slice(0, 2)), y: [0.1, 0.7, 0.1] }],
    ["weights", { x, y: [0.1, 0.7, 0.1], weights: [1.3, 2.9, 1.3], columns: [0, 1] }],
    ["classes", { x, y: [0, 1, 0], nClasses: 2, columns: [0, 1] }],
  ])("are even over splits, not over columns: %s", (_, data) => {
    expectShares(data, {}, rootSplit, evenly("0 at 0.5", "0 at 1.5", "1 at 0.5"));
  });

  it("are not decided by rounding, even when every gain is zero", () => {
    const y = [0.1, 0.7, 0.3, 0.5, 0.2, 0.6];
    const data = { x: fromColumns([0, 0, 1, 1, 2, 2], [1, 1, 0, 0, 0, 0]), y };
    expectShares(data, {}, rootSplit, evenly("0 at 0.5", "0 at 1.5", "1 at 0.5"));
  });

  it("are even over the columns that part two rows", () => {
    const data = {
      x: [
        [0, 7, 3, 4],
        [1, 7, 2, 5],
      ],
      y: [0, 1],
    };
    expectShares(data, {}, (tree) => tree.column[0], evenly(0, 2, 3));
  });

  it("are broken independently in a node and its two children", () => {
    const data = { x: fromColumns([0, 1, 2, 3], [0, 1, 2, 3]), y: [0, 1, 10, 11] };
    const outcomes = ["000", "001", "010", "011", "100", "101", "110", "111"];
    expectShares(data, {}, (tree) => tree.column.slice(0, 3).join(""), evenly(...outcomes));
  });
});

describe("column subsets", () => {
  const y = [0, 0, 0, 0, 1, 1, 1, 1];
  const [good, fair, poor] = [y, [0, 0, 0, 1, 1, 1, 1, 1], [0, 0, 1, 1, 0, 1, 1, 1]];
  const constant = y.map(() => 3);
  const rootColumn = (tree) => tree.column[0];

  it("are drawn without replacement from all columns, constant ones too", () => {
    const data = { x: fromColumns(poor, constant, good, fair), y };
    // Of the six pairs, three hold the good column, two more the fair one, and one the poor one.
    expectShares(data, { nRandomFeatures: 2 }, rootColumn, { 2: 3 / 6, 3: 2 / 6, 0: 1 / 6 });
  });

  it("are drawn on until a column has a split that the limits allow", () => {
    const lopsided = [0, 1, 1, 1, 1, 1, 1, 1];
    const data = { x: fromColumns(constant, lopsided, poor, constant, good, lopsided), y };
    expectShares(data, { nRandomFeatures: 1, minLeaf: 2 }, rootColumn, evenly(2, 4));
  });
});
