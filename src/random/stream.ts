import { randomInt } from "node:crypto";
import seedrandom from "seedrandom";

/** What the data generating processes need of a random stream. */
export interface Sampler {
  /** Uniform on [0, 1), with 53 random bits. */
  uniform(): number;
  /** Uniform on 0, 1, …, `count` − 1. */
  integer(count: number): number;
  /** Standard normal. */
  normal(): number;
}

/** What a stream is for, such as `"training", 17`. */
export type StreamKey = readonly (string | number)[];

const TWO_TO_32 = 2 ** 32;

/**
 * A seedrandom stream that depends on its seed and key alone, never on the order in which work
 * happens. Alea hashes the whole key, so nearby seeds and keys give unrelated streams.
 */
export class Stream implements Sampler {
  readonly #alea: seedrandom.PRNG;
  #spareNormal: number | undefined;

  constructor(seed: number, ...key: StreamKey) {
    this.#alea = seedrandom.alea(JSON.stringify([seed, ...key]));
  }

  uniform(): number {
    return this.#alea.double();
  }

  integer(count: number): number {
    // Each value owns `width` of the 2³² outcomes. Redrawing on the rest keeps them equally likely.
    const width = Math.floor(TWO_TO_32 / count);
    for (;;) {
      const value = Math.floor((this.#alea() * TWO_TO_32) / width);
      if (value < count) return value;
    }
  }

  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = undefined;
    if (spare !== undefined) return spare;
    const [first, second] = normalPair(this);
    this.#spareNormal = second;
    return first;
  }

  /** A seed for another stream or model: a whole number below 2⁵³. */
  seed(): number {
    return this.uniform() * 2 ** 53;
  }
}

/** Two independent standard normals by Marsaglia's polar method, in the order NumPy uses them. */
export function normalPair(sampler: Pick<Sampler, "uniform">): [number, number] {
  for (;;) {
    const u = 2 * sampler.uniform() - 1;
    const v = 2 * sampler.uniform() - 1;
    const squaredRadius = u * u + v * v;
    if (squaredRadius >= 1 || squaredRadius === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(squaredRadius)) / squaredRadius);
    return [scale * v, scale * u];
  }
}

/** 0, 1, …, n − 1 in random order (Fisher–Yates from the end, as NumPy shuffles). */
export function permutation(sampler: Sampler, n: number): Int32Array {
  const order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  for (let i = n - 1; i > 0; i--) {
    const j = sampler.integer(i + 1);
    const moved = order[i];
    order[i] = order[j];
    order[j] = moved;
  }
  return order;
}

/** A seed from the operating system, for when the user gives none. */
export function freshSeed(): number {
  return randomInt(TWO_TO_32);
}
