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
  resampling: Resampling,
): MemberDraw {
  return drawFrom(memberStream(seed, member), n, resampling);
}

/** `drawMember` for a study that draws the same members under many schemes. */
export function memberDrawer(
  seed: number,
  n: number,
): (member: number, resampling: Resampling) => MemberDraw {
  const streams: Stream[] = [];
  return (member, resampling) =>
    drawFrom((streams[member] ??= memberStream(seed, member)).rewind(), n, resampling);
}

function memberStream(seed: number, member: number): Stream {
  return new Stream(seed, "member", member);
}

function drawFrom(stream: Stream, n: number, { ratio, bootstrap }: Resampling): MemberDraw {
  const randomSeed = stream.seed();
  const draw = bootstrap ? withReplacement : withoutReplacement;
  return { counts: draw(stream, n, shareOfRows(n, ratio)), randomSeed };
}

function withReplacement(stream: Stream, n: number, size: number): Int32Array {
  const rows = stream.fillIntegers(scratch(size), n);
  const counts = new Int32Array(n);
  for (let i = 0; i < size; i++) counts[rows[i]]++;
  return counts;
}

/** Floyd's algorithm for a uniform subset. It marks the rows taken or those left, if fewer. */
function withoutReplacement(stream: Stream, n: number, size: number): Int32Array {
  const [mark, nMarked] = 2 * size <= n ? [1, size] : [0, n - size];
  const rows = stream.fillIntegers(scratch(nMarked), n - nMarked + 1, 1);
  const counts = new Int32Array(n).fill(1 - mark);
  for (let i = 0, last = n - nMarked; last < n; i++, last++) {
    // A row that is marked already passes its mark to `last`. Written so, it needs no branch.
    counts[last] = counts[rows[i]];
    counts[rows[i]] = mark;
  }
  return counts;
}

let scratchSpace = new ArrayBuffer(0);

/** Valid until the next call. Allocating takes as long as drawing 200 rows. */
function scratch(length: number): Int32Array {
  if (scratchSpace.byteLength < 4 * length) scratchSpace = new ArrayBuffer(4 * length);
  return new Int32Array(scratchSpace, 0, length);
}

/** Ratio 1 without replacement resamples nothing: it is the single model, which is member 0. */
export function isSingleModel({ ratio, bootstrap }: Resampling): boolean {
  return ratio === 1 && !bootstrap;
}
