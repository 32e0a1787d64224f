import { totalmem } from "node:os";
import { InputError } from "../../common/errors.ts";
import type { Rows, Vector } from "../../common/rows.ts";
import { drawMember, type MemberDraw, type Resampling } from "../../random/resample.ts";
import type { Learner, Model } from "../learner.ts";
import type { TrainingSet } from "../training-set.ts";
import { treeFitter } from "../tree/grow.ts";
import { TreeLearner } from "../tree/learner.ts";
import { treeRouter } from "../tree/predict.ts";
import type { Tree } from "../tree/tree.ts";

/** The library's trees are kept bare, so that all of them can share one layout of the rows. */
export type Member = Tree | Model;

/** Says which rows each member drew, so that these need not be kept. */
export interface Draws extends Resampling {
  readonly randomSeed: number;
  /** Where in the seed's stream this fit starts: the number of members that earlier fits drew. */
  readonly firstMember: number;
}

/** The members of one fit. */
export interface Plan {
  readonly place: string;
  readonly draws: Draws;
  readonly nMembers: number;
}

export function drawOf(draws: Draws, member: number, nRows: number): MemberDraw {
  return drawMember(draws.randomSeed, draws.firstMember + member, nRows, draws);
}

export function isModel(member: Member): member is Model {
  return "predict" in member;
}

/** Prepares to fit any member of an ensemble, by its number. */
export function memberFitter(
  { place, draws, nMembers }: Plan,
  learner: Learner,
  set: TrainingSet,
): (member: number) => Member {
  const { x, y, weights, variableTypes, nClasses } = set;
  if (learner instanceof TreeLearner) {
    const fitTree = treeFitter(place, set, learner.settings);
    return (member) => {
      const { tree } = fitTree(drawOf(draws, member, y.length));
      if (member === 0) checkRoom(place, tree, nMembers);
      return tree;
    };
  }
  let previous: Model | undefined;
  return (member) => {
    const { counts, randomSeed } = drawOf(draws, member, y.length);
    const rows: number[] = [];
    counts.forEach((count, row) => {
      for (let copy = 0; copy < count; copy++) rows.push(row);
    });
    const model = learner.fit(
      rows.map((row) => x[row]),
      rows.map((row) => y[row]),
      {
        randomSeed,
        responseType: nClasses === undefined ? "continuous" : "categorical",
        variableTypes,
        ...(weights && { weights: rows.map((row) => weights[row]) }),
      },
    );
    if (typeof model?.predict !== "function") {
      throw new InputError(
        `${place}: the learner's fit must return an object with a predict method.`,
      );
    }
    // Refitting one object would leave every member as the last one, and nothing would be bagged.
    if (model === previous || model === (learner as unknown)) {
      throw new InputError(
        `${place}: the learner's fit must return a new model each time, not the same object refitted.`,
      );
    }
    return (previous = model);
  };
}

/** The first tree tells the size of all, so an ensemble that cannot fit is refused early. */
function checkRoom(place: string, tree: Tree, nMembers: number): void {
  const arrays = [
    tree.column,
    tree.firstChild,
    tree.threshold,
    tree.value,
    tree.weight,
    tree.classWeights,
    tree.rules?.start,
    tree.rules?.cells,
  ];
  const needed = nMembers * arrays.reduce((bytes, array) => bytes + (array?.byteLength ?? 0), 0);
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (needed <= available) return;
  throw new InputError(
    `${place}: ${nMembers} trees of this size need about ${(needed / 1e9).toFixed(1)} GB, and there ` +
      `are ${(available / 1e9).toFixed(1)} GB of memory. Use fewer trees, a larger minimal split size or a smaller ratio.`,
  );
}

/**
 * Prepares to ask any member about the rows of `x`, or about those listed in `rows`. The answer is
 * valid until the next call.
 */
export function memberPredictor(
  place: string,
  x: Rows,
  nClasses: number | undefined,
): (member: Member, rows?: Int32Array) => Vector {
  let route: ((tree: Tree) => Int32Array) | undefined;
  const values = new Float64Array(x.length);
  return (member, rows) => {
    if (isModel(member)) {
      return askModel(place, member, rows ? Array.from(rows, (row) => x[row]) : x, nClasses);
    }
    const leaves = (route ??= treeRouter(x))(member);
    const { value } = member;
    if (!rows) {
      for (let i = 0; i < values.length; i++) values[i] = value[leaves[i]];
      return values;
    }
    for (let i = 0; i < rows.length; i++) values[i] = value[leaves[rows[i]]];
    return values.subarray(0, rows.length);
  };
}

/** A model's predictions, checked: a user's own model may return anything. */
export function askModel(
  place: string,
  model: Model,
  x: Rows,
  nClasses: number | undefined,
): Vector {
  if (x.length === 0) return [];
  const predictions = model.predict(x);
  if (predictions?.length !== x.length) {
    throw new InputError(
      `${place}: a member's predict must return one number per row, ` +
        `but returned ${predictions?.length ?? "no list"} for ${x.length} rows.`,
    );
  }
  for (let i = 0; i < x.length; i++) {
    const value = predictions[i];
    const isClass =
      nClasses !== undefined && Number.isInteger(value) && value >= 0 && value < nClasses;
    if (nClasses === undefined ? Number.isFinite(value) : isClass) continue;
    const allowed =
      nClasses === undefined ? "a finite number" : `a class from 0 to ${nClasses - 1}`;
    const found = typeof value === "number" ? value : JSON.stringify(value);
    throw new InputError(`${place}: a member predicted ${found}; it must be ${allowed}.`);
  }
  return predictions;
}
