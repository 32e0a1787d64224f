import { sum } from "../row-weights.ts";
import { costOfLabel } from "./costs.ts";
import type { TreeSettings } from "./options.ts";
import { childrenOf, classWeightsAt } from "./structure.ts";
import { LEAF, type Tree } from "./tree.ts";

/** What a classification tree's node costs as a leaf: its impurity, or its misclassifications. */
export type Measure = Pick<TreeSettings, "criterion" | "costMatrix" | "pruningRisk">;

/** Entropy in bits, the Gini index, or the deviance per unit of weight (twice the nats). */
export function impurityOf(weights: ArrayLike<number>, criterion: Measure["criterion"]): number {
  const total = sum(weights);
  let impurity = 0;
  for (let k = 0; k < weights.length; k++) {
    const share = weights[k] / total;
    if (share > 0) impurity += share * (criterion === "gini" ? 1 - share : -Math.log2(share));
  }
  return criterion === "deviance" ? 2 * Math.LN2 * impurity : impurity;
}

/** For a classification tree: each node's risk as a leaf, per unit of the root's weight. */
export function classRisks(tree: Tree, measure: Measure): Float64Array {
  const total = sum(classWeightsAt(tree, 0));
  return tree.value.map((label, node) => {
    const weights = classWeightsAt(tree, node);
    return measure.pruningRisk === "error"
      ? costOfLabel(weights, label, measure.costMatrix) / total
      : (sum(weights) / total) * impurityOf(weights, measure.criterion);
  });
}

/** By how much each node's split lowers the risk, per unit of the root's weight; 0 for a leaf. */
export function riskDrops(tree: Tree, measure: Measure): Float64Array {
  const { value, weight } = tree;
  const risks = tree.classWeights && classRisks(tree, measure);
  return value.map((mean, node) => {
    if (tree.column[node] === LEAF) return 0;
    const children = childrenOf(tree, node);
    if (!risks) {
      return sum(children.map((child) => (weight[child] / weight[0]) * (value[child] - mean) ** 2));
    }
    const drop = risks[node] - sum(children.map((child) => risks[child]));
    // What is left of a difference of equals is rounding.
    return drop > 1e-12 * risks[node] ? drop : 0;
  });
}
