import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import type { Vector } from "../../common/rows.ts";
import {
  fittingSeed,
  perRepetition,
  seedSchema,
  type GeneratorName,
} from "../../random/generator.ts";
import { shareOfRows } from "../../random/resample.ts";
import { permutation, type Sampler } from "../../random/stream.ts";
import { meanLoss, summariseLosses, type LossSummary } from "../losses.ts";
import { testShare } from "../schemas.ts";
import { eachRepetition, type Study } from "../study.ts";
import { selectRows, type Data, type Trial } from "../trial.ts";

export const holdOutSchema = z.strictObject({
  ratioTest: testShare.default(0.1),
  randomSeedSplit: seedSchema.default(42124).describe("The seed of the splits."),
  randomSeedFit: seedSchema.default(83332).describe("The seed of the resamples and tie-breaks."),
});

export type HoldOutSettings = z.output<typeof holdOutSchema>;

/** Where a study's splits and fits get their randomness. */
export type HoldOutSeeds = Omit<HoldOutSettings, "ratioTest"> & {
  readonly generator: GeneratorName;
};

export interface Split {
  readonly training: Data;
  readonly test: Data;
}

/** By repetition, then method. */
export type HoldOutPart = number[][];

/** ceil(n · ratioTest), which must leave a row to fit on. */
export function testRowCount(n: number, ratioTest: number): number {
  const nTest = shareOfRows(n, ratioTest);
  if (nTest < n) return nTest;
  throw new InputError(
    `ratioTest ${ratioTest} sets aside all ${n} rows, which leaves none to fit on. Lower it, or use a larger table.`,
  );
}

/** Shuffles the rows, and sets the first of them aside for testing. */
export function randomSplit(data: Data, ratioTest: number, sampler: Sampler): Split {
  const nTest = testRowCount(data.x.length, ratioTest);
  const order = permutation(sampler, data.x.length);
  return {
    test: selectRows(data, order.subarray(0, nTest)),
    training: selectRows(data, order.subarray(nTest)),
  };
}

/**
 * Repeated hold-out: each repetition draws a split, and `measure` gives every method's loss on it.
 * `score` turns test predictions into a loss. Gains are over the first method.
 */
export function holdOutStudy(
  { generator, randomSeedSplit, randomSeedFit }: HoldOutSeeds,
  drawSplit: (sampler: Sampler) => Split,
  measure: (trial: Trial, score: (predicted: Vector) => number) => number[],
): Study<HoldOutPart, LossSummary[]> {
  return {
    runBlock(block) {
      const splitOf = perRepetition(generator, randomSeedSplit, "split", drawSplit);
      return eachRepetition(block, (repetition) => {
        const { training, test } = splitOf(repetition);
        const trial = {
          training,
          xTest: test.x,
          randomSeed: fittingSeed(randomSeedFit, repetition),
        };
        return measure(trial, (predicted) =>
          meanLoss(predicted, test.y, test.responseType ?? "continuous"),
        );
      });
    },
    merge: summariseLosses,
  };
}
