import type { Tree } from "../tree.ts";
import { copyOf, doubles, integers, type KernelInstance } from "./instance.ts";

/** How the kernel's numbers translate into the caller's. */
export interface Coding {
  /** The caller's number for each of the kernel's columns. */
  readonly columns: readonly number[];
  /** 0 for regression. */
  readonly nClasses: number;
  /** The caller's weight that is a mass of 1 in the kernel. */
  readonly weightUnit: number;
}

/** Copies out the tree that was just grown. Its arrays share a buffer, which is quicker to make. */
export function readTree(instance: KernelInstance, nNodes: number, coding: Coding): Tree {
  instance.exportTree(nNodes, coding.weightUnit);
  const buffer = copyOf(instance, "exportedTree", 32 * nNodes);
  const tree = {
    column: new Int32Array(buffer, 0, nNodes),
    firstChild: new Int32Array(buffer, 4 * nNodes, nNodes),
    threshold: new Float64Array(buffer, 8 * nNodes, nNodes),
    value: new Float64Array(buffer, 16 * nNodes, nNodes),
    weight: new Float64Array(buffer, 24 * nNodes, nNodes),
  };
  if (coding.nClasses === 0) return tree;
  return { ...tree, classWeights: readClassWeights(instance, nNodes, coding) };
}

function readClassWeights(
  instance: KernelInstance,
  nNodes: number,
  { nClasses, weightUnit }: Coding,
): Float64Array {
  const order = integers(instance, "exportOrder", nNodes);
  const masses = doubles(instance, "classMasses", nNodes * nClasses);
  const weights = new Float64Array(masses.length);
  for (let node = 0; node < nNodes; node++) {
    for (let k = 0; k < nClasses; k++) {
      weights[node * nClasses + k] = masses[order[node] * nClasses + k] * weightUnit;
    }
  }
  return weights;
}
