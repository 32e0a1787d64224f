import { curveChart, figureTask, type Curve } from "bagging-pipeline/report";
import type {
  ConvergenceResult,
  Decomposition,
  SubaggingResult,
  TreeDepthResult,
} from "bagging-pipeline/study";
import type { OutputFiles, Task, TaskGroup } from "bagging-pipeline/engine";
import { convergence } from "../convergence.ts";
import { subagging } from "../subagging.ts";
import { treeDepth } from "../tree-depth.ts";

type Model = "friedman" | "linear" | "indicator";

/** How one study is drawn. A point without `x` is a level across the panel. */
interface Design<Result> {
  xTitle: string;
  series(
    result: Result,
  ): { label: string; method: Curve["method"]; points: ({ x?: number } & Decomposition)[] }[];
}

const byTrees: Design<ConvergenceResult> = {
  xTitle: "Number of trees",
  series: ({ bagging, converged }) => [
    {
      label: "Bagging",
      method: "bagging",
      points: bagging.map((p) => ({ x: p.bIterations, ...p })),
    },
    {
      label: `Bagging with ${converged.bIterations.toLocaleString("en-US")} trees`,
      method: "reference",
      points: [converged],
    },
  ],
};

const byRatio: Design<SubaggingResult> = {
  xTitle: "Share of rows in each subsample",
  series: ({ tree, bagging, subagging }) => [
    { label: "Single tree", method: "tree", points: [tree] },
    { label: "Bagging", method: "bagging", points: [bagging] },
    {
      label: "Subagging",
      method: "subagging",
      points: subagging.map((p) => ({ x: p.ratio, ...p })),
    },
  ],
};

const bySplitSize: Design<TreeDepthResult> = {
  xTitle: "Rows needed to split a node",
  series: ({ tree, bagging }) => [
    { label: "Single tree", method: "tree", points: tree.map((p) => ({ x: p.minSplit, ...p })) },
    { label: "Bagging", method: "bagging", points: bagging.map((p) => ({ x: p.minSplit, ...p })) },
  ],
};

export const convergenceFigure = decomposition(
  "convergence",
  convergence,
  ["friedman", "linear"],
  byTrees,
);
export const subaggingFigure = decomposition(
  "subagging",
  subagging,
  ["friedman", "linear"],
  byRatio,
);
export const treeDepthFigure = decomposition(
  "tree-depth",
  treeDepth,
  ["friedman", "linear"],
  bySplitSize,
);
export const convergenceAppendix = decomposition(
  "convergence-indicator",
  convergence,
  ["indicator"],
  byTrees,
);
export const subaggingAppendix = decomposition(
  "subagging-indicator",
  subagging,
  ["indicator"],
  byRatio,
);
export const treeDepthAppendix = decomposition(
  "tree-depth-indicator",
  treeDepth,
  ["indicator"],
  bySplitSize,
);

/** A row of panels per model: the prediction error, the squared bias and the variance. */
function decomposition<Result>(
  name: string,
  study: TaskGroup<Model, Result>,
  models: Model[],
  design: Design<Result>,
): Task<OutputFiles> {
  return figureTask({
    name,
    description: `Error, bias and variance by ${design.xTitle.toLowerCase()}`,
    needs: Object.fromEntries(models.map((model) => [model, study.get(model)])),
    spec({ needs, theme }) {
      const curves = models.flatMap((model) =>
        design.series(needs[model]).flatMap(({ points, ...series }): Curve[] => {
          const common = { ...series, group: `${model[0].toUpperCase()}${model.slice(1)} model` };
          const error = points.map((p) => ({ x: p.x, y: p.mspe, se: p.mspeSe }));
          const bias = points.map((p) => ({ x: p.x, y: p.biasSquared }));
          const variance = points.map((p) => ({ x: p.x, y: p.variance }));
          return [
            { ...common, panel: "Prediction error (MSPE)", component: "error", points: error },
            { ...common, panel: "Squared bias", component: "biasSquared", points: bias },
            { ...common, panel: "Variance", component: "variance", points: variance },
          ];
        }),
      );
      return curveChart({ xTitle: design.xTitle, yTitle: "Squared error", curves }, theme);
    },
  });
}
