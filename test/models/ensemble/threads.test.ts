import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { nearestNeighboursLearner } from "../../../src/models/baselines/nearest-neighbours.ts";
import { BaggingTree } from "../../../src/models/ensemble/bagging-tree.ts";
import { BootstrapAggregation } from "../../../src/models/ensemble/bootstrap-aggregation.ts";
import { RandomTrees } from "../../../src/models/ensemble/random-trees.ts";
import type { Learner } from "../../../src/models/learner.ts";
import { loadModel } from "../../../src/models/load.ts";
import { synthetic } from "../tables.ts";
import shiftedMean from "./own-learner.ts";

const { x, y, weights } = synthetic(1);
const bag = (learner: Learner) => new BootstrapAggregation({ learner, nSamples: 5, randomSeed: 1 });

test("bagged trees are the same on any number of threads, also on a second fit", async () => {
  const plain = new BaggingTree({ randomSeed: 1, bIterations: 19 });
  const done: number[] = [];
  const onProgress = (progress: { done: number }) => done.push(progress.done);
  const one = new BaggingTree({ randomSeed: 1, bIterations: 19, onProgress });
  expect(JSON.stringify(await one.fitAsync(x, y))).toBe(JSON.stringify(plain.fit(x, y)));
  expect([done.length, done.at(-1)]).toEqual([7, 19]);
  const two = await new BaggingTree({ randomSeed: 1, bIterations: 19, threads: 2 })
    .fit(x, y)
    .fitAsync(x, y);
  expect(JSON.stringify(two)).toBe(JSON.stringify(plain.fit(x, y)));
  expect([two.outOfBag, two.variableImportance]).toEqual([
    plain.outOfBag,
    plain.variableImportance,
  ]);
});

test("so is a pruned, weighted forest on a mixed table", async () => {
  const table = synthetic(2, { levels: [6, 0, 3], nClasses: 3, gaps: 0.1 });
  const variableTypes = ["categorical", "continuous", "categorical"] as const;
  const forest = () =>
    new RandomTrees({
      ...table.data,
      variableTypes,
      nTrees: 9,
      randomSeed: 1,
      threads: 2,
      pruning: "crossValidation",
    });
  expect(JSON.stringify(await forest().fitAsync(table.x, table.y, weights))).toBe(
    JSON.stringify(forest().fit(table.x, table.y, weights)),
  );
});

test("so are other learners' models", async () => {
  const learner = nearestNeighboursLearner({ k: 3 });
  expect((await bag(learner).fitAsync(x, y)).predict(x)).toEqual(bag(learner).fit(x, y).predict(x));
});

test("a user's own learner reaches a thread by its module's path, and is loaded with its help", async () => {
  const own = shiftedMean({ shift: 100 });
  const module = relative(".", fileURLToPath(own.source!.module));
  const model = await bag({ ...own, source: { ...own.source, module } }).fitAsync(x, y);
  expect(model.predict(x)).toEqual(bag(own).fit(x, y).predict(x));
  const saved = JSON.stringify(model);
  expect(saved).toContain('"isMainThread":false');
  expect(loadModel(saved, own).predict(x)).toEqual(model.predict(x));
  expect(() => loadModel(saved)).toThrow("pass its learner");
});

test("a learner without a source stays on the calling thread", async () => {
  const own = { ...shiftedMean({ shift: 1 }), source: undefined };
  expect(JSON.stringify(await bag(own).fitAsync(x, y))).toBe(JSON.stringify(bag(own).fit(x, y)));
});

test("faults on the way to a thread, and on it, reach the caller", async () => {
  const own = shiftedMean({ shift: 1 });
  const fitWith = (change: Partial<Learner>) => bag({ ...own, ...change }).fitAsync(x, y);
  await expect(fitWith({ fromJSON: undefined })).rejects.toThrow("also needs fromJSON");
  await expect(fitWith({ source: { ...own.source!, options: () => 1 } })).rejects.toThrow(
    "plain data",
  );
  await expect(fitWith({ source: { module: "./absent.js" } })).rejects.toThrow(
    /could not load .*absent\.js/,
  );
  await expect(fitWith(shiftedMean({ shift: -1 }))).rejects.toThrow("no negative shifts");
});
