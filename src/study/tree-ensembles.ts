import type { Vector } from "../common/rows.ts";
import { mlCartLearner } from "../models/baselines/ml-cart.ts";
import { TreeKernel } from "../models/tree/kernel/kernel.ts";
import { drawMember, isSingleModel, type MemberDraw, type Resampling } from "../random/resample.ts";
import type { GeneralSettings } from "./general.ts";
import type { Trial } from "./trial.ts";

/** For each of `sizes`, for each of `minSplits` (both ascending), an ensemble's predictions. */
export type TreeEnsembles = (
  resampling: Resampling,
  sizes: readonly number[],
  minSplits: readonly number[],
) => Float64Array[];

/**
 * The predictions of ensembles of regression trees, bit for bit those of `BaggingTree`, from far
 * less work: a smaller ensemble is the start of the largest, a tree with a larger minimal split
 * size is the full tree cut back, and no tree is kept.
 */
export function treeEnsembles(trial: Trial, learner: GeneralSettings["learner"]): TreeEnsembles {
  const predictMember = learner === "cart" ? kernelMembers(trial) : mlCartMembers(trial);
  const nTest = trial.xTest.length;
  return (resampling, sizes, minSplits) => {
    const sums = new Float64Array(minSplits.length * nTest);
    let fitted = 0;
    return sizes.flatMap((size) => {
      for (; fitted < (isSingleModel(resampling) ? 1 : size); fitted++) {
        const draw = drawMember(trial.randomSeed, fitted, trial.training.x.length, resampling);
        const predictions = predictMember(draw, minSplits);
        for (let i = 0; i < sums.length; i++) sums[i] += predictions[i];
      }
      const means = sums.map((sum) => sum / fitted);
      return minSplits.map((_, k) => means.subarray(k * nTest, (k + 1) * nTest));
    });
  };
}

/** One member's predictions for each minimal split size, end to end. */
type MemberPredictor = (draw: MemberDraw, minSplits: readonly number[]) => Vector;

function kernelMembers({ training, xTest }: Trial): MemberPredictor {
  const predict = new TreeKernel({ x: training.x, y: training.y }).predictor(xTest);
  return ({ counts, randomSeed }, minSplits) => predict({ counts, randomSeed, minSplits });
}

function mlCartMembers({ training, xTest }: Trial): MemberPredictor {
  return ({ counts, randomSeed }, minSplits) => {
    const rows = Array.from(counts).flatMap((count, row) => Array<number>(count).fill(row));
    const x = rows.map((row) => training.x[row]);
    const y = rows.map((row) => training.y[row]);
    return minSplits.flatMap((minSplit) => {
      const model = mlCartLearner({ minSplit }).fit(x, y, {
        randomSeed,
        responseType: "continuous",
      });
      return Array.from(model.predict(xTest));
    });
  };
}
