import type { Vector } from "../../common/rows.ts";
import { mlCartLearner } from "../../models/baselines/ml-cart.ts";
import { treeLearner } from "../../models/tree/learner.ts";
import type { Resampling } from "../../random/resample.ts";
import { predictBagged } from "../bagged.ts";
import type { GeneralSettings } from "../general.ts";
import { treeEnsembles } from "../tree-ensembles.ts";
import type { Data, Trial } from "../trial.ts";

export type TreeSettings = Pick<GeneralSettings, "learner" | "bIterations" | "minSplitTree">;

/** Returns a function that gives a trial's test predictions under each resampling scheme. */
export function schemePredictor(
  data: Data,
  schemes: readonly Resampling[],
  { learner, bIterations, minSplitTree }: TreeSettings,
): (trial: Trial) => Vector[] {
  if (isPlainRegression(data)) {
    return (trial) => {
      const ensembles = treeEnsembles(trial, learner);
      return schemes.flatMap((scheme) => ensembles(scheme, [bIterations], [minSplitTree]));
    };
  }
  const trees = (learner === "cart" ? treeLearner : mlCartLearner)({ minSplit: minSplitTree });
  return (trial) => schemes.map((scheme) => predictBagged(trial, trees, scheme, bIterations));
}

/** Numbers throughout and none missing, which is what the faster `treeEnsembles` takes. */
function isPlainRegression({ x, variableTypes = [], responseType }: Data): boolean {
  return (
    responseType !== "categorical" &&
    variableTypes.every((type) => type === "continuous" || type === "ordered") &&
    x.every((row) => !Array.prototype.includes.call(row, NaN))
  );
}
