/** The indicator 1[Ȳ ≤ x] at x = μ + cσ/√n as n grows, judged against its limiting mean Φ(c). */
import * as z from "zod";
import { validate } from "../../common/validate.ts";
import { linspace } from "../grid.ts";
import type { AsymptoticError, ToyExampleResult } from "../results.ts";
import { gridPoints, ordered } from "../schemas.ts";
import { normalCdf as Φ, normalExpectation } from "./normal.ts";

export const toyExampleSchema = z
  .strictObject({
    cGridpoints: gridPoints.default(100).describe("Points on the grid of c."),
    cMin: z.number().default(-5),
    cMax: z.number().default(5),
  })
  .superRefine(ordered("cMin", "cMax"));

/** Φ∗φ(c), the limiting mean of the bagged predictor. */
export function convolutionCdfDf(c: number): number {
  return Φ(c / Math.SQRT2);
}

/** Φ²∗φ(c), the limiting second moment of the bagged predictor. */
export function convolutionCdfSquaredDf(c: number): number {
  return normalExpectation((z) => Φ(c - z) ** 2);
}

/** The squared bias of the bagged predictor. */
export function calculateBiasBagged(c: number): number {
  return (convolutionCdfDf(c) - Φ(c)) ** 2;
}

/** The variance of the bagged predictor. */
export function calculateVarBagged(c: number): number {
  // It is even in c, and on the left both terms are small, so that no digits cancel.
  const left = -Math.abs(c);
  return convolutionCdfSquaredDf(left) - convolutionCdfDf(left) ** 2;
}

/** The variance of the unbagged predictor, Φ(c)(1 − Φ(c)). */
export function calculateVarUnbagged(c: number): number {
  return Φ(c) * Φ(-c);
}

/** Squared bias, variance and MSE of both predictors over a grid of c. */
export function calculateToyExample(
  settings: z.input<typeof toyExampleSchema> = {},
): ToyExampleResult {
  const { cMin, cMax, cGridpoints } = validate(toyExampleSchema, settings, "calculateToyExample");
  const points = linspace(cMin, cMax, cGridpoints).map((c) => ({
    c,
    bagged: asymptoticError(calculateBiasBagged(c), calculateVarBagged(c)),
    unbagged: asymptoticError(0, calculateVarUnbagged(c)),
  }));
  return { points };
}

export function asymptoticError(biasSquared: number, variance: number): AsymptoticError {
  return { biasSquared, variance, mse: biasSquared + variance };
}
