import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { networkLearner, NetworkModel } from "../../../src/models/network/learner.ts";
import { surface } from "./examples.ts";

const context = { randomSeed: 1, responseType: "continuous" } as const;
const { x, y: yRows } = surface(300);
const y = yRows.flat();

test.each([1, 1e-12, 1e12])("it learns a surface in units of %d", (unit) => {
  const rows = x.map(([a, b]) => [unit * (a + 100), b / unit]);
  const response = y.map((value) => unit * (value + 100));
  const model = networkLearner().fit(rows.slice(0, 200), response.slice(0, 200), context);
  const errors = Array.from(
    model.predict(rows.slice(200)),
    (p, i) => (p - response[200 + i]) / unit,
  );
  // The noise is 0.05, and a plane leaves 0.26.
  expect(Math.hypot(...errors) / 10).toBeLessThan(0.08);
});

test("it learns classes that no line separates, under their own labels", () => {
  const classes = x.map(([a, b]) => (a * b > 0 ? 10 : a > 0 ? 2 : 0));
  const learner = networkLearner();
  const model = learner.fit(x, classes, { ...context, responseType: "categorical" });
  const predicted = Array.from(learner.fromJSON!(JSON.stringify(model)).predict(x));
  expect(predicted).toEqual(Array.from(model.predict(x)));
  expect(predicted.filter((label, i) => label === classes[i]).length).toBeGreaterThan(285);
});

test("it takes levels, missing values and weights", () => {
  const rows = [0, 1, 2, 0, 1, 2].map((level) => [level, NaN]);
  const variableTypes = ["categorical", "continuous"] as const;
  const weights = [1, 1, 1, 3, 0, 1];
  const model = networkLearner({ hidden: [], weightDecay: 0 }).fit(rows, [0, 9, 1, 4, 99, NaN], {
    ...context,
    variableTypes,
    weights,
  });
  expect(Array.from(model.predict(rows.slice(0, 3)))).toEqual(
    [3, 9, 1].map((v) => expect.closeTo(v, 6)),
  );
});

test.each(["continuous", "categorical"] as const)("one row is enough (%s)", (responseType) => {
  const model = networkLearner().fit([[1]], [3], { ...context, responseType });
  expect(model.predict([[1]])[0]).toBeCloseTo(3, 6);
});

test("its source makes the same learner, and a saved model predicts the same", async () => {
  const learner = networkLearner({ hidden: [2], maximumTrainingIterations: 3 });
  const { module, exportName, options } = structuredClone(learner.source!);
  const saved = JSON.stringify((await import(module))[exportName!](options).fit(x, y, context));
  expect(learner.fromJSON!(saved).predict(x)).toEqual(learner.fit(x, y, context).predict(x));
});

test("a version 1 file opens, and a damaged one is refused", () => {
  const text = readFileSync(new URL("fixtures/model-v1.json", import.meta.url), "utf8");
  expect([...NetworkModel.fromJSON(text).predict([[12, 3, 0]])]).toEqual([135]);
  const saved = JSON.parse(text);
  saved.model.standardiser.shift();
  expect(() => NetworkModel.fromJSON(saved)).toThrow("its network does not fit its columns");
});
