import fc from "fast-check";
import { expect, test } from "vitest";
import {
  biasNormalSplits,
  calculateNormalSplits,
  varianceNormalSplits,
} from "../../../src/study/theory/normal-splits.ts";
import { normalCdf } from "../../../src/study/theory/normal.ts";
import {
  calculateBiasBagged,
  calculateToyExample,
  calculateVarBagged,
  calculateVarUnbagged,
  convolutionCdfDf,
  convolutionCdfSquaredDf,
} from "../../../src/study/theory/toy-example.ts";

test.each([
  [-30, 4.906713927147908e-198],
  [-8, 6.22096057427174e-16],
  [-3, 0.0013498980316300933],
  [-2.001, 0.02269619494564154],
  [-1.999, 0.02280417693265888],
  [-0.5, 0.3085375387259869],
  [1, 0.8413447460685429],
  [2.5, 0.9937903346742238],
  [6, 0.9999999990134123],
])("Φ(%d) is SciPy's", (x, expected) => {
  expect(normalCdf(x) / expected).toBeCloseTo(1, 12);
});

test.each([
  [-4, 0.00017425726165792645],
  [-1.3, 0.07430135871380625],
  [0.7, 0.5440725606395114],
  [3, 0.9687954779618291],
])("Φ²∗φ(%d) is SciPy's quadrature", (c, expected) => {
  expect(convolutionCdfSquaredDf(c)).toBeCloseTo(expected, 13);
  expect(calculateVarBagged(c)).toBeCloseTo(expected - convolutionCdfDf(c) ** 2, 13);
});

test("at c = 0 bagging cuts the variance from 1/4 to 1/12, with no bias", () => {
  const { bagged, unbagged } = calculateToyExample({ cGridpoints: 3 }).points[1];
  expect(unbagged).toEqual({ biasSquared: 0, variance: 0.25, mse: 0.25 });
  expect(bagged).toEqual({
    biasSquared: 0,
    variance: expect.closeTo(1 / 12, 14),
    mse: expect.closeTo(1 / 12, 14),
  });
});

test("everything is defined at ±∞", () => {
  expect([-Infinity, Infinity].map(convolutionCdfDf)).toEqual([0, 1]);
  expect([-Infinity, Infinity].map(convolutionCdfSquaredDf)).toEqual([0, 1]);
  for (const c of [-Infinity, Infinity]) {
    expect([calculateBiasBagged(c), calculateVarBagged(c), calculateVarUnbagged(c)]).toEqual([
      0, 0, 0,
    ]);
    expect([biasNormalSplits(c, 0.5, 0.5), varianceNormalSplits(c, 0.5, 0.5)]).toEqual([0, 0]);
  }
});

test("the bagged variance is never negative, and a stump on all rows is the unbagged one", () => {
  const property = fc.property(fc.double({ min: -40, max: 40, noNaN: true }), (c) => {
    expect(calculateVarBagged(c)).toBeGreaterThanOrEqual(0);
    expect(biasNormalSplits(c, 1, 0.5)).toBe(0);
    expect(varianceNormalSplits(c, 1, 0.5)).toBe(calculateVarUnbagged(c));
  });
  fc.assert(property, { seed: 1 });
});

test("a subagged stump at c = 2, a = 1/4 has G = Φ(1)", () => {
  const [phi1, phi2] = [0.8413447460685429, 0.9772498680518208];
  const { points } = calculateNormalSplits({ cMin: 0, cMax: 2, cGridpoints: 2, fractions: [0.25] });
  expect(points[1].biasSquared).toBeCloseTo((phi1 - phi2) ** 2, 14);
  expect(points[1].variance).toBeCloseTo((phi1 * (1 - phi1)) / 4, 14);
  expect(points[1].mse).toBe(points[1].biasSquared + points[1].variance);
});

test("an empty range and a fraction above 1 are refused", () => {
  expect(() => calculateToyExample({ cMin: 5 })).toThrow("cMax must be greater than cMin (5)");
  expect(() => biasNormalSplits(0, 2, 0.5)).toThrow("a must be at most 1; found 2");
});
