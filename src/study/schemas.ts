/** Pieces that the studies' settings share, with their limits. */
import * as z from "zod";

const MOST_GRID_POINTS = 1000;

export const repetitions = z.int().min(1).max(1_000_000).describe("Monte Carlo repetitions.");
export const members = z.int().min(1).max(100_000).describe("Members per ensemble.");
export const minSplit = z.int().min(2).max(1_000_000);
export const gridPoints = z.int().min(2).max(MOST_GRID_POINTS);
export const ratio = z.number().gt(0).max(1);
export const testShare = z
  .number()
  .gt(0)
  .lt(1)
  .describe("The share of rows set aside in each repetition.");
export const testAndTrainingRows = z
  .tuple([z.int().min(1).max(100_000), z.int().min(1).max(1_000_000)])
  .describe("Rows in the test sample, and in each training sample.");

/** A check that one setting is below another, or with `orEqual` not above it. */
export function ordered<Low extends string, High extends string>(
  low: Low,
  high: High,
  { orEqual = false } = {},
): (settings: Record<Low | High, number>, context: z.RefinementCtx) => void {
  return (settings, context) => {
    if (settings[low] < settings[high] || (orEqual && settings[low] === settings[high])) return;
    const relation = orEqual ? "at least" : "greater than";
    context.addIssue({
      code: "custom",
      path: [high],
      message: `must be ${relation} ${low} (${settings[low]})`,
    });
  };
}

/** A check that the range from `low` to `high` by `step` is in order and not too fine. */
export function steppedRange<Key extends string>(
  low: Key,
  high: Key,
  step: Key,
): (settings: Record<Key, number>, context: z.RefinementCtx) => void {
  return (settings, context) => {
    ordered(low, high, { orEqual: true })(settings, context);
    const least = Math.ceil((settings[high] - settings[low]) / (MOST_GRID_POINTS - 1));
    if (settings[step] >= least) return;
    const message = `must be at least ${least}, to keep the range to ${MOST_GRID_POINTS} points`;
    context.addIssue({ code: "custom", path: [step], message });
  };
}
