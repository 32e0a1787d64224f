import { wasmBinary } from "./wasm.ts";

const PAGE_BYTES = 65536;

/** A WebAssembly module that keeps nothing between uses, so that a thread needs only one. */
export class ScratchKernel<Exports> {
  readonly exports: Exports;
  readonly #memory: WebAssembly.Memory;

  /** `folder` is the `assembly/` folder of its source, which must have no static data. */
  constructor(folder: URL) {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasmBinary(folder)));
    this.exports = exports as Exports;
    this.#memory = exports.memory as WebAssembly.Memory;
  }

  /** Its memory, grown to at least `bytes`. Views of it are valid until the next call. */
  room(bytes: number): ArrayBuffer {
    const lacking = bytes - this.#memory.buffer.byteLength;
    if (lacking > 0) this.#memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return this.#memory.buffer;
  }
}
