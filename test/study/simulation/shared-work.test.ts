/** The studies share trees between specifications. Each must give the numbers of running alone. */
import { describe, expect, test } from "vitest";
import { mlCartLearner } from "../../../src/models/baselines/ml-cart.ts";
import { treeLearner } from "../../../src/models/tree/learner.ts";
import { simulateConvergence } from "../../../src/study/simulation/convergence.ts";
import { MonteCarloSimulation } from "../../../src/study/simulation/monte-carlo.ts";
import { simulateBaggingSubagging } from "../../../src/study/simulation/subagging.ts";
import { simulateTreeDepth } from "../../../src/study/simulation/tree-depth.ts";

describe.each([
  ["friedman", "cart", 12, 80],
  ["linear", "cart", 3, 80],
  ["indicator", "cart", 12, 80],
  ["friedman", "ml-cart", 2, 24],
])("%s with %s", (dataProcess, learner, nRepeat, nTrain) => {
  const shared = { nRepeat, nTestTrain: [30, nTrain], randomSeeds: [1, 2, 3, 4] };
  const general = { ...shared, learner, bIterations: 6, minSplitTree: 3 };

  /** Given a learner object, the simulation fits a whole ensemble and shares nothing. */
  function alone({ minSplit = 3, ...specification }) {
    return new MonteCarloSimulation({ ...shared, dataProcess }).calcMse({
      learner: (learner === "cart" ? treeLearner : mlCartLearner)({ minSplit }),
      bIterations: 6,
      ...specification,
    });
  }

  test("subagging", () => {
    const result = simulateBaggingSubagging(general, { nRatios: 4 }, dataProcess);
    expect(result.tree).toEqual(alone({ bootstrap: false }));
    expect(result.bagging).toEqual(alone({}));
    expect(result.subagging.at(-1)).toEqual({ ratio: 1, ...result.tree });
    for (const { ratio, ...point } of result.subagging)
      expect(point).toEqual(alone({ ratio, bootstrap: false }));
  });

  test("convergence", () => {
    const range = { minBootstrap: 1, maxBootstrap: 8, stepsBootstrap: 3, convergedBootstrap: 6 };
    const { bagging, converged } = simulateConvergence(general, range, dataProcess);
    expect([...bagging, converged].map(({ bIterations }) => bIterations)).toEqual([1, 4, 7, 8, 6]);
    for (const { bIterations, ...point } of [...bagging, converged])
      expect(point).toEqual(alone({ bIterations }));
  });

  test("tree depth", () => {
    const { tree, bagging } = simulateTreeDepth(
      general,
      { minSplit: 2, maxSplit: 90, stepsSplit: 11 },
      dataProcess,
    );
    expect(tree).toHaveLength(9);
    for (const { minSplit, ...point } of tree)
      expect(point).toEqual(alone({ minSplit, bootstrap: false }));
    for (const { minSplit, ...point } of bagging) expect(point).toEqual(alone({ minSplit }));
  });
});

test("sizes past the limits are refused before any work", () => {
  expect(() => simulateConvergence({}, { maxBootstrap: 5000 }, "linear")).toThrow(
    "stepsBootstrap must be at least 6",
  );
  expect(() =>
    simulateTreeDepth({ nTestTrain: [100_000, 5] }, { maxSplit: 1000 }, "linear"),
  ).toThrow("Use a coarser grid");
});
