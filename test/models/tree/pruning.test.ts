import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DecisionTree } from "../../../src/models/tree/decision-tree.ts";
import type { TreeNode } from "../../../src/models/tree/nodes.ts";
import { shipped, synthetic } from "../tables.ts";

const close = (values: number[], digits: number) =>
  values.map((value) => expect.closeTo(value, digits));
const leavesOf = (tree: DecisionTree) => tree.nodes.filter((node) => !node.split).length;

describe("values from scikit-learn 1.2.1, at depth 3 with 10 rows per leaf", () => {
  const limits = { maxDepth: 3, minLeaf: 10 };

  test("Boston's splits and pruning path", () => {
    const { x, y } = shipped("boston");
    const { nodes, pruningPath } = new DecisionTree(limits).fit(x, y);
    const splits = nodes
      .toSorted((a, b) => a.position - b.position)
      .flatMap((node) => node.split ?? []);
    expect(splits.map((split) => split.column)).toEqual([12, 12, 0, 5, 12, 5, 10]);
    expect(splits.map((split) => split.threshold)).toEqual(
      close([4.91, 14.4, 6.99237, 6.941, 5.495, 7.437, 15.4], 5),
    );
    expect(pruningPath.map((step) => step.complexity)).toEqual(
      close(
        [0, 0.56136439, 0.89335109, 2.24665764, 2.89459404, 6.04932313, 14.4503011, 38.22046448],
        7,
      ),
    );
    expect([pruningPath[0].risk, pruningPath[7].risk]).toEqual(
      close([19.10350029, 84.41955616], 7),
    );
  });

  test.each([
    ["gini", [0, 0.00367386, 0.04050493, 0.05299345, 0.07516718, 0.1217052]],
    [
      "entropy",
      [0, 0.04323452, 0.06025426, 0.06294002, 0.12886222, 0.1689367, 0.18566795, 0.56278201],
    ],
  ] as const)("the glass table's pruning path by %s", (criterion, complexities) => {
    const { x, y } = shipped("glass");
    const tree = new DecisionTree({
      ...limits,
      responseType: "categorical",
      criterion,
      pruningRisk: "impurity",
    });
    expect(tree.fit(x, y).pruningPath.map((step) => step.complexity)).toEqual(
      close([...complexities], 7),
    );
  });
});

test("a pruned tree is the smallest subtree of least risk + complexity × leaves", () => {
  const cases = fc.record({
    seed: fc.nat(),
    nClasses: fc.constantFrom(undefined, 2, 3),
    isC45: fc.boolean(),
  });
  const property = fc.property(cases, ({ seed, nClasses, isC45 }) => {
    const { x, y, data } = synthetic(seed, { levels: [5, 0, 4], nClasses, gaps: 0.05 });
    const tree = new DecisionTree({
      ...data,
      variableTypes: ["categorical", "continuous", "categorical"],
      method: isC45 && nClasses ? "c4.5" : "cart",
    }).fit(x, y);
    const best = (node: TreeNode, complexity: number): { cost: number; nLeaves: number } => {
      const loss = node.probabilities ? 1 - node.probabilities[node.value] : node.impurity;
      const asLeaf = { cost: (loss * node.nRows) / y.length + complexity, nLeaves: 1 };
      if (!node.split) return asLeaf;
      const asSplit = node.children
        .map((child) => best(tree.nodes[child], complexity))
        .reduce((a, b) => ({ cost: a.cost + b.cost, nLeaves: a.nLeaves + b.nLeaves }));
      return asLeaf.cost <= asSplit.cost + 1e-13 ? asLeaf : asSplit;
    };
    tree.pruningPath.forEach(({ complexity, nLeaves, risk }, i, path) => {
      const pruned = tree.prune(complexity);
      expect([leavesOf(pruned), best(tree.nodes[0], complexity).nLeaves]).toEqual([
        nLeaves,
        nLeaves,
      ]);
      expect(pruned.evaluate(x, y).error).toBeCloseTo(risk, 10);
      if (i > 0) expect(best(tree.nodes[0], complexity - 1e-10).nLeaves).toBe(path[i - 1].nLeaves);
    });
  });
  fc.assert(property, { seed: 4, numRuns: 30 });
});

describe("cross-validation", () => {
  test("with a fold per row equals refitting without each row in turn", () => {
    const { x, y, weights } = synthetic(8, { nRows: 40, levels: [0] });
    const steps = new DecisionTree({ pruning: "crossValidation", nFolds: 99 }).fit(
      x,
      y,
      weights,
    ).crossValidation!;
    const without = y.map((_, i) => new DecisionTree().fit(x, y, weights.with(i, 0)));
    const total = weights.reduce((a, b) => a + b);
    const meanOf = (values: number[]) =>
      values.reduce((sum, value, i) => sum + weights[i] * value, 0) / total;
    steps.forEach(({ complexity, error, errorSe }, step) => {
      const probe =
        step + 1 < steps.length ? Math.sqrt(complexity * steps[step + 1].complexity) : 1e9;
      const losses = without.map((tree, i) => (tree.prune(probe).predict([x[i]])[0] - y[i]) ** 2);
      expect(error).toBeCloseTo(meanOf(losses), 9);
      expect(errorSe).toBeCloseTo(
        Math.sqrt(meanOf(losses.map((loss) => (loss - error) ** 2)) / 40),
        9,
      );
    });
  });

  test("picks the least error, or the smallest tree within one standard error of it", () => {
    const { x, y } = shipped("breast-cancer");
    const fit = (options: object) =>
      new DecisionTree({ responseType: "categorical", ...options }).fit(x, y);
    const [least, careful] = [
      fit({ pruning: "crossValidation" }),
      fit({ pruning: "oneStandardError" }),
    ];
    const steps = least.crossValidation!;
    const best = steps.find((step) => step.complexity === least.complexity)!;
    expect(best.error).toBeCloseTo(Math.min(...steps.map((step) => step.error)), 12);
    expect(Math.abs(best.error - 0.059)).toBeLessThan(0.02); // Breiman's pruned tree
    expect(leavesOf(least)).toBe(best.nLeaves);
    const nearly = steps.filter((step) => step.error <= best.error + best.errorSe);
    expect(leavesOf(careful)).toBe(nearly.at(-1)!.nLeaves);
    expect(leavesOf(fit({ pruning: "crossValidation", complexity: 1 }))).toBe(1);
  });

  test("measures the cost of errors under a cost matrix", () => {
    const y = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1];
    const costMatrix = [
      [0, 2],
      [50, 0],
    ];
    const tree = new DecisionTree({
      responseType: "categorical",
      pruning: "crossValidation",
      costMatrix,
    });
    expect(
      tree.fit(
        y.map(() => [0]),
        y,
      ).crossValidation![0].error,
    ).toBeCloseTo(0.8 * 2, 12);
  });

  test("copes with a single row", () => {
    expect(
      new DecisionTree({ pruning: "oneStandardError" }).fit([[1]], [4]).predict([[2]])[0],
    ).toBe(4);
  });
});
