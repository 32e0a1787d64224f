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
  const draw = bootstrap ? withReplacement : withoutReplacement;
  return { counts: draw(stream, n, shareOfRows(n, ratio)), randomSeed };
}

function withReplacement(stream: Stream, n: number, size: number): Int32Array {
  const counts = new Int32Array(n);
  for (let i = 0; i < size; i++) counts[stream.integer(n)]++;
  return counts;
}

/** Floyd's algorithm for a uniform subset. It marks the rows taken or those left, if fewer. */
function withoutReplacement(stream: Stream, n: number, size: number): Int32Array {
  const [mark, nMarked] = 2 * size <= n ? [1, size] : [0, n - size];
  const counts = new Int32Array(n).fill(1 - mark);
  for (let last = n - nMarked; last < n; last++) {
    const row = stream.integer(last + 1);
    // A row that is marked already passes its mark to `last`. Written so, it needs no branch.
    counts[last] = counts[row];
    counts[row] = mark;
  }
  return counts;
}

/** Ratio 1 without replacement resamples nothing: it is the single model, which is member 0. */
export function isSingleModel({ ratio, bootstrap }: Resampling): boolean {
  return ratio === 1 && !bootstrap;
}
