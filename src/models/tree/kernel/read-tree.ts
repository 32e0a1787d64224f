import { LEAF, type Tree } from "../tree.ts";
import { doubles, integers, type KernelInstance } from "./instance.ts";

/** How the kernel's numbers translate into the caller's. */
export interface Coding {
  /** The caller's number for each of the kernel's columns. */
  readonly columns: readonly number[];
  /** 0 for regression. */
  readonly nClasses: number;
  /** The caller's weight that is a mass of 1 in the kernel. */
  readonly weightUnit: number;
}

/**
 * Copies out the tree that was just grown, level by level. The kernel makes nodes in an order that
 * depends on how many distinct rows each has; renumbered, equal trees are equal arrays.
 */
export function readTree(instance: KernelInstance, nNodes: number, coding: Coding): Tree {
  const { columns, nClasses, weightUnit } = coding;
  const grownColumn = integers(instance, "nodeColumn", nNodes);
  const grownFirstChild = integers(instance, "nodeFirstChild", nNodes);
  const grownThreshold = doubles(instance, "nodeThreshold", nNodes);
  const grownValue = doubles(instance, "nodeValue", nNodes);
  const grownMass = doubles(instance, "nodeMass", nNodes);
  const grownClassMasses = doubles(instance, "nodeClassMasses", nNodes * nClasses);

  // One buffer for all the arrays: allocating them one by one takes longer than filling them.
  const buffer = new ArrayBuffer(nNodes * (32 + 8 * nClasses));
  const column = new Int32Array(buffer, 0, nNodes);
  const firstChild = new Int32Array(buffer, 4 * nNodes, nNodes);
  const threshold = new Float64Array(buffer, 8 * nNodes, nNodes);
  const value = new Float64Array(buffer, 16 * nNodes, nNodes);
  const weight = new Float64Array(buffer, 24 * nNodes, nNodes);
  const classWeights = new Float64Array(buffer, 32 * nNodes, nNodes * nClasses);

  // Until a node's turn comes, its `firstChild` holds its number in the kernel.
  for (let node = 0, nQueued = 1; node < nNodes; node++) {
    const grown = firstChild[node];
    value[node] = grownValue[grown];
    weight[node] = grownMass[grown] * weightUnit;
    for (let k = 0; k < nClasses; k++) {
      classWeights[node * nClasses + k] = grownClassMasses[grown * nClasses + k] * weightUnit;
    }
    if (grownColumn[grown] === LEAF) {
      column[node] = LEAF;
      firstChild[node] = 0;
    } else {
      column[node] = columns[grownColumn[grown]];
      threshold[node] = grownThreshold[grown];
      firstChild[node] = nQueued;
      firstChild[nQueued++] = grownFirstChild[grown];
      firstChild[nQueued++] = grownFirstChild[grown] + 1;
    }
  }
  const tree = { column, firstChild, threshold, value, weight };
  return nClasses === 0 ? tree : { ...tree, classWeights };
}
