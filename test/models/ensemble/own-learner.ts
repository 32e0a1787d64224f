import { isMainThread } from "node:worker_threads";
import type { Learner } from "../../../src/models/learner.ts";

const constant = (saved: { value: number; isMainThread: boolean }) => ({
  predict: (x: readonly unknown[]) => x.map(() => saved.value),
  toJSON: () => saved,
});

/** A user's own learner: the mean response, plus a shift and a trace of the member's seed. */
export default function shiftedMean({ shift }: { shift: number }): Learner {
  return {
    fit(_x, y, { randomSeed }) {
      if (shift < 0) throw new RangeError("no negative shifts");
      const mean = Array.from(y).reduce((a, b) => a + b) / y.length;
      return constant({ value: mean + shift + randomSeed / 2 ** 60, isMainThread });
    },
    fromJSON: (saved) => constant(saved as Parameters<typeof constant>[0]),
    source: { module: import.meta.url, options: { shift } },
  };
}
