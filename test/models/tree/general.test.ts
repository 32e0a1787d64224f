import fc from "fast-check";
import { expect, test } from "vitest";
import type { VariableType } from "../../../src/common/rows.ts";
import { DecisionTree } from "../../../src/models/tree/decision-tree.ts";
import { rounded, synthetic } from "../tables.ts";

type Criterion = "squaredError" | "entropy" | "gini";
type Row = { x: number[]; y: number; weight: number };

const weightOf = (rows: Row[]) => rows.reduce((total, row) => total + row.weight, 0);

/** Weight times impurity, from the definitions. */
function lossOf(rows: Row[], criterion: Criterion) {
  const total = weightOf(rows);
  const mean = rows.reduce((sum, row) => sum + row.weight * row.y, 0) / total;
  const shareOf = (k: number) => weightOf(rows.filter((row) => row.y === k)) / total;
  const terms = {
    squaredError: (y: number) => (y - mean) ** 2,
    entropy: (y: number) => -Math.log2(shareOf(y)),
    gini: (y: number) => 1 - shareOf(y),
  };
  return rows.reduce((sum, row) => sum + row.weight * terms[criterion](row.y), 0);
}

/** Every way in which a column can divide its values, as a function from value to group. */
function waysToSplit(values: number[], type: VariableType, method: string) {
  if (type !== "categorical") return values.map((cut) => (value: number) => Number(value > cut));
  if (method === "c4.5") return [(value: number) => value];
  return Array.from(
    { length: 2 ** values.length },
    (_, subset) => (value: number) => (subset >> values.indexOf(value)) & 1,
  );
}

test("every split is as good as the best that brute force finds", () => {
  const variableTypes: VariableType[] = ["categorical", "continuous", "ordered", "categorical"];
  const cases = fc.record({
    seed: fc.nat(),
    criterion: fc.constantFrom<Criterion>("squaredError", "entropy", "gini"),
    nClasses: fc.constantFrom(2, 3),
    isC45: fc.boolean(),
    useRatio: fc.boolean(),
  });
  const property = fc.property(cases, ({ seed, criterion, nClasses, isC45, useRatio }) => {
    const isClasses = criterion !== "squaredError";
    const method = isC45 && isClasses ? "c4.5" : "cart";
    // Under CART, ordering the levels is exact for the gain alone.
    const gainRatio = useRatio && method === "c4.5";
    const recipe = { nRows: 45, levels: [5, 0, 6, 3], gaps: 0.15 };
    const { x, y, weights, data } = synthetic(seed, {
      ...recipe,
      nClasses: isClasses ? nClasses : undefined,
    });
    const options = { ...data, variableTypes, criterion, method, gainRatio } as const;
    const { nodes } = new DecisionTree(options).fit(x, y, weights);

    const scoreOf = (rows: Row[], column: number, groupOf: (value: number) => number) => {
      const groups: Row[][] = [];
      const known = rows.filter((row) => !Number.isNaN(row.x[column]));
      for (const row of known) (groups[groupOf(row.x[column])] ??= []).push(row);
      const parts = groups.filter(Boolean);
      if (parts.length < 2) return -Infinity;
      const gain = parts.reduce(
        (left, part) => left - lossOf(part, criterion),
        lossOf(known, criterion),
      );
      const labelled = rows.map((row) => ({
        ...row,
        y: parts.findIndex((part) => part.includes(row)),
      }));
      return gainRatio ? gain / lossOf(labelled, "entropy") : gain;
    };
    const rowsAt = [x.map((row, i) => ({ x: row, y: y[i], weight: weights[i] }))];
    for (const { id, split, children, nRows } of nodes) {
      const rows = rowsAt[id];
      expect(rows.length).toBe(nRows);
      const scores = variableTypes.flatMap((type, j) => {
        const values = [...new Set(rows.map((row) => row.x[j]))].filter((value) => value >= 0);
        return waysToSplit(values, type, method).map((way) => scoreOf(rows, j, way));
      });
      if (!split) {
        const isPure = rows.every((row) => row.y === rows[0].y);
        expect(isPure || Math.max(...scores) === -Infinity).toBe(true);
        continue;
      }
      const groupOf = (value: number) =>
        split.levels?.findIndex((levels) => levels.includes(value)) ??
        Number(value > split.threshold!);
      expect(scoreOf(rows, split.column, groupOf)).toBeCloseTo(Math.max(...scores), 8);
      for (const row of rows) {
        const value = row.x[split.column];
        (rowsAt[children[Number.isNaN(value) ? split.missingChild : groupOf(value)]] ??= []).push(
          row,
        );
      }
    }
  });
  fc.assert(property, { seed: 2, numRuns: 50 });
});

test("it grows the kernel's tree where both apply and no tie decides", () => {
  const cases = fc.record({
    seed: fc.nat(),
    criterion: fc.constantFrom<Criterion>("squaredError", "entropy", "gini"),
    useRatio: fc.boolean(),
    minLeaf: fc.integer({ min: 15, max: 40 }),
  });
  const property = fc.property(cases, ({ seed, criterion, useRatio, minLeaf }) => {
    const nClasses = criterion === "squaredError" ? undefined : 3;
    const { x, y, data, weights } = synthetic(seed, { nRows: 200, levels: [0, 9, 0], nClasses });
    // Large and uneven whole weights leave no ties, and the kernel takes them with size limits.
    const repeats = weights.map((weight) => Math.round(1000 * weight));
    const options = {
      ...data,
      criterion,
      gainRatio: useRatio && !!nClasses,
      minLeaf: 700 * minLeaf,
    };
    const splitsOf = (tree: DecisionTree) =>
      rounded(
        tree.nodes
          .toSorted((a, b) => a.depth - b.depth || a.position - b.position)
          .map(({ value, nRows, split }) => [value, nRows, split]),
      );
    const general = new DecisionTree(options).fit(
      x.map((row) => [...row, NaN]),
      y,
      repeats,
    );
    expect(general.nodes.length).toBeGreaterThan(3);
    expect(splitsOf(general)).toEqual(splitsOf(new DecisionTree(options).fit(x, y, repeats)));
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test("hundreds of levels are divided along the first principal component of their classes", () => {
  // Every third level is class 0 or 1, the others 2 or 3. No single class's share orders them so.
  const x = Array.from({ length: 1800 }, (_, i) => [i % 300]);
  const y = x.map(([level], i) => (level % 3 === 0 ? 0 : 2) + Number(i < 300 * (1 + (level % 5))));
  const options = { responseType: "categorical", variableTypes: ["categorical"] } as const;
  const { split } = new DecisionTree({ ...options, maxDepth: 1 }).fit(x, y).nodes[0];
  const thirds = Array.from({ length: 100 }, (_, i) => 3 * i);
  expect(split!.levels).toContainEqual(thirds);
  const perLevel = new DecisionTree({ ...options, method: "c4.5" }).fit(x, y);
  expect(perLevel.nodes.slice(1).map((node) => node.nRows)).toEqual(Array(300).fill(6));
});

test("under C4.5 every child has minLeaf rows", () => {
  const x = [[0], [0], [1], [1], [2]];
  const options = {
    responseType: "categorical",
    variableTypes: ["categorical"],
    method: "c4.5",
  } as const;
  const size = (minLeaf: number) =>
    new DecisionTree({ ...options, minLeaf }).fit(x, [0, 0, 1, 1, 0]).nodes.length;
  expect([size(1), size(2)]).toEqual([4, 1]);
});
