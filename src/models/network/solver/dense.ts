import { ScratchKernel } from "../../../common/scratch-kernel.ts";

/** The exports of `assembly/index.ts`. */
interface Exports {
  addGram(rows: number, count: number, width: number, gram: number): void;
  factorise(matrix: number, size: number, width: number): number;
}

/** Rows that are multiplied at a time, so that they stay in the processor's cache. */
const TILE_ROWS = 64;

let kernel: ScratchKernel<Exports> | undefined;

/**
 * The length of a row of [J r], the Jacobian with the residuals beside it, for `size` unknowns.
 * It is padded with zeros to the kernel's blocks of four, and is also the width of the Gram matrix.
 */
export function paddedWidth(size: number): number {
  return 4 * Math.ceil((size + 1) / 4);
}

/** Adds AᵀA to the lower triangle of `gram`, where A has `width` columns and the given cells. */
export function addGram(cells: Float64Array, width: number, gram: Float64Array): void {
  const tile = TILE_ROWS * width;
  const [wasm, memory] = scratch(gram.length + tile);
  memory.set(gram);
  for (let first = 0; first < cells.length; first += tile) {
    const rows = cells.subarray(first, first + tile);
    memory.set(rows, gram.length);
    wasm.addGram(8 * gram.length, rows.length / width, width, 0);
  }
  gram.set(memory.subarray(0, gram.length));
}

/** The Cholesky factor L of a matrix, in the kernel's memory: valid until the kernel's next use. */
export class Cholesky {
  readonly #lower: Float64Array;
  readonly #width: number;

  private constructor(lower: Float64Array, width: number) {
    this.#lower = lower;
    this.#width = width;
  }

  /** Factors the leading part of `gram` with `diagonal` put in, if that is positive definite. */
  static of(gram: Float64Array, diagonal: Float64Array): Cholesky | undefined {
    const width = paddedWidth(diagonal.length);
    const [wasm, memory] = scratch(gram.length);
    memory.set(gram);
    for (let i = 0; i < diagonal.length; i++) memory[i * width + i] = diagonal[i];
    return wasm.factorise(0, diagonal.length, width) ? new Cholesky(memory, width) : undefined;
  }

  /** Replaces v by L⁻¹v. */
  forward(v: Float64Array): Float64Array {
    const lower = this.#lower;
    for (let i = 0, row = 0; i < v.length; i++, row += this.#width) {
      let sum = v[i];
      for (let j = 0; j < i; j++) sum -= lower[row + j] * v[j];
      v[i] = sum / lower[row + i];
    }
    return v;
  }

  /** Replaces v by L⁻ᵀv. */
  backward(v: Float64Array): Float64Array {
    const lower = this.#lower;
    for (let i = v.length - 1; i >= 0; i--) {
      const row = i * this.#width;
      const solved = (v[i] /= lower[row + i]);
      for (let j = 0; j < i; j++) v[j] -= lower[row + j] * solved;
    }
    return v;
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(v: Float64Array): number {
  return Math.sqrt(dot(v, v));
}

/** The kernel, and room in it for `length` numbers. */
function scratch(length: number): [Exports, Float64Array] {
  kernel ??= new ScratchKernel(new URL("./assembly/", import.meta.url));
  return [kernel.exports, new Float64Array(kernel.room(8 * length), 0, length)];
}
