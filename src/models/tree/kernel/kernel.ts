import { InputError } from "../../../common/errors.ts";
import type { Rows, Vector } from "../../../common/rows.ts";
import type { Tree } from "../tree.ts";
import { doubles, integers, newInstance } from "./instance.ts";
import { readTree, type Coding } from "./read-tree.ts";

/** Complete numeric data, already checked by the caller. */
interface KernelData {
  readonly x: Rows;
  readonly y: Vector;
  /** Absent for regression. */
  readonly nClasses?: number;
  readonly weights?: Vector;
  /** The columns that may be split on. Default: all. */
  readonly columns?: readonly number[];
}

/** A row's mass is its count times its weight. Rows without mass play no part. */
export interface GrowOptions {
  /** How often the sample holds each row. Default: once. */
  readonly counts?: Int32Array;
  /** A whole number below 2⁵³ in size. It drives tie-breaks and column subsets. */
  readonly randomSeed: number;
  /** The least mass of a node that is split. Default: 2. */
  readonly minSplit?: number;
  /** The least mass of a child. Default: 1. */
  readonly minLeaf?: number;
  /** The root has depth 0. Default: no limit. */
  readonly maxDepth?: number;
  /** How many columns each node draws; it draws on while none of them has a split. Default: all. */
  readonly nRandomFeatures?: number;
  /** For classification. Default: entropy. */
  readonly criterion?: "gini" | "entropy";
  /** For classification: divide each gain by the entropy of the split's own partition. */
  readonly gainRatio?: boolean;
}

/**
 * Adds the predictions of some trees to `sums`, a tree at a time. `sums` has a number per test row
 * for each of `minSplits` in turn, which must ascend.
 */
type Predictor = (
  trees: Iterable<Omit<GrowOptions, "minSplit">>,
  minSplits: readonly number[],
  sums: Float64Array,
) => void;

/** The codes of assembly/limits.ts. */
const CRITERIA = { squaredError: 0, gini: 1, entropy: 2 };

/** Ten weights of 0.1 must reach a limit of 1, though their sum rounds to just below it. */
const WEIGHTED_LIMIT_SLACK = 1 - 1e-12;

/** Grows exact CART trees on samples of one table, which it sorts once. See docs/kernel.md. */
export class TreeKernel {
  readonly #instance = newInstance();
  readonly #nRows: number;
  readonly #coding: Coding;
  /** Turns a limit on weight into one on the kernel's masses. */
  readonly #limitScale: number;
  #counts: Int32Array;
  /** Memory holds the rows of one predictor at a time. */
  #loadedTest: { rows: Rows; nMinSplits: number } | undefined;

  /** Throws an InputError if the table does not fit in WebAssembly's memory. */
  constructor({ x, y, nClasses = 0, weights, columns }: KernelData) {
    const instance = this.#instance;
    const n = (this.#nRows = x.length);
    columns ??= Array.from(x[0], (_, column) => column);
    // With no usable column the kernel gets one of zeros, and so grows a single leaf.
    if (!instance.reserveTraining(n, Math.max(columns.length, 1), nClasses, !!weights)) {
      const classes = nClasses > 0 ? ` with ${nClasses} classes` : "";
      throw tooLarge(`A table of ${n} rows by ${columns.length} columns${classes}`);
    }
    const weightUnit = weights ? unitOf(weights) : 1;
    this.#coding = { columns, nClasses, weightUnit };
    this.#limitScale = weights ? WEIGHTED_LIMIT_SLACK / weightUnit : 1;
    this.#counts = integers(instance, "rowCounts", n);
    writeColumns(x, columns, doubles(instance, "trainingX", n * columns.length));
    integers(instance, "tableColumns", columns.length).set(columns);
    doubles(instance, "trainingY", n).set(y);
    if (weights) {
      const masses = doubles(instance, "rowWeights", n);
      for (let i = 0; i < n; i++) masses[i] = weights[i] / weightUnit;
    }
    instance.prepare();
  }

  /** Throws an InputError if no row of the sample has any mass. */
  grow(options: GrowOptions): Tree {
    const nNodes = this.#growInPlace(options, options.minSplit ?? 2, false);
    return readTree(this.#instance, nNodes, this.#coding);
  }

  /**
   * Predicts `xTest` without keeping a tree, growing only the branches that its rows reach. What is
   * added for a tree and a minimal split size is exactly what the tree from `grow` predicts.
   */
  predictor(xTest: Rows): Predictor {
    const instance = this.#instance;
    return (trees, minSplits, sums) => {
      this.#loadTest(xTest, minSplits.length);
      const limits = minSplits.map((minSplit) => minSplit * this.#limitScale);
      doubles(instance, "minSplits", limits.length).set(limits);
      const sumsByRow = doubles(instance, "predictionSums", sums.length);
      transpose(sums, minSplits.length, sumsByRow);
      for (const options of trees) {
        this.#growInPlace(options, minSplits[0], true);
        instance.addPredictions(minSplits.length);
      }
      transpose(sumsByRow, xTest.length, sums);
    };
  }

  #loadTest(rows: Rows, nMinSplits: number): void {
    if (this.#loadedTest?.rows === rows && this.#loadedTest.nMinSplits === nMinSplits) return;
    const instance = this.#instance;
    const { columns } = this.#coding;
    this.#loadedTest = undefined;
    if (!instance.reserveTest(rows.length, nMinSplits)) {
      throw tooLarge(`Predicting ${rows.length} rows for ${nMinSplits} minimal split sizes`);
    }
    this.#counts = integers(instance, "rowCounts", this.#nRows);
    writeColumns(rows, columns, doubles(instance, "testX", rows.length * columns.length));
    this.#loadedTest = { rows, nMinSplits };
  }

  #growInPlace(options: GrowOptions, minSplit: number, forTestRows: boolean): number {
    const { counts, minLeaf = 1, maxDepth = Infinity, nRandomFeatures = Infinity } = options;
    const { columns, nClasses } = this.#coding;
    if (counts) this.#counts.set(counts);
    else this.#counts.fill(1);
    this.#instance.setLimits(
      minSplit * this.#limitScale,
      minLeaf * this.#limitScale,
      Math.min(maxDepth, this.#nRows),
      Math.min(nRandomFeatures, columns.length),
      CRITERIA[nClasses === 0 ? "squaredError" : (options.criterion ?? "entropy")],
      nClasses > 0 && options.gainRatio === true,
    );
    const nNodes = this.#instance.growTree(options.randomSeed, forTestRows);
    if (nNodes === 0) throw new InputError("Every row in the sample of a tree has weight zero.");
    return nNodes;
  }
}

function writeColumns(x: Rows, columns: readonly number[], target: Float64Array): void {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    const row = x[i];
    for (let j = 0; j < columns.length; j++) target[j * n + i] = row[columns[j]];
  }
}

/** `source` holds a matrix of `nRows` rows, end to end. */
function transpose(source: Float64Array, nRows: number, target: Float64Array): void {
  const nColumns = source.length / nRows;
  for (let i = 0; i < nRows; i++) {
    for (let j = 0; j < nColumns; j++) target[j * nRows + i] = source[i * nColumns + j];
  }
}

/** A power of two near the largest weight. Dividing by it rounds nothing, and bars overflow. */
function unitOf(weights: Vector): number {
  let largest = Number.MIN_VALUE;
  for (let i = 0; i < weights.length; i++) largest = Math.max(largest, weights[i]);
  return 2 ** Math.min(Math.max(Math.floor(Math.log2(largest)), -1022), 1023);
}

function tooLarge(what: string): InputError {
  return new InputError(
    `${what} needs more memory than a tree can have, which is 4 GiB at most. ` +
      "Use fewer rows, columns or classes.",
  );
}
