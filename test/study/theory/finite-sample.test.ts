import { expect, test } from "vitest";
import {
  baggedIndicator,
  indicator,
  simulateFiniteSample,
} from "../../../src/study/theory/finite-sample.ts";

test("the indicator includes its threshold", () => {
  expect([indicator(1, 0.5), indicator(1, 1), indicator(1, 1.5)]).toEqual([1, 1, 0]);
  expect([indicator(NaN, 1), indicator(1, NaN)]).toEqual([NaN, NaN]);
});

test("the bagged indicator of {0, 1} follows the binomial law of its bootstrap mean", () => {
  expect(baggedIndicator(0.2, [0, 1], 50_000, 1)).toBeCloseTo(1 / 4, 2);
  expect(baggedIndicator(0.5, Float64Array.of(0, 1), 50_000, 1)).toBeCloseTo(3 / 4, 2);
  expect(() => baggedIndicator(0, [])).toThrow("sample must have at least 1 entry");
});

test("the simulated MSEs agree with their closed forms", () => {
  // x runs over μ − σ/√n, μ and μ + σ/√n.
  const settings = {
    nRepeat: 3000,
    nList: [100],
    mu: 1,
    sigma: 2,
    xMin: 0.8,
    xMax: 1.2,
    xGridpoints: 3,
  };
  const [below, at, above] = simulateFiniteSample(settings).points;
  for (const point of [below, above]) {
    expect(Math.abs(point.mseUnbagged - 0.158655)).toBeLessThan(3.5 * point.mseUnbaggedSe);
  }
  // At μ the bagged predictor is uniform on [0, 1], and B resamples add 1/(6B) to its MSE of 1/3.
  expect(Math.abs(at.mseBagged - (1 / 3 + 1 / 600))).toBeLessThan(3.5 * at.mseBaggedSe);
  expect(at.mseUnbaggedSe).toBeCloseTo(0.5 / Math.sqrt(3000), 4);
});
