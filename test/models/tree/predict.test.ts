import { describe, expect, it } from "vitest";
import { drawSample } from "../../../src/data/processes/regression.ts";
import { TreeKernel } from "../../../src/models/tree/kernel/kernel.ts";
import { treeRouter } from "../../../src/models/tree/predict.ts";
import { RulePacker } from "../../../src/models/tree/rules.ts";
import { LEAF } from "../../../src/models/tree/tree.ts";
import { Stream } from "../../../src/random/stream.ts";

function packed(rule, nNodes) {
  const packer = new RulePacker(nNodes);
  packer.add(
    0,
    rule && { ...rule, childOfLevel: [...(rule.childOfLevel ?? [])].sort(([a], [b]) => a - b) },
  );
  return packer.pack(nNodes);
}

/** A root that splits column 0 at 1, into leaves of these weights. */
const stump = (weights, rule?) => ({
  column: Int32Array.of(0, ...weights.map(() => LEAF)),
  firstChild: Int32Array.of(1, ...weights.map(() => 0)),
  threshold: Float64Array.of(1, ...weights.map(() => 0)),
  value: new Float64Array(weights.length + 1),
  weight: Float64Array.of(10, ...weights),
  rules: packed(rule, weights.length + 1),
});
const leavesOf = (tree, values) => [...treeRouter(values.map((value) => [value]))(tree)];

describe("treeRouter", () => {
  it.each([0, 3, 5000])("finds the leaves of %d rows as a plain descent does", (n) => {
    const kernel = new TreeKernel(drawSample("friedman", new Stream(1), 400, 1));
    const { x } = drawSample("friedman", new Stream(2), n);
    const route = treeRouter(x);
    for (const maxDepth of [3, 99, 0]) {
      const tree = kernel.grow({ randomSeed: 1, maxDepth });
      const descend = (row, node) => {
        if (tree.column[node] === LEAF) return node;
        const isLeft = row[tree.column[node]] <= tree.threshold[node];
        return descend(row, tree.firstChild[node] + (isLeft ? 0 : 1));
      };
      expect([...route(tree)]).toEqual(x.map((row) => descend(row, 0)));
    }
  });

  it.each([1, 500])("sends a value on the threshold to the first child, for %d rows", (n) => {
    expect(leavesOf(stump([4, 6]), Array(n).fill(1))).toEqual(Array(n).fill(1));
  });

  it("sends a missing value where the rule says, or else to the heavier child", () => {
    const values = Array(200).fill([NaN, 0, 2]).flat();
    expect(leavesOf(stump([4, 6]), values).slice(0, 3)).toEqual([2, 1, 2]);
    expect(leavesOf(stump([5, 5]), values).slice(0, 3)).toEqual([1, 1, 2]);
    const rule = { nChildren: 2, missingChild: 0 };
    expect(leavesOf(stump([4, 6], rule), values).slice(0, 3)).toEqual([1, 1, 2]);
  });

  it("treats a level that the node never saw as missing", () => {
    const childOfLevel = new Map([
      [0, 2],
      [1, 0],
      [5, 1],
    ]);
    const tree = stump([3, 4, 3], { nChildren: 3, childOfLevel, missingChild: 1 });
    expect(leavesOf(tree, [0, 1, 5, 2, NaN])).toEqual([3, 1, 2, 2, 2]);
  });
});
