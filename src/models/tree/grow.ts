import type { MemberDraw } from "../../random/resample.ts";
import type { RowWeights } from "../row-weights.ts";
import { type TrainingSet, usedColumns } from "../training-set.ts";
import { countMissing } from "../training-summary.ts";
import { labelByCost, massesUnderCosts, weightsUnderPriors } from "./costs.ts";
import { GeneralGrower } from "./general/grower.ts";
import { TreeKernel } from "./kernel/kernel.ts";
import { checkSettingsSuit, columnsTried, type TreeSettings } from "./options.ts";
import {
  chooseComplexity,
  crossValidator,
  type ValidatedStep,
} from "./pruning/cross-validation.ts";
import { limitNodes } from "./pruning/max-nodes.ts";
import { pruneAt } from "./pruning/sequence.ts";
import type { Tree } from "./tree.ts";

export interface FittedTree {
  readonly tree: Tree;
  /** The complexity at which it was pruned, if it was. */
  readonly complexity?: number;
  readonly crossValidation?: readonly ValidatedStep[];
}

/** Sorts a training set once. The function returned grows, labels and prunes a tree on any draw. */
export function treeFitter(
  place: string,
  set: TrainingSet,
  settings: TreeSettings,
): (draw: MemberDraw) => FittedTree {
  checkSettingsSuit(place, settings, set);
  const { costMatrix, maxNodes } = settings;
  const weights = weightsUnderPriors(place, set, settings.priors);
  const masses = costMatrix
    ? massesUnderCosts(place, set, weights.masses, costMatrix)
    : weights.masses;
  const growInFull = chooseGrower(set, { sizes: weights.sizes, masses }, settings);
  const grow = (draw: MemberDraw): Tree => {
    const full = growInFull(draw);
    const tree = maxNodes === undefined ? full : limitNodes(full, maxNodes, settings);
    return costMatrix ? labelByCost(tree, costMatrix) : tree;
  };
  const crossValidate =
    settings.pruning === "none" ? undefined : crossValidator(set, weights, settings, grow);

  return (draw) => {
    const tree = grow(draw);
    const crossValidation = crossValidate?.(tree, draw);
    const complexity = crossValidation
      ? Math.max(settings.complexity ?? 0, chooseComplexity(crossValidation, settings))
      : settings.complexity;
    if (complexity === undefined) return { tree };
    return { tree: pruneAt(tree, settings, complexity).tree, complexity, crossValidation };
  };
}

/** The kernel where it applies, since it is several times faster, and else the general grower. */
function chooseGrower(
  set: TrainingSet,
  weights: RowWeights,
  settings: TreeSettings,
): (draw: MemberDraw) => Tree {
  const { x, y, nClasses, variableTypes } = set;
  const { minSplit, minLeaf, gainRatio, maxDepth = y.length, maxNodes = Infinity } = settings;
  const entropy = nClasses !== undefined && settings.criterion !== "gini";
  const growth = {
    minSplit,
    minLeaf,
    gainRatio,
    // Each level takes at least two nodes.
    maxDepth: Math.min(maxDepth, y.length, Math.floor((maxNodes - 1) / 2)),
    nRandomFeatures: columnsTried(settings, set),
  };
  const columns = usedColumns(set);
  const nMissing = countMissing(set);
  const isNumeric = columns.every((j) => variableTypes[j] !== "categorical" && nMissing[j] === 0);
  // The size limits count rows, but the kernel knows only masses. So it serves if the two are the
  // same, or if the limits limit nothing and can be left out.
  const massesAreSizes = weights.masses === weights.sizes;
  if (!isNumeric || !(massesAreSizes || (minSplit === 2 && minLeaf === 1))) {
    const childPerLevel = settings.method === "c4.5";
    const grower = new GeneralGrower(set, weights, { ...growth, entropy, childPerLevel });
    return (draw) => grower.grow(draw);
  }
  const isWeighted = set.weights !== undefined || !massesAreSizes;
  const kernel = new TreeKernel({
    x,
    y,
    nClasses,
    columns,
    weights: isWeighted ? weights.masses : undefined,
  });
  const options = {
    ...growth,
    ...(!massesAreSizes && { minSplit: 0, minLeaf: 0 }),
    ...(nClasses !== undefined && {
      criterion: entropy ? ("entropy" as const) : ("gini" as const),
    }),
  };
  return ({ counts, randomSeed }) => kernel.grow({ ...options, counts, randomSeed });
}
