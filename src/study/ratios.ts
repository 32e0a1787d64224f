import * as z from "zod";
import { linspace } from "./grid.ts";
import { gridPoints, ordered, ratio } from "./schemas.ts";

export const subaggingSchema = z
  .strictObject({
    nRatios: gridPoints
      .default(30)
      .describe("Evenly spaced subsampling ratios, both ends included."),
    minRatio: ratio.default(0.1),
    maxRatio: ratio.default(1),
  })
  .superRefine(ordered("minRatio", "maxRatio"));

export type SubaggingSettings = z.output<typeof subaggingSchema>;

export function ratiosOf({ minRatio, maxRatio, nRatios }: SubaggingSettings): number[] {
  return linspace(minRatio, maxRatio, nRatios);
}
