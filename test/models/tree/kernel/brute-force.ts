import assert from "node:assert/strict";
import { LEAF } from "../../../../src/models/tree/tree.ts";

/** Mass times impurity, straight from the definitions. */
function loss(rows, { y, nClasses }, masses, criterion) {
  const total = sum(rows.map((i) => masses[i]));
  if (nClasses === undefined) {
    const mean = sum(rows.map((i) => masses[i] * y[i])) / total;
    return sum(rows.map((i) => masses[i] * (y[i] - mean) ** 2));
  }
  const shares = classMasses(rows, y, nClasses, masses).map((mass) => mass / total);
  return total * (criterion === "gini" ? 1 - sum(shares.map((s) => s * s)) : entropy(shares));
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
const entropy = (shares) => -sum(shares.map((s) => (s > 0 ? s * Math.log(s) : 0)));

function classMasses(rows, y, nClasses, masses) {
  const totals = Array(nClasses).fill(0);
  for (const i of rows) totals[y[i]] += masses[i];
  return totals;
}

const expectClose = (a, b) => assert.ok(Math.abs(a - b) < 1e-9, `${a} is not close to ${b}`);

/** Every split of the rows that the limits allow, each scored from scratch. */
function allSplits(rows, data, masses, { minLeaf = 1, criterion, gainRatio }) {
  const { x, columns = x[0].map((_, j) => j) } = data;
  const lossOf = (part) => loss(part, data, masses, criterion);
  const nodeLoss = lossOf(rows);
  return columns.flatMap((column) => {
    const levels = [...new Set<number>(rows.map((i) => x[i][column]))].sort((a, b) => a - b);
    return levels.slice(1).flatMap((above, k) => {
      const left = rows.filter((i) => x[i][column] < above);
      const right = rows.filter((i) => x[i][column] >= above);
      const sides = [left, right].map((side) => sum(side.map((i) => masses[i])));
      if (Math.min(...sides) < minLeaf - 1e-9) return [];
      let score = nodeLoss - lossOf(left) - lossOf(right);
      if (gainRatio && data.nClasses)
        score /= sum(sides) * entropy(sides.map((s) => s / sum(sides)));
      return [{ column, threshold: (levels[k] + above) / 2, left, right, score }];
    });
  });
}

/** Checks each node's mass and value, that each split is a best one, and that no leaf could split. */
export function expectExactTree(tree, data, options) {
  const { y, nClasses, weights } = data;
  const { counts, minSplit = 2, maxDepth = Infinity, nRandomFeatures } = options;
  const masses = y.map((_, i) => (counts?.[i] ?? 1) * (weights?.[i] ?? 1));
  const waiting = [{ node: 0, depth: 0, rows: y.flatMap((_, i) => (masses[i] > 0 ? [i] : [])) }];
  for (const { node, depth, rows } of waiting) {
    const mass = sum(rows.map((i) => masses[i]));
    expectClose(tree.weight[node], mass);
    if (nClasses === undefined) {
      expectClose(tree.value[node], sum(rows.map((i) => masses[i] * y[i])) / mass);
    } else {
      const expected = classMasses(rows, y, nClasses, masses);
      expected.forEach((m, k) => expectClose(tree.classWeights[node * nClasses + k], m));
      expectClose(expected[tree.value[node]], Math.max(...expected));
    }
    const isPure = rows.every((i) => y[i] === y[rows[0]]);
    if (isPure) assert.equal(tree.value[node], y[rows[0]]);
    const isOpen = !isPure && mass >= minSplit - 1e-9 && depth < maxDepth;
    const splits = isOpen ? allSplits(rows, data, masses, options) : [];
    assert.equal(tree.column[node] === LEAF, splits.length === 0);
    if (splits.length === 0) continue;

    const inColumn = splits.filter(({ column }) => column === tree.column[node]);
    const made = inColumn.find(({ threshold }) => threshold === tree.threshold[node]);
    const rivals = nRandomFeatures === undefined ? splits : inColumn;
    expectClose(made.score, Math.max(...rivals.map(({ score }) => score)));
    waiting.push({ node: tree.firstChild[node], depth: depth + 1, rows: made.left });
    waiting.push({ node: tree.firstChild[node] + 1, depth: depth + 1, rows: made.right });
  }
  assert.equal(waiting.length, tree.column.length);
}
