import * as z from "zod";
import { fitForest } from "../bagged.ts";
import { asSquaredError } from "../losses.ts";
import type { ForestResult } from "../results.ts";
import { members, repetitions } from "../schemas.ts";
import { reshape, type Study } from "../study.ts";
import type { Data } from "../trial.ts";
import { holdOutStudy, randomSplit, type HoldOutPart, type HoldOutSeeds } from "./hold-out.ts";

export const forestsSchema = z.strictObject({
  nRepeat: repetitions.default(50),
  nTrees: members.min(10).default(100),
  randomFeatures: z
    .array(z.int().min(1))
    .max(100)
    .default([1, 2, 3, 6, 9])
    .describe("Columns tried at each node. The default (p/3) and all columns are always added."),
});

/** Regression forests by the number of columns tried, judged on held-out rows and out of bag. */
export function forestStudy(
  data: Data,
  options: HoldOutSeeds & { ratioTest: number } & Omit<z.output<typeof forestsSchema>, "nRepeat">,
): Study<HoldOutPart, ForestResult> {
  const p = data.x[0].length;
  const defaultRandomFeatures = Math.max(1, Math.floor(p / 3));
  const counts = [...new Set([...options.randomFeatures, defaultRandomFeatures, p])]
    .filter((count) => count <= p)
    .sort((a, b) => a - b);
  const study = holdOutStudy(
    options,
    (sampler) => randomSplit(data, options.ratioTest, sampler),
    (trial, score) =>
      counts.flatMap((nRandomFeatures) => {
        const forest = fitForest(trial, { nTrees: options.nTrees, nRandomFeatures });
        return [score(forest.predict(trial.xTest)), forest.outOfBag.error];
      }),
  );
  return reshape(study, (losses) => ({
    points: counts.map((nRandomFeatures, i) => ({
      nRandomFeatures,
      holdOut: asSquaredError(losses[2 * i]),
      outOfBag: asSquaredError(losses[2 * i + 1]),
    })),
    defaultRandomFeatures,
  }));
}
