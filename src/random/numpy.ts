import { normalPair, type Sampler } from "./stream.ts";

const STATE_WORDS = 624;
const MIDDLE_WORD = 397;

/** Draws what NumPy's legacy `RandomState(seed)`, a Mersenne Twister, draws. */
export class NumpySampler implements Sampler {
  readonly #state = new Uint32Array(STATE_WORDS);
  #next = 0;
  #spareNormal: number | undefined;

  /** `seed` is a whole number from 0 to 2³² − 1. */
  constructor(seed: number) {
    this.#state[0] = seed;
    for (let i = 1; i < STATE_WORDS; i++) {
      const previous = this.#state[i - 1];
      this.#state[i] = Math.imul(1812433253, previous ^ (previous >>> 30)) + i;
    }
  }

  uniform(): number {
    return ((this.#word() >>> 5) * 2 ** 26 + (this.#word() >>> 6)) / 2 ** 53;
  }

  /** As `randint` and `shuffle` do: mask off the spare bits, and redraw what is too large. */
  integer(count: number): number {
    if (count === 1) return 0;
    const mask = -1 >>> Math.clz32(count - 1);
    for (;;) {
      const value = (this.#word() & mask) >>> 0;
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

  /** Twists one word of the state as it is needed, then tempers it. */
  #word(): number {
    const state = this.#state;
    const i = this.#next;
    this.#next = (i + 1) % STATE_WORDS;
    const joined = (state[i] & 0x80000000) | (state[this.#next] & 0x7fffffff);
    let word =
      state[(i + MIDDLE_WORD) % STATE_WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[i] = word;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
}
