import type { DataProcess } from "../../data/processes/regression.ts";
import type { GeneralSettings } from "../general.ts";
import { ratiosOf, subaggingSchema, type SubaggingSettings } from "../ratios.ts";
import type { SubaggingResult } from "../results.ts";
import { reshape, runStudy, type Study } from "../study.ts";
import { treeEnsembles } from "../tree-ensembles.ts";
import { BAGGING, SINGLE } from "../trial.ts";
import { joinArguments } from "./arguments.ts";
import { decompositionStudy, type DecompositionPart, type Simulation } from "./decomposition.ts";

/** The single tree, bagging, and subagging at each ratio. */
export function subaggingStudy(
  options: Simulation &
    SubaggingSettings &
    Pick<GeneralSettings, "learner" | "bIterations" | "minSplitTree">,
): Study<DecompositionPart, SubaggingResult> {
  const ratios = ratiosOf(options);
  const schemes = [SINGLE, BAGGING, ...ratios.map((ratio) => ({ ratio, bootstrap: false }))];
  const study = decompositionStudy(options, {
    count: schemes.length,
    predict(trial) {
      const ensembles = treeEnsembles(trial, options.learner);
      return schemes.flatMap((scheme) =>
        ensembles(scheme, [options.bIterations], [options.minSplitTree]),
      );
    },
  });
  return reshape(study, ([tree, bagging, ...subagging]) => ({
    tree: tree.decomposition,
    bagging: bagging.decomposition,
    subagging: ratios.map((ratio, i) => ({ ratio, ...subagging[i].decomposition })),
  }));
}

/** The result of `subagging/<model>`, computed on this thread. */
export function simulateBaggingSubagging(
  general: Partial<GeneralSettings>,
  subagging: Partial<SubaggingSettings>,
  model: DataProcess,
): SubaggingResult {
  const options = joinArguments("simulateBaggingSubagging", subaggingSchema, {
    general,
    own: subagging,
    model,
  });
  return runStudy(subaggingStudy(options), options.nRepeat);
}
