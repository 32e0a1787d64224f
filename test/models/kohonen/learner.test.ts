import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { kohonenLearner, KohonenModel } from "../../../src/models/kohonen/learner.ts";

const context = { randomSeed: 1, responseType: "continuous" } as const;
const x = [0, 0, 0, 1, 1, 1].map((side) => [1e6 * side, 7]);
const sides = [x[0], x[3]];

test("it predicts the weighted mean response of the best node, and never an empty node", () => {
  const weights = [1, 1, 2, 1, 0, 1];
  const model = kohonenLearner().fit(x, [1, 3, 6, 10, 99, 20], { ...context, weights });
  expect([...(model.predict([...sides, [4e5, 7], [6e5, NaN]]) as Float64Array)]).toEqual([
    4, 15, 4, 15,
  ]);
});

test("it predicts the most frequent class", () => {
  const model = kohonenLearner().fit(x, [0, 4, 4, 2, 2, 0], {
    ...context,
    responseType: "categorical",
  });
  expect(Array.from(model.predict(sides))).toEqual([4, 2]);
});

test("the units of a column change nothing", () => {
  const rows = Array.from({ length: 60 }, (_, i) => [Math.sin(i), Math.cos(3 * i)]);
  const y = rows.map(([a, b]) => a + b);
  const predict = (data: number[][]) => kohonenLearner().fit(data, y, context).predict(data);
  expect(predict(rows.map(([a, b]) => [1000 * a + 5, b]))).toEqual(predict(rows));
});

test("its source makes the same learner, unless a function cannot travel", async () => {
  const learner = kohonenLearner({ rows: 2, columns: 1, iterations: 3 });
  const { module, exportName, options } = structuredClone(learner.source!);
  const again = (await import(module))[exportName!](options);
  const y = [1, 2, 3, 4, 5, 6];
  expect(again.fit(x, y, context).toJSON()).toEqual(learner.fit(x, y, context).toJSON!());
  expect(kohonenLearner({ learningCoefficient: () => 0.1 }).source).toBeUndefined();
});

test("a saved model predicts the same", () => {
  const learner = kohonenLearner();
  const model = learner.fit(x, [1, 2, 3, 4, 5, 6], context);
  expect(learner.fromJSON!(JSON.stringify(model)).predict(x)).toEqual(model.predict(x));
});

test("a version 1 file opens, and a damaged one is refused", () => {
  const text = readFileSync(new URL("fixtures/model-v1.json", import.meta.url), "utf8");
  const rows = [
    [8, 0, 0],
    [12, 3, 0],
  ];
  expect([...KohonenModel.fromJSON(text).predict(rows)]).toEqual([1.5, 7]);
  const saved = JSON.parse(text);
  saved.model.nodes[0].weights.pop();
  expect(() => KohonenModel.fromJSON(saved)).toThrow("damaged: nodes must each have a weight");
});
