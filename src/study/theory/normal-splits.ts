/** A stump subagged with fraction a, whose split point is taken to be normal and converge as n^−γ. */
import * as z from "zod";
import { validate } from "../../common/validate.ts";
import { linspace } from "../grid.ts";
import type { NormalSplitsResult } from "../results.ts";
import { gridPoints, ordered, ratio } from "../schemas.ts";
import { normalCdf as Φ } from "./normal.ts";
import { asymptoticError } from "./toy-example.ts";

const rate = z.number().gt(0).max(1);

export const normalSplitsSchema = z
  .strictObject({
    cGridpoints: gridPoints.default(100).describe("Points on the grid of c."),
    cMin: z.number().default(0),
    cMax: z.number().default(5),
    fractions: z
      .array(ratio)
      .min(1)
      .max(12)
      .refine((list) => new Set(list).size === list.length, "must not repeat a value")
      .default([1, 2 / 3, 1 / 2, 1 / 10])
      .describe("The subsampling fractions."),
    gamma: rate.default(0.5).describe("The split point converges at the rate n to the −gamma."),
  })
  .superRefine(ordered("cMin", "cMax"));

const argumentsSchema = z.object({ a: ratio, gamma: rate });

/** The squared bias (G − Φ(c))², where G = Φ(c·a^γ). */
export function biasNormalSplits(c: number, a: number, gamma: number): number {
  validate(argumentsSchema, { a, gamma }, "biasNormalSplits");
  return (Φ(c * a ** gamma) - Φ(c)) ** 2;
}

/** The upper bound a·G(1 − G) on the variance, where G = Φ(c·a^γ). */
export function varianceNormalSplits(c: number, a: number, gamma: number): number {
  validate(argumentsSchema, { a, gamma }, "varianceNormalSplits");
  return a * Φ(c * a ** gamma) * Φ(-c * a ** gamma);
}

/** Squared bias and the bounds on variance and MSE, for each fraction over a grid of c. */
export function calculateNormalSplits(
  settings: z.input<typeof normalSplitsSchema> = {},
): NormalSplitsResult {
  const { cMin, cMax, cGridpoints, fractions, gamma } = validate(
    normalSplitsSchema,
    settings,
    "calculateNormalSplits",
  );
  const points = fractions.flatMap((a) =>
    linspace(cMin, cMax, cGridpoints).map((c) => ({
      c,
      fraction: a,
      ...asymptoticError(biasNormalSplits(c, a, gamma), varianceNormalSplits(c, a, gamma)),
    })),
  );
  return { points };
}
