import { Stream } from "./stream.ts";

/** How the members of an ensemble draw their rows. */
export interface Resampling {
  /** A member draws ceil(n · ratio) of the n rows. */
  readonly ratio: number;
  /** With replacement (bagging) or without (subagging). */
  readonly bootstrap: boolean;
}

/** All that is random about one member of an ensemble. */
export interface MemberDraw {
  /** How often each training row was drawn. */
  readonly counts: Int32Array;
  /** Drives the member's own choices, such as tie-breaks. */
  readonly randomSeed: number;
}

/** ceil(n · ratio), proof against rounding: 100 × 0.07 gives 7, not 8. */
export function shareOfRows(n: number, ratio: number): number {
  return Math.ceil(n * ratio * (1 - 4 * Number.EPSILON));
}

/**
 * The draw of member number `member`. It depends on no other member, so a small ensemble is the
 * start of a larger one, and members can be fitted in any order or on any thread.
 */
export function drawMember(
  seed: number,
  member: number,
  n: number,
  { ratio, bootstrap }: Resampling,
): MemberDraw {
  const stream = new Stream(seed, "member", member);
  const randomSeed = stream.seed();
  const size = shareOfRows(n, ratio);
  const counts = new Int32Array(n);
  if (bootstrap) {
    for (let i = 0; i < size; i++) counts[stream.integer(n)]++;
  } else {
    // Floyd's algorithm: a uniform subset from `size` draws.
    for (let last = n - size; last < n; last++) {
      const row = stream.integer(last + 1);
      counts[counts[row] === 0 ? row : last] = 1;
    }
  }
  return { counts, randomSeed };
}

/** Ratio 1 without replacement resamples nothing: it is the single model, which is member 0. */
export function isSingleModel({ ratio, bootstrap }: Resampling): boolean {
  return ratio === 1 && !bootstrap;
}
