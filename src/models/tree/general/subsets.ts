import type { Scorer } from "./scorer.ts";
import { AMOUNTS, MASS } from "./sums.ts";

/** With three classes or more, up to this many levels are split in every possible way. */
const MOST_LEVELS_TO_ENUMERATE = 10;
const POWER_ITERATIONS = 30;

/**
 * Offers the scorer ways to divide levels in two. `table` holds sums by level. Returns the child,
 * 0 or 1, of each of `levels` if one of those ways has taken the lead.
 */
export function searchSubsets(
  scorer: Scorer,
  table: Float64Array,
  levels: readonly number[],
): number[] | undefined {
  const { known } = scorer;
  const width = known.length;
  let nClasses = 0;
  let lastSlot = AMOUNTS;
  for (let slot = AMOUNTS; slot < width; slot++) {
    if (known[slot] <= 0) continue;
    nClasses++;
    lastSlot = slot;
  }
  if (levels.length === 2 || (nClasses > 2 && levels.length <= MOST_LEVELS_TO_ENUMERATE)) {
    return enumerate(scorer, table, levels);
  }
  // For a mean or for two classes, the best subset is a stretch of this order (Fisher, 1958).
  const order = ascendingOrder(
    nClasses > 2
      ? principalScores(table, levels, known)
      : levels.map((level) => table[level * width + lastSlot] / table[level * width + MASS]),
  );
  let nFirst = 0;
  for (let i = 1; i < order.length; i++) {
    moveLevel(scorer.left, table, levels[order[i - 1]], 1);
    if (scorer.offerLeft()) nFirst = i;
  }
  if (nFirst === 0) return undefined;
  const children = levels.map(() => 0);
  for (let i = nFirst; i < order.length; i++) children[order[i]] = 1;
  return children;
}

/** Adds a level's sums to `left` (sign 1), or takes them out again (sign −1). */
export function moveLevel(
  left: Float64Array,
  table: Float64Array,
  level: number,
  sign: number,
): void {
  const at = level * left.length;
  for (let slot = 0; slot < left.length; slot++) left[slot] += sign * table[at + slot];
}

/** The places of the keys, smallest first. Most nodes have few, and `sort` is slow to start. */
function ascendingOrder(keys: readonly number[]): number[] {
  const order = keys.map((_, i) => i);
  if (keys.length > 32) return order.sort((a, b) => keys[a] - keys[b]);
  for (let i = 1; i < keys.length; i++) {
    let place = i;
    for (; place > 0 && keys[order[place - 1]] > keys[i]; place--) order[place] = order[place - 1];
    order[place] = i;
  }
  return order;
}

/** Subsets in Gray-code order, in which each differs from the last by one level. */
function enumerate(
  scorer: Scorer,
  table: Float64Array,
  levels: readonly number[],
): number[] | undefined {
  let subset = 0;
  let best = 0;
  for (let step = 1; step < 1 << (levels.length - 1); step++) {
    const bit = step & -step;
    subset ^= bit;
    moveLevel(scorer.left, table, levels[31 - Math.clz32(bit)], subset & bit ? 1 : -1);
    if (scorer.offerLeft()) best = subset;
  }
  return best === 0 ? undefined : levels.map((_, i) => (best & (1 << i) ? 0 : 1));
}

/**
 * Each level's score on the first principal component of the class shares, with levels weighted
 * by mass (Coppersmith, Hong and Hosking, 1999). An order needs no great precision, so a few
 * power iterations do, and they never form the classes × classes matrix.
 */
function principalScores(
  table: Float64Array,
  levels: readonly number[],
  known: Float64Array,
): number[] {
  const width = known.length;
  const masses = levels.map((level) => table[level * width + MASS]);
  const deviations = masses.map((mass, i) => {
    const deviation = [];
    for (let slot = AMOUNTS; slot < width; slot++) {
      deviation.push(table[levels[i] * width + slot] / mass - known[slot] / known[MASS]);
    }
    return deviation;
  });
  const spreads = deviations.map((deviation, i) => masses[i] * dot(deviation, deviation));
  let axis = deviations[spreads.indexOf(spreads.reduce((a, b) => Math.max(a, b)))];
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const next = axis.map(() => 0);
    for (let i = 0; i < deviations.length; i++) {
      const pull = masses[i] * dot(deviations[i], axis);
      for (let k = 0; k < next.length; k++) next[k] += pull * deviations[i][k];
    }
    const length = Math.sqrt(dot(next, next));
    if (length === 0) break;
    axis = next.map((component) => component / length);
  }
  return deviations.map((deviation) => dot(deviation, axis));
}

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}
