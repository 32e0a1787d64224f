import * as z from "zod";
import type { Learner } from "../../models/learner.ts";
import { predictBagged } from "../bagged.ts";
import type { LearnersResult } from "../results.ts";
import { members, repetitions, testAndTrainingRows } from "../schemas.ts";
import { reshape, type Study } from "../study.ts";
import { BAGGING, SINGLE } from "../trial.ts";
import { decompositionStudy, type DecompositionPart, type Simulation } from "./decomposition.ts";

export const learnersSchema = z.strictObject({
  nRepeat: repetitions.default(20),
  nTestTrain: testAndTrainingRows.default([500, 200]),
  bIterations: members.default(20),
  neighbours: z.int().min(1).max(1000).default(5).describe("k of the nearest-neighbour learner."),
  hiddenUnits: z
    .int()
    .min(1)
    .max(100)
    .default(4)
    .describe("The size of the network's hidden layer."),
  mapSize: z.int().min(1).max(50).default(6).describe("Rows and columns of the Kohonen map."),
});

/** A row of the comparison: `name` for templates, `label` for readers. */
export interface NamedLearner {
  readonly name: string;
  readonly label: string;
  readonly learner: Learner;
}

/** Each learner by itself and bagged, on the same samples. */
export function learnersStudy(
  options: Simulation & { readonly bIterations: number },
  learners: readonly NamedLearner[],
): Study<DecompositionPart, LearnersResult> {
  const study = decompositionStudy(options, {
    count: 2 * learners.length,
    predict: (trial) =>
      learners.flatMap(({ learner }) =>
        [SINGLE, BAGGING].map((scheme) =>
          predictBagged(trial, learner, scheme, options.bIterations),
        ),
      ),
    baseline: (method) => method - (method % 2),
  });
  return reshape(study, (methods) => ({
    learners: learners.map(({ name, label }, i) => {
      const [single, bagged] = methods.slice(2 * i);
      return {
        name,
        label,
        single: single.decomposition,
        bagged: bagged.decomposition,
        ...bagged.gain,
      };
    }),
  }));
}
