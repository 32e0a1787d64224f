import type { Vector } from "../../common/rows.ts";

/** How a value at each test point varies over repetitions. Plain data, so that it can be stored. */
export interface Spread {
  count: number;
  /** By test point. */
  readonly means: Float64Array;
  /** Squared deviations from those means, summed over repetitions and test points. */
  squares: number;
}

export function emptySpread(nTest: number): Spread {
  return { count: 0, means: new Float64Array(nTest), squares: 0 };
}

/** Adds one repetition. */
export function observe(spread: Spread, values: Vector): void {
  absorb(spread, { count: 1, means: values, squares: 0 });
}

/** Adds other repetitions, by the pairwise update of Chan, Golub and LeVeque. */
export function absorb(
  spread: Spread,
  other: { count: number; means: Vector; squares: number },
): void {
  const share = other.count / (spread.count + other.count);
  let gaps = 0;
  for (let i = 0; i < spread.means.length; i++) {
    const gap = other.means[i] - spread.means[i];
    spread.means[i] += gap * share;
    gaps += gap * gap;
  }
  spread.squares += other.squares + gaps * spread.count * share;
  spread.count += other.count;
}

/** The variance over repetitions (divisor R), averaged over the test points. */
export function meanVariance({ count, means, squares }: Spread): number {
  return squares / count / means.length;
}
