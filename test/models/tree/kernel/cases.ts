import fc from "fast-check";
import { treeRouter } from "../../../../src/models/tree/predict.ts";
import { Stream } from "../../../../src/random/stream.ts";

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

/** Small tables with equal values, repeats, weights and limits, in every combination. */
const cases = fc
  .record({
    seed: fc.nat(),
    n: fc.integer({ min: 1, max: 45 }),
    p: fc.integer({ min: 1, max: 7 }),
    xLevels: maybe(fc.integer({ min: 1, max: 9 })),
    yLevels: maybe(fc.integer({ min: 1, max: 4 })),
    nClasses: maybe(fc.constantFrom(1, 2, 3, 40)),
    weighting: fc.constantFrom("none", "none", "whole", "fractional"),
    isResampled: fc.boolean(),
    limits: fc.record({
      minSplit: maybe(fc.integer({ min: 2, max: 8 })),
      minLeaf: maybe(fc.integer({ min: 0, max: 4 })),
      maxDepth: maybe(fc.integer({ min: 0, max: 9 })),
      nRandomFeatures: maybe(fc.integer({ min: 1, max: 4 })),
      criterion: fc.constantFrom("gini", "entropy"),
      gainRatio: fc.boolean(),
    }),
  })
  .map(({ seed, n, p, xLevels, yLevels, nClasses, weighting, isResampled, limits }) => {
    const stream = new Stream(seed);
    const list = (length, draw) => Array.from({ length }, draw) as any[];
    const draw = (levels) => (levels ? stream.integer(levels) : stream.normal());
    const rows = (count) => list(count, () => list(p, () => draw(xLevels)));
    // The first row always has some mass.
    const whole = () => list(n, (_, i) => stream.integer(3) + (i === 0 ? 1 : 0));
    const weights = {
      none: undefined,
      whole: whole(),
      fractional: list(n, () => Math.exp(stream.normal())),
    }[weighting];
    const counts = isResampled ? Int32Array.from(whole()) : undefined;
    return {
      data: { x: rows(n), y: list(n, () => draw(nClasses ?? yLevels)), nClasses, weights },
      options: { ...limits, counts, randomSeed: seed } as any,
      xTest: rows(stream.integer(20)),
    };
  });

export function forAllCases(numRuns, check) {
  fc.assert(fc.property(cases, check), { seed: 1, numRuns });
}

export const predict = (tree, x) => Array.from(treeRouter(x)(tree), (leaf) => tree.value[leaf]);

/** What a predictor adds for one tree. */
export function predictOnce(predictor, nTest, options, minSplits) {
  const sums = new Float64Array(nTest * minSplits.length);
  predictor([options], minSplits, sums);
  return [...sums];
}
