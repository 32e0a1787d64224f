import type { Vector } from "../../common/rows.ts";

/** Finds the node nearest to a row, among nodes whose weights lie end to end in one array. */
export class NearestNode {
  /** The squared distance that the last `find` found. */
  squaredDistance = Infinity;
  readonly #weights: Float64Array;
  readonly #dimension: number;

  constructor(weights: Float64Array, dimension: number) {
    this.#weights = weights;
    this.#dimension = dimension;
  }

  /** The number of the node nearest to the row that starts at `cells[at]`; the first, in a tie. */
  find(cells: Vector, at = 0): number {
    const weights = this.#weights;
    const dimension = this.#dimension;
    const last = weights.length / dimension - 1;
    let nearest = 0;
    let least = Infinity;
    // Four nodes at a time, since a single sum waits on its own additions. Past the end, the last
    // node stands in, and cannot beat itself.
    for (let node = 0; node <= last; node += 4) {
      const a = node * dimension;
      const b = Math.min(node + 1, last) * dimension;
      const c = Math.min(node + 2, last) * dimension;
      const d = Math.min(node + 3, last) * dimension;
      let sumA = 0;
      let sumB = 0;
      let sumC = 0;
      let sumD = 0;
      for (let j = 0; j < dimension; j++) {
        const value = cells[at + j];
        sumA += (value - weights[a + j]) ** 2;
        sumB += (value - weights[b + j]) ** 2;
        sumC += (value - weights[c + j]) ** 2;
        sumD += (value - weights[d + j]) ** 2;
      }
      if (sumA < least || sumB < least || sumC < least || sumD < least) {
        least = Math.min(sumA, sumB, sumC, sumD);
        nearest = node + (sumA === least ? 0 : sumB === least ? 1 : sumC === least ? 2 : 3);
      }
    }
    this.squaredDistance = least;
    return nearest;
  }
}
