import * as z from "zod";
import { generatorSchema, seedSchema } from "../random/generator.ts";
import { members, minSplit, repetitions, testAndTrainingRows } from "./schemas.ts";

/** What the simulations and the real-data study share. */
export const generalSchema = z.strictObject({
  nRepeat: repetitions.default(100),
  nTestTrain: testAndTrainingRows.default([500, 500]),
  noise: z
    .number()
    .gt(0)
    .max(1e100)
    .default(1)
    .describe("The standard deviation of the error term."),
  bIterations: members.default(50),
  minSplitTree: minSplit
    .default(2)
    .describe("A node is split if it has this many rows, counting repeats."),
  randomSeeds: z
    .tuple([seedSchema, seedSchema, seedSchema, seedSchema])
    .refine((seeds) => new Set(seeds).size === 4, "must be four different seeds")
    .default([3003, 2017, 1304, 2206])
    .describe(
      "The seeds of the test noise, the fitting, the training samples and the test sample.",
    ),
  generator: generatorSchema,
  learner: z
    .enum(["cart", "ml-cart"])
    .default("cart")
    .describe(
      'Whose trees are grown. "ml-cart" is about a thousand times slower, and is for cross-checks.',
    ),
});

export type GeneralSettings = z.output<typeof generalSchema>;
