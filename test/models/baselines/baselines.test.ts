import fc from "fast-check";
import { DecisionTreeClassifier, DecisionTreeRegression } from "ml-cart";
import { describe, expect, test } from "vitest";
import { linearRegressionLearner } from "../../../src/models/baselines/linear-regression.ts";
import { mlCartLearner } from "../../../src/models/baselines/ml-cart.ts";
import { nearestNeighboursLearner } from "../../../src/models/baselines/nearest-neighbours.ts";
import type { FitContext } from "../../../src/models/learner.ts";
import { repeated, rounded, shipped, synthetic } from "../tables.ts";

const numbers: FitContext = { randomSeed: 0, responseType: "continuous" };
const classes: FitContext = { randomSeed: 0, responseType: "categorical" };

describe("linear regression", () => {
  const { fit } = linearRegressionLearner();

  test("has the residual sum of squares of R's lm on Boston, also with redundant columns", () => {
    const { x, y } = shipped("boston");
    const padded = x.map((row) => [...row, 7, row[0], 1e6 * row[5] - row[12]]);
    for (const rows of [x, padded]) {
      const fitted = fit(rows, y, numbers).predict(rows);
      expect(y.reduce((sum, value, i) => sum + (value - fitted[i]) ** 2, 0)).toBeCloseTo(
        11078.7846,
        3,
      );
    }
  });

  test("shares a slope between twin columns, and copes with few rows", () => {
    expect(
      fit(
        [
          [0, 0],
          [1, 1],
        ],
        [0, 2],
        numbers,
      ).predict([[3, 0]])[0],
    ).toBeCloseTo(3, 10);
    const { x, y } = synthetic(1, { nRows: 4, levels: Array(9).fill(0) });
    expect(rounded(fit(x, y, numbers).predict(x))).toEqual(rounded(y));
    expect(fit([[1, 2]], [5], numbers).predict([[8, 9]])[0]).toBe(5);
  });

  test("fits each level its mean, and takes a missing number for the mean", () => {
    const x = [[0], [0], [5], [9]];
    const byLevel = fit(x, [1, 3, 10, 6], { ...numbers, variableTypes: ["categorical"] });
    expect(rounded(byLevel.predict(x))).toEqual([2, 2, 10, 6]);
    expect(fit(x, [1, 3, 10, 6], numbers).predict([[NaN]])[0]).toBeCloseTo(5, 10);
  });

  test("refuses classes", () => {
    expect(() => fit([[1]], [0], classes)).toThrow("must be continuous");
  });
});

describe("nearest neighbours", () => {
  test("equal a full sort by standardised distance, whatever the columns' units", () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 35 }), (seed, k) => {
      const { x, y } = synthetic(seed, { nRows: 30 });
      const xTest = synthetic(seed + 1, { nRows: 5 }).x;
      const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
      const variances = [0, 1, 2].map(
        (j) => mean(x.map((row) => row[j] ** 2)) - mean(x.map((row) => row[j])) ** 2,
      );
      const expected = xTest.map((query) => {
        const distance = (i: number) =>
          mean(query.map((value, j) => (value - x[i][j]) ** 2 / variances[j]));
        return mean(
          [...y.keys()]
            .sort((a, b) => distance(a) - distance(b))
            .slice(0, k)
            .map((i) => y[i]),
        );
      });
      const inUnits = (rows: number[][]) => rows.map(([a, b, c]) => [a * 1e9, b + 100, c / 1e9, 3]);
      const model = nearestNeighboursLearner({ k }).fit(inUnits(x), y, numbers);
      expect(rounded(model.predict(inUnits(xTest)))).toEqual(rounded(expected));
    });
    fc.assert(property, { seed: 5, numRuns: 30 });
  });

  test("share the last place among tied rows", () => {
    const model = nearestNeighboursLearner({ k: 2 }).fit(
      [[0], [1], [2], [9]],
      [0, 10, 40, 99],
      numbers,
    );
    expect(model.predict([[1]])[0]).toBe((10 + 0 / 2 + 40 / 2) / 2);
  });

  test("vote, and give a tied vote to the nearest", () => {
    const vote = (k: number) =>
      nearestNeighboursLearner({ k })
        .fit([[0], [2], [3]], [2, 1, 1], classes)
        .predict([[0.5]])[0];
    expect([1, 2, 3].map(vote)).toEqual([2, 2, 1]);
  });
});

test.each([
  ["linear regression", linearRegressionLearner()],
  ["nearest neighbours", nearestNeighboursLearner()],
])("%s takes whole-number weights as repeated rows", (_, learner) => {
  const { x, y, repeats } = synthetic(2);
  expect(rounded(learner.fit(x, y, { ...numbers, weights: repeats }).predict(x))).toEqual(
    rounded(learner.fit(repeated(x, repeats), repeated(y, repeats), numbers).predict(x)),
  );
});

describe("ml-cart", () => {
  test.each([
    [DecisionTreeRegression, undefined, numbers],
    [DecisionTreeClassifier, 3, classes],
  ])("predicts what the package does, skipping ignored columns (%#)", (Peer, nClasses, context) => {
    const { x, y } = synthetic(3, { nClasses });
    const xTest = synthetic(4).x;
    const peer = new Peer({ minNumSamples: 4, gainThreshold: 0 });
    peer.train(x, y);
    const widen = (rows: number[][]) => rows.map((row) => [NaN, ...row]);
    const variableTypes = ["ignore", "continuous", "continuous", "continuous"] as const;
    const model = mlCartLearner({ minSplit: 5 }).fit(widen(x), y, { ...context, variableTypes });
    expect(Array.from(model.predict(widen(xTest)))).toEqual(peer.predict(xTest));
  });

  test("refuses what it would get wrong", () => {
    const { fit } = mlCartLearner();
    expect(() => fit([[NaN]], [1], numbers)).toThrow("missing values in column 0");
    expect(() => fit([[1]], [1], { ...numbers, weights: [2] })).toThrow("row weights");
    expect(() => fit([[1]], [1], { ...numbers, variableTypes: ["categorical"] })).toThrow(
      "categorical",
    );
  });
});

test("linear regression has no options, and says so", () => {
  expect(() => linearRegressionLearner({ ridge: 1 } as any)).toThrow('unknown key "ridge"');
});
