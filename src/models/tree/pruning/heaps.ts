export const EMPTY = -1;

/**
 * Skew heaps of a tree's nodes, with the largest key on top. A heap goes by its top node, and any
 * node that is in no heap is a heap of one. Unlike binary heaps, two of them merge cheaply.
 */
export class NodeHeaps {
  readonly #keys: Float64Array;
  readonly #left: Int32Array;
  readonly #right: Int32Array;

  constructor(keys: Float64Array) {
    this.#keys = keys;
    this.#left = new Int32Array(keys.length).fill(EMPTY);
    this.#right = new Int32Array(keys.length).fill(EMPTY);
  }

  merge(heap: number, other: number): number {
    let top = EMPTY;
    let last = EMPTY;
    while (heap !== EMPTY || other !== EMPTY) {
      if (heap === EMPTY || (other !== EMPTY && this.#keys[other] > this.#keys[heap])) {
        [heap, other] = [other, heap];
      }
      if (last === EMPTY) top = heap;
      else this.#left[last] = heap;
      if (other === EMPTY) break;
      last = heap;
      heap = this.#right[last];
      this.#right[last] = this.#left[last];
    }
    return top;
  }

  withoutTop(heap: number): number {
    return this.merge(this.#left[heap], this.#right[heap]);
  }
}
