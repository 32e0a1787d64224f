import * as z from "zod";
import type { DataProcess } from "../../data/processes/regression.ts";
import type { GeneralSettings } from "../general.ts";
import { steps } from "../grid.ts";
import type { TreeDepthResult } from "../results.ts";
import { minSplit, steppedRange } from "../schemas.ts";
import { reshape, runStudy, type Study } from "../study.ts";
import { treeEnsembles } from "../tree-ensembles.ts";
import { BAGGING, SINGLE } from "../trial.ts";
import { joinArguments } from "./arguments.ts";
import { decompositionStudy, type DecompositionPart, type Simulation } from "./decomposition.ts";

export const treeDepthSchema = z
  .strictObject({
    minSplit: minSplit.default(2).describe("The smallest minimal split size: the deepest tree."),
    maxSplit: minSplit.default(100).describe("The largest minimal split size."),
    stepsSplit: z.int().min(1).default(2).describe("The step between them."),
  })
  .superRefine(steppedRange("minSplit", "maxSplit", "stepsSplit"));

type TreeDepthSettings = z.output<typeof treeDepthSchema>;

/** The single tree and bagging, by the fewest rows that a node needs to be split. */
export function treeDepthStudy(
  options: Simulation & TreeDepthSettings & Pick<GeneralSettings, "learner" | "bIterations">,
): Study<DecompositionPart, TreeDepthResult> {
  const minSplits = steps(options.minSplit, options.maxSplit, options.stepsSplit);
  const study = decompositionStudy(options, {
    count: 2 * minSplits.length,
    predict(trial) {
      const ensembles = treeEnsembles(trial, options.learner);
      return [SINGLE, BAGGING].flatMap((scheme) =>
        ensembles(scheme, [options.bIterations], minSplits),
      );
    },
  });
  return reshape(study, (methods) => {
    const from = (first: number): TreeDepthResult["tree"] =>
      minSplits.map((minSplit, i) => ({ minSplit, ...methods[first + i].decomposition }));
    return { tree: from(0), bagging: from(minSplits.length) };
  });
}

/** The result of `tree-depth/<model>`, computed on this thread. */
export function simulateTreeDepth(
  general: Partial<GeneralSettings>,
  treeDepth: Partial<TreeDepthSettings>,
  model: DataProcess,
): TreeDepthResult {
  const options = joinArguments("simulateTreeDepth", treeDepthSchema, {
    general,
    own: treeDepth,
    model,
  });
  return runStudy(treeDepthStudy(options), options.nRepeat);
}
