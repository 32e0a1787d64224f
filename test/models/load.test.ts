import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { linearRegressionLearner } from "../../src/models/baselines/linear-regression.ts";
import { mlCartLearner } from "../../src/models/baselines/ml-cart.ts";
import { nearestNeighboursLearner } from "../../src/models/baselines/nearest-neighbours.ts";
import { BootstrapAggregation } from "../../src/models/ensemble/bootstrap-aggregation.ts";
import { RandomTrees } from "../../src/models/ensemble/random-trees.ts";
import { kohonenLearner } from "../../src/models/kohonen/learner.ts";
import { loadModel } from "../../src/models/load.ts";
import { networkLearner } from "../../src/models/network/learner.ts";
import { DecisionTree } from "../../src/models/tree/decision-tree.ts";
import { treeLearner } from "../../src/models/tree/learner.ts";
import { rounded, synthetic, weather } from "./tables.ts";

const load = (saved: unknown): any => loadModel(saved);

// Files as version 1 wrote them, each with rows and the answers given then. They are never renewed.
const FOLDER = new URL("saved-version-1/", import.meta.url);
const fixture = (file: string) => JSON.parse(readFileSync(new URL(file, FOLDER), "utf8"));
const answer = (model: any, x: number[][]) =>
  model.forecast ? x.map((row) => model.forecast(row)) : model.predict(x);

test.each(readdirSync(FOLDER))("%s from version 1 opens and answers as it did", (file) => {
  const { saved, x, answers } = fixture(file);
  const model = load(saved);
  expect(`${model.constructor.name}.json`).toBe(file);
  expect(rounded(answer(model, x))).toEqual(rounded(answers));
});

describe("a round trip through JSON text", () => {
  test.each([undefined, 3])(
    "keeps all that a tree and a forest can tell (%s classes)",
    (nClasses) => {
      const recipe = { levels: [7, 0, 3], nClasses, gaps: 0.1 };
      const { x, y, weights, data } = synthetic(1, recipe);
      const xTest = synthetic(2, { ...recipe, levels: [9, 0, 3] }).x;
      const variableTypes = ["categorical", "continuous", "categorical"] as const;
      const options = { ...data, variableTypes, method: nClasses ? "c4.5" : "cart" } as const;
      const tree = new DecisionTree({ ...options, pruning: "crossValidation" }).fit(x, y, weights);
      const facts = (t: DecisionTree) => [
        t.predict(xTest),
        t.nodes,
        t.pruningPath,
        t.crossValidation,
        t.complexity,
        t.training,
      ];
      expect(facts(load(JSON.stringify(tree)))).toEqual(facts(tree));

      const forest = new RandomTrees({ ...options, nTrees: 5 }).fit(x, y, weights);
      const loaded = RandomTrees.fromJSON(Buffer.from(JSON.stringify(forest)));
      expect([loaded.predict(xTest), loaded.nRandomFeatures]).toEqual([forest.predict(xTest), 1]);
      expect(JSON.stringify(loaded)).toBe(JSON.stringify(forest));
      expect(() => loaded.outOfBag).toThrow("needs the training rows");
      expect(loaded.fit(x, y, weights).outOfBag).toEqual(forest.outOfBag);
    },
  );

  test.each([
    ["trees", treeLearner()],
    ["ml-cart's trees", mlCartLearner()],
    ["neighbours", nearestNeighboursLearner()],
    ["regressions", linearRegressionLearner()],
    ["maps", kohonenLearner()],
    ["networks", networkLearner()],
  ])("keeps the predictions of bagged %s", (_, learner) => {
    const { x, y } = synthetic(3, { nRows: 30 });
    const model = new BootstrapAggregation({ learner, nSamples: 2, randomSeed: 1 }).fit(x, y);
    expect(load(JSON.stringify(model)).predict(x)).toEqual(model.predict(x));
  });
});

describe("a file is refused", () => {
  const { x, y, data } = weather();
  const text = JSON.stringify(new DecisionTree({ ...data, method: "c4.5", minLeaf: 2 }).fit(x, y));

  test("if it is cut short, foreign, newer, or of another kind", () => {
    expect(() => load(text.slice(0, -9))).toThrow("not valid JSON");
    expect(() => load("models/tree.json")).toThrow("is a file's name. Pass its content");
    for (const foreign of ["{}", "null", [1], undefined])
      expect(() => load(foreign)).toThrow("not a saved model");
    expect(() => load({ ...JSON.parse(text), version: 2 })).toThrow(/version 2.*Upgrade/);
    expect(() => load({ ...JSON.parse(text), kind: "constructor" })).toThrow(
      'kind, "constructor", is not one',
    );
    expect(() => RandomTrees.fromJSON(text)).toThrow("is a DecisionTree, not a RandomTrees");
  });

  test.each<[string, (tree: any) => unknown]>([
    ["node 1 has node 0 as a child", (tree) => (tree.firstChild[1] = 0)],
    [
      "node 1 has node 100 as a child, and there is no such node",
      (tree) => (tree.firstChild[1] = 99),
    ],
    ["node 3 shares its child 4", (tree) => (tree.firstChild[3] = 4)],
    ["node 4 has no parent", (tree) => (tree.column[1] = -1)],
    ["node 1 splits on column 4", (tree) => (tree.column[1] = 4)],
    [
      "node 1 has a split that does not suit its categorical column",
      (tree) => (tree.column[1] = 3),
    ],
    ["node 0 sends rows to child 3", (tree) => (tree.rules[0].missingChild = 3)],
    ["a rule is for node 50", (tree) => tree.rules[0].nodes.push(50)],
    ["node 2 predicts class 2", (tree) => (tree.value[2] = 2)],
    ["node 0 has no weight in any class", (tree) => tree.classWeights.fill(0)],
    ["weight has 7 entries, but 8 nodes need 8", (tree) => tree.weight.pop()],
    ["tree.threshold[1] must be a finite number; found null", (tree) => (tree.threshold[1] = null)],
  ])("if %s", (fault, damage) => {
    const saved = JSON.parse(text);
    damage(saved.model.tree);
    expect(() => load(saved)).toThrow(`The saved DecisionTree is damaged: ${fault}`);
  });

  test("if an ensemble has lost a member, or one is damaged", () => {
    const { saved } = fixture("BaggingTree.json");
    saved.model.trees[1].firstChild[0] = 0;
    expect(() => load(saved)).toThrow("trees[1]: node 0 has node 0 as a child");
    saved.model.trees.pop();
    expect(() => load(saved)).toThrow("it has 1 members, but should have 2");
  });

  test("with an InputError, or else still answers, whichever one value is changed", () => {
    const places = (value: any): [any, string][] =>
      value && typeof value === "object"
        ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
        : [];
    const junk = fc.constantFrom<unknown>(
      undefined,
      null,
      -1,
      0,
      1,
      2,
      0.5,
      99,
      2 ** 32,
      "x",
      [],
      {},
    );
    const property = fc.property(
      fc.constantFrom(...readdirSync(FOLDER)),
      fc.nat(),
      junk,
      (file, pick, value) => {
        const { saved, x } = fixture(file);
        const all = places(saved);
        const [holder, key] = all[pick % all.length];
        holder[key] = value;
        let answers;
        try {
          answers = answer(load(saved), x);
        } catch (error) {
          expect(error).toHaveProperty("name", "InputError");
          return;
        }
        expect(
          Array.from(answers)
            .flat()
            .filter((value) => !Number.isFinite(value)),
        ).toEqual([]);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 1500 });
  });
});
