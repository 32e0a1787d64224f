import { expect, test } from "vitest";
import { fitScaling, fitStandardiser, standardise } from "../../src/models/standardise.ts";

test("numbers become z-scores, levels indicators, and what is missing or new zeros", () => {
  const x = [
    [1, 0, 9, 0.1],
    [3, 5, 8, 0.1],
    [NaN, NaN, 7, 0.1],
  ];
  const variableTypes = ["continuous", "categorical", "ignore", "ordered"] as const;
  const rows = standardise("test", fitStandardiser(x, { variableTypes }), [...x, [4, 2, 0, 0.1]]);
  const expected = [
    [-1, 1, 0, 0],
    [1, 0, 1, 0],
    [0, 0, 0, 0],
    [2, 0, 0, 0],
  ];
  expect(rows.map((row) => [...row])).toEqual(
    expected.map((row) => row.map((value) => expect.closeTo(value, 12))),
  );
});

test("a weight counts as repeats", () => {
  const { mean, deviation } = fitScaling([0, 4, 100], [3, 1, 0]);
  expect(mean).toBeCloseTo(1, 12);
  expect(deviation).toBeCloseTo(Math.sqrt(3), 12);
});

test.each([1e-200, 1e200])("values near %d neither underflow nor overflow", (scale) => {
  expect(fitScaling([scale, 3 * scale]).deviation / scale).toBeCloseTo(1, 12);
});
