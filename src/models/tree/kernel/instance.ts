import { wasmBinary } from "../../../common/wasm.ts";

/** The regions of the kernel's memory that are written or read from outside. */
type Region =
  | "trainingX"
  | "tableColumns"
  | "trainingY"
  | "rowWeights"
  | "rowCounts"
  | "testX"
  | "minSplits"
  | "predictionSums"
  | "exportedTree"
  | "exportOrder"
  | "classMasses"
  | "routedColumn"
  | "routedFirstChild"
  | "routedThreshold"
  | "routedX"
  | "routedLeaves";

/** What assembly/index.ts exports. A truth value comes back as 0 or 1. */
export interface KernelInstance extends Record<Region, WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  reserveTraining(nRows: number, nColumns: number, nClasses: number, weighted: boolean): number;
  reserveTest(nRows: number, nMinSplits: number): number;
  prepare(): void;
  setLimits(
    minSplit: number,
    minLeaf: number,
    maxDepth: number,
    nRandomColumns: number,
    criterion: number,
    gainRatio: boolean,
  ): void;
  growTree(seed: number, forTestRows: boolean): number;
  exportTree(nNodes: number, weightUnit: number): void;
  addPredictions(nMinSplits: number): void;
  reserveRouting(nNodes: number, nRows: number, nColumns: number): number;
  loopLeaves(nNodes: number): void;
  routeRows(nRows: number, nColumns: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** An instance with a memory of its own, which the garbage collector frees with it. */
export function newInstance(): KernelInstance {
  compiled ??= new WebAssembly.Module(wasmBinary(new URL("./assembly/", import.meta.url)));
  return new WebAssembly.Instance(compiled).exports as unknown as KernelInstance;
}

/** A view of a region, valid until memory is next reserved. */
export function doubles(instance: KernelInstance, region: Region, length: number): Float64Array {
  return new Float64Array(instance.memory.buffer, addressOf(instance, region), length);
}

/** As `doubles`, for a region of 32-bit integers. */
export function integers(instance: KernelInstance, region: Region, length: number): Int32Array {
  return new Int32Array(instance.memory.buffer, addressOf(instance, region), length);
}

/** A copy of the start of a region. Unlike `slice`, the constructor does not first write zeros. */
export function copyOf(instance: KernelInstance, region: Region, bytes: number): ArrayBuffer {
  const start = addressOf(instance, region);
  return new Uint8Array(new Uint8Array(instance.memory.buffer, start, bytes)).buffer;
}

function addressOf(instance: KernelInstance, region: Region): number {
  // An address past 2 GiB arrives as a negative number.
  return (instance[region].value as number) >>> 0;
}
