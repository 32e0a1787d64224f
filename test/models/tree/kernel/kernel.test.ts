import { describe, expect, it } from "vitest";
import { TreeKernel } from "../../../../src/models/tree/kernel/kernel.ts";
import { treeRouter } from "../../../../src/models/tree/predict.ts";
import { expectExactTree } from "./brute-force.ts";
import { forAllCases } from "./cases.ts";

const predict = (tree, x) => Array.from(treeRouter(x)(tree), (leaf) => tree.value[leaf]);

describe("grow", () => {
  it("makes a best split wherever a brute-force search finds one", () => {
    forAllCases(500, ({ data, options }) => {
      expectExactTree(new TreeKernel(data).grow(options), data, options);
    });
  });
});

describe("predictor", () => {
  it("gives the bits of grow and predict, for each minimal split size", () => {
    const minSplits = [2, 3, 4, 7, 20, 1000];
    forAllCases(500, ({ data, options, xTest }) => {
      const kernel = new TreeKernel(data);
      const expected = minSplits.flatMap((minSplit) =>
        predict(kernel.grow({ ...options, minSplit }), xTest),
      );
      expect([...kernel.predictor(xTest)({ ...options, minSplits })]).toEqual(expected);
    });
  });
});
