import type { MemberDraw } from "../../../random/resample.ts";
import type { RowWeights } from "../../row-weights.ts";
import type { TrainingSet } from "../../training-set.ts";
import { RulePacker, type SplitRule } from "../rules.ts";
import { LEAF, type Tree } from "../tree.ts";
import { codeColumns } from "./columns.ts";
import { RowLists } from "./row-lists.ts";
import { type Criterion, Scorer, scramble } from "./scorer.ts";
import { type Split, Splitter } from "./splitter.ts";
import { AMOUNTS, MASS, RowSums, SIZE } from "./sums.ts";

export interface Growth extends Criterion {
  /** As in C4.5. Otherwise the levels of a categorical column are divided in two. */
  readonly childPerLevel: boolean;
  readonly minSplit: number;
  readonly maxDepth: number;
  readonly nRandomFeatures: number;
}

/** A node that has its number and its range of the row lists, and waits to be looked at. */
interface Pending {
  readonly node: number;
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  /** A hash of the seed and the path from the root, so no node's draws depend on another's. */
  readonly key: number;
}

/** Grows the trees that the kernel cannot: with categories, missing values or many children. */
export class GeneralGrower {
  readonly #growth: Growth;
  readonly #lists: RowLists;
  readonly #sums: RowSums;
  readonly #scorer: Scorer;
  readonly #splitter: Splitter;
  readonly #childOfCode: Int32Array;
  #childSums = new Float64Array(0);

  constructor(set: TrainingSet, weights: RowWeights, growth: Growth) {
    const columns = codeColumns(set);
    const lists = (this.#lists = new RowLists(columns, set.y.length, !growth.childPerLevel));
    const sums = (this.#sums = new RowSums(set.y, set.nClasses, weights));
    const scorer = (this.#scorer = new Scorer(sums, growth));
    this.#splitter = new Splitter(columns, { lists, sums, scorer }, growth.childPerLevel);
    this.#growth = growth;
    this.#childOfCode = new Int32Array(set.y.length);
  }

  grow({ counts, randomSeed }: MemberDraw): Tree {
    const { minSplit, maxDepth, nRandomFeatures } = this.#growth;
    const sums = this.#sums;
    sums.startTree(counts);
    const nDrawn = this.#lists.startTree(counts);
    const nClasses = sums.isRegression ? 0 : sums.width - AMOUNTS;
    const tree = roomForTree(2 * nDrawn - 1, nClasses);
    const rules = new RulePacker(tree.column.length);
    const rootKey = scramble(scramble(Math.floor(randomSeed / 2 ** 32)) ^ randomSeed);
    const stack: Pending[] = [{ node: 0, start: 0, end: nDrawn, depth: 0, key: rootKey }];
    let nNodes = 1;
    for (let pending; (pending = stack.pop());) {
      const { node, start, end, depth, key } = pending;
      sums.startNode(this.#lists.rows, start, end);
      tree.value[node] = sums.value;
      tree.weight[node] = sums.node[MASS];
      for (let k = 0; k < nClasses; k++) {
        tree.classWeights[node * nClasses + k] = sums.node[AMOUNTS + k];
      }
      if (sums.isPure || sums.node[SIZE] < minSplit || depth >= maxDepth) continue;
      const split = this.#splitter.bestSplit(start, end, key, nRandomFeatures);
      if (!split) continue;

      tree.column[node] = split.column.index;
      tree.firstChild[node] = nNodes;
      if ("below" in split) {
        const { values } = split.column;
        tree.threshold[node] = midpoint(values[split.below], values[split.above]);
      }
      rules.add(node, this.#assignRows(split, start, end));
      const bounds = this.#lists.partition(start, end, split.nChildren);
      for (let child = split.nChildren - 1; child >= 0; child--) {
        stack.push({
          node: nNodes + child,
          start: bounds[child],
          end: bounds[child + 1],
          depth: depth + 1,
          key: scramble(key ^ scramble(child + 1)),
        });
      }
      nNodes += split.nChildren;
    }
    return {
      column: tree.column.slice(0, nNodes),
      firstChild: tree.firstChild.slice(0, nNodes),
      threshold: tree.threshold.slice(0, nNodes),
      value: tree.value.slice(0, nNodes),
      weight: tree.weight.slice(0, nNodes),
      ...(nClasses > 0 && { classWeights: tree.classWeights.slice(0, nNodes * nClasses) }),
      rules: rules.pack(nNodes),
    };
  }

  /** Notes the child of each row. Returns the split's rule, if a threshold does not say it all. */
  #assignRows(split: Split, start: number, end: number): SplitRule | undefined {
    const { rows, childOfRow } = this.#lists;
    const { nChildren, column } = split;
    const { codes, values } = column;
    const { width } = this.#sums;
    const childOfCode = this.#childOfCode;
    const below = "below" in split ? split.below : -1;
    if ("levels" in split)
      split.levels.forEach((code, i) => (childOfCode[code] = split.children[i]));
    let nMissing = 0;
    for (let i = start; i < end; i++) {
      const code = codes[rows[i]];
      if (code === values.length) nMissing++;
      else childOfRow[rows[i]] = below < 0 ? childOfCode[code] : Number(code > below);
    }
    if (nMissing === 0 && !column.categorical) return undefined;

    const length = (nChildren + 1) * width;
    if (this.#childSums.length < length) this.#childSums = new Float64Array(length);
    const table = this.#childSums.fill(0, 0, length);
    for (let i = start; i < end; i++) {
      const group = codes[rows[i]] === values.length ? nChildren : childOfRow[rows[i]];
      this.#sums.addRow(rows[i], table, group * width);
    }
    const missingChild = this.#scorer.childForMissing(table, nChildren);
    for (let i = start; i < end; i++) {
      if (codes[rows[i]] === values.length) childOfRow[rows[i]] = missingChild;
    }
    if ("below" in split) return { nChildren, missingChild };
    const childOfLevel = split.levels.map((code, i) => [values[code], split.children[i]] as const);
    return { nChildren, missingChild, childOfLevel };
  }
}

function roomForTree(nNodes: number, nClasses: number): Omit<Required<Tree>, "rules"> {
  return {
    column: new Int32Array(nNodes).fill(LEAF),
    firstChild: new Int32Array(nNodes),
    threshold: new Float64Array(nNodes),
    value: new Float64Array(nNodes),
    weight: new Float64Array(nNodes),
    classWeights: new Float64Array(nNodes * nClasses),
  };
}

/** Halving first cannot overflow. Between adjacent doubles the midpoint may round up to `above`. */
function midpoint(below: number, above: number): number {
  const middle = below / 2 + above / 2;
  return middle >= below && middle < above ? middle : below;
}
