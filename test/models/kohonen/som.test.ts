import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KohonenSOM } from "../../../src/models/kohonen/som.ts";

const shape = { dimension: 1, rows: 2, columns: 3 };
const weights = [[0], [10], [20], [50], [11], [1]];

test("forecast gives the row and column of the nearest node, and the first in a tie", () => {
  const som = new KohonenSOM({ ...shape, weights });
  expect(som.forecast([19])).toEqual([0, 2]);
  expect(som.forecastAll([[40], [10.5]]).flat()).toEqual([1, 0, 0, 1]);
});

test("the two errors, worked out by hand", () => {
  // The two nearest nodes are a knight's move apart, adjacent, and diagonal.
  const x = [[-2], [10], [19]];
  const som = new KohonenSOM({ ...shape, weights });
  expect(som.quantisationError(x)).toBeCloseTo(5 / 3, 12);
  expect(som.topographicError(x)).toBe(2 / 3);
  expect(new KohonenSOM({ ...shape, weights, neighborhood: "moore" }).topographicError(x)).toBe(
    1 / 3,
  );
  expect(new KohonenSOM({ dimension: 1, rows: 1, columns: 1 }).topographicError(x)).toBe(0);
});

test("an inner hexagonal node has six others one unit away", () => {
  const som = new KohonenSOM({ dimension: 1, rows: 3, columns: 3, grid: "hexagonal" });
  const [x, y] = som.position([1, 1]);
  const points = [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => som.position([row, column])));
  expect(points.filter((p) => Math.abs(Math.hypot(p[0] - x, p[1] - y) - 1) < 1e-12)).toHaveLength(
    6,
  );
  expect(som.position([0, 0])).toEqual([0, 0]);
});

test("the map shares no array with its user", () => {
  const given = structuredClone(weights);
  const som = new KohonenSOM({ ...shape, weights: given });
  given[0][0] = som.weights[1][0] = 99;
  expect(som.weights).toEqual(weights);
});

test.each([{ weights }, {}])("a saved map comes back whole", (start) => {
  const som = new KohonenSOM({ ...shape, ...start, grid: "hexagonal", wrapAround: true });
  const loaded = KohonenSOM.fromJSON(JSON.stringify(som));
  expect({ ...loaded }).toEqual({ ...som });
  expect([loaded.weights, loaded.isTrained]).toEqual([som.weights, som.isTrained]);
});

test("a version 1 file opens, and a damaged one is refused", () => {
  const text = readFileSync(new URL("fixtures/som-v1.json", import.meta.url), "utf8");
  expect(KohonenSOM.fromJSON(text).forecast([0.9, 0.1])).toEqual([0, 1]);
  const saved = JSON.parse(text);
  saved.model.weights.pop();
  expect(() => KohonenSOM.fromJSON(saved)).toThrow("The saved KohonenSOM is damaged: weights must");
});

test.each<[() => unknown, string]>([
  [() => new KohonenSOM({ ...shape, rows: 0 }), "rows must be at least 1; found 0"],
  [() => new KohonenSOM({ ...shape, neighbourhood: "moore" } as any), 'mean "neighborhood"'],
  [() => new KohonenSOM({ ...shape, rows: 3, grid: "hexagonal", wrapAround: true }), "even number"],
  [() => new KohonenSOM({ ...shape, rows: 1e6, columns: 1e6 }), "must be at most"],
  [() => new KohonenSOM({ ...shape, weights: [[1]] }), "weights has 1 rows, but the map has 2 × 3"],
  [() => new KohonenSOM(shape).forecast([1, 2]), "row has 2 values, but the model takes 1"],
  [() => new KohonenSOM(shape).forecast([NaN]), "row[0] is NaN"],
  [() => new KohonenSOM(shape).position([2, 0]), "node[0] must be less than 2"],
  [() => new KohonenSOM(shape).quantisationError([]), "x has no rows"],
])("bad input is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
