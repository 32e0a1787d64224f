import { ScratchKernel } from "../../common/scratch-kernel.ts";
import type { DistanceTable } from "./lattice.ts";

/** The exports of `assembly/index.ts`. */
interface Exports {
  nearest(weights: number, count: number, stride: number, row: number, found: number): number;
  pull(
    weights: number,
    count: number,
    stride: number,
    row: number,
    rates: number,
    steps: number,
    to: number,
  ): void;
}

let kernel: ScratchKernel<Exports> | undefined;

/**
 * Some of a map's nodes and a block of rows, laid out in the SIMD kernel's memory. In plain
 * TypeScript, training took nearly three times as long. A thread can use only the newest instance.
 */
export class MapKernel {
  /** The learning rate at each lattice distance, for the caller to set. */
  readonly rates: Float64Array;
  readonly #exports: Exports;
  readonly #dimension: number;
  /** The dimension, padded with a zero to whole vectors of two. */
  readonly #width: number;
  readonly #count: number;
  readonly #from: Int32Array;
  readonly #weights: Float64Array;
  readonly #block: Float64Array;
  readonly #found: Float64Array;
  readonly #steps: Int32Array;
  readonly #to: Int32Array;

  /** `distances.to` lists the nodes that `weights` holds; `distances.from` lists all. */
  constructor(weights: Float64Array, distances: DistanceTable, blockSize: number) {
    const { steps, from, to, diameter } = distances;
    this.#count = to.length;
    this.#from = from;
    this.#dimension = weights.length / to.length;
    this.#width = 2 * Math.ceil(this.#dimension / 2);
    const paddedCount = 4 * Math.ceil(to.length / 4);
    const lengths = [paddedCount * this.#width, blockSize * this.#width, diameter + 1, 1];
    const floatBytes = 8 * lengths.reduce((a, b) => a + b);
    kernel ??= new ScratchKernel(new URL("./assembly/", import.meta.url));
    this.#exports = kernel.exports;
    const memory = kernel.room(floatBytes + steps.byteLength + to.byteLength);

    let used = 0;
    [this.#weights, this.#block, this.rates, this.#found] = lengths.map((length) => {
      used += 8 * length;
      return new Float64Array(memory, used - 8 * length, length).fill(0);
    });
    this.#steps = new Int32Array(memory, used, steps.length);
    this.#to = new Int32Array(memory, used + steps.byteLength, to.length);
    this.#steps.set(steps);
    this.#to.set(to);
    for (let node = 0; node < to.length; node++) this.#copyRow(weights, node, this.#weights, node);
    // The nodes that fill up the last four are never the nearest.
    this.#weights.fill(Infinity, to.length * this.#width);
  }

  /** The squared distance that the last `nearest` found. */
  get squaredDistance(): number {
    return this.#found[0];
  }

  /** Puts row number `row` of `cells` in a slot of the block, and finds its nearest node. */
  nearest(slot: number, cells: Float64Array, row: number): number {
    this.#copyRow(cells, row, this.#block, slot);
    const stride = 8 * this.#width;
    const address = this.#block.byteOffset + slot * stride;
    return this.#exports.nearest(0, this.#count, stride, address, this.#found.byteOffset);
  }

  /** Moves the nodes towards the row in a slot, at the rates for their distances from `winner`. */
  pull(slot: number, winner: number): void {
    const stride = 8 * this.#width;
    const row = this.#block.byteOffset + slot * stride;
    const steps = this.#steps.byteOffset + 4 * this.#from[winner];
    const rates = this.rates.byteOffset;
    this.#exports.pull(0, this.#count, stride, row, rates, steps, this.#to.byteOffset);
  }

  /** A copy of each node's weights. */
  weights(): Float64Array[] {
    return Array.from({ length: this.#count }, (_, node) =>
      this.#weights.slice(node * this.#width, node * this.#width + this.#dimension),
    );
  }

  #copyRow(cells: Float64Array, row: number, into: Float64Array, slot: number): void {
    const dimension = this.#dimension;
    const [source, target] = [row * dimension, slot * this.#width];
    for (let j = 0; j < dimension; j++) into[target + j] = cells[source + j];
  }
}
