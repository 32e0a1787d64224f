import type { Vector } from "../common/rows.ts";
import { BootstrapAggregation } from "../models/ensemble/bootstrap-aggregation.ts";
import { RandomTrees, type RandomTreesOptions } from "../models/ensemble/random-trees.ts";
import type { Learner } from "../models/learner.ts";
import type { Resampling } from "../random/resample.ts";
import type { Trial } from "./trial.ts";

/** The test predictions of any learner, resampled `nSamples` times. */
export function predictBagged(
  { training, xTest, randomSeed }: Trial,
  learner: Learner,
  resampling: Resampling,
  nSamples: number,
): Vector {
  const { x, y, variableTypes, responseType } = training;
  const options = { learner, nSamples, ...resampling, randomSeed, variableTypes, responseType };
  return new BootstrapAggregation(options).fit(x, y).predict(xTest);
}

/** A random forest fitted to a trial's training rows. */
export function fitForest(
  { training, randomSeed }: Omit<Trial, "xTest">,
  options: RandomTreesOptions,
): RandomTrees {
  const { x, y, variableTypes, responseType } = training;
  return new RandomTrees({ ...options, randomSeed, variableTypes, responseType }).fit(x, y);
}
