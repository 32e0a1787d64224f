import type * as z from "zod";
import { InputError } from "../../common/errors.ts";
import type { Rows, Vector } from "../../common/rows.ts";
import { validate } from "../../common/validate.ts";
import { isSingleModel } from "../../random/resample.ts";
import { freshSeed } from "../../random/stream.ts";
import { checkFitted } from "../checks.ts";
import { evaluate, type Evaluation } from "../evaluation.ts";
import { isLearner, type Learner, type ModelReader } from "../learner.ts";
import type { SavedModel } from "../saved.ts";
import { checkNewRows, type TrainingSet, trainingSet } from "../training-set.ts";
import { summarise, type TrainingSummary } from "../training-summary.ts";
import { DecisionTree } from "../tree/decision-tree.ts";
import { treeLearner, TreeLearner } from "../tree/learner.ts";
import { permutationImportance } from "./importance.ts";
import { type Member, memberFitter, memberPredictor } from "./members.ts";
import { aggregationSchema, type BootstrapAggregationOptions } from "./options.ts";
import { type Bag, outOfBag, type OutOfBag } from "./out-of-bag.ts";
import { packRows } from "./packed-rows.ts";
import { openEnsemble, saveEnsemble } from "./saved.ts";
import { Tally } from "./tally.ts";
import { fitMembersAsync, type Job, unpackSet } from "./threads.ts";

interface Fitted {
  readonly training: TrainingSummary;
  readonly members: readonly Member[];
  /** Holds a copy of the data, for what is computed on demand. A loaded ensemble has none. */
  readonly job?: Job;
  outOfBag?: OutOfBag;
  variableImportance?: Float64Array;
}

/** Bagging of any learner: a model per resample of the rows, and their mean or majority vote. */
export class BootstrapAggregation {
  /** The name in messages and saved files. */
  protected static readonly kind: string = "BootstrapAggregation";

  /** The seed that was given, or else the one that was drawn. */
  readonly randomSeed: number;

  readonly #kind: string;
  readonly #settings: Omit<z.output<typeof aggregationSchema>, "learner">;
  #learner: Learner | undefined;
  #state: Fitted | undefined;

  constructor(options: BootstrapAggregationOptions = {}) {
    this.#kind = new.target.kind;
    const { learner, ...settings } = validate(aggregationSchema, options, this.#kind);
    if (learner instanceof DecisionTree || learner instanceof BootstrapAggregation) {
      throw new InputError(
        `${this.#kind}: learner is a model, not a learner. For trees, pass treeLearner(options).`,
      );
    }
    this.#settings = settings;
    this.#learner = learner ?? treeLearner();
    this.randomSeed = settings.randomSeed ?? freshSeed();
  }

  /**
   * Rows whose response is NaN, or whose weight is 0, are dropped. The others are all equally
   * likely to be drawn, and their weights go to the learner. A second fit continues the seed's
   * stream, so it draws new resamples.
   */
  fit(x: Rows, y: Vector, weights?: Vector): this {
    const { job, set, learner } = this.#plan("fit", { x, y, weights });
    // Other learners may keep the rows they get, so they get copies, just as they do on a thread.
    const ownSet = learner instanceof TreeLearner ? set : unpackSet(job.set);
    const fitMember = memberFitter(job, learner, ownSet);
    const members: Member[] = [];
    while (members.length < job.nMembers) {
      members.push(fitMember(members.length));
      this.#settings.onProgress?.({ done: members.length, total: job.nMembers });
    }
    this.#state = { training: summarise(set), members, job };
    return this;
  }

  /** The same as `fit`, bit for bit, on up to `threads` worker threads. */
  async fitAsync(x: Rows, y: Vector, weights?: Vector): Promise<this> {
    const { job, set, learner } = this.#plan("fitAsync", { x, y, weights });
    const training = summarise(set);
    const { threads, onProgress } = this.#settings;
    const report = (done: number): void => onProgress?.({ done, total: job.nMembers });
    this.#state = { training, members: await fitMembersAsync(job, learner, threads, report), job };
    return this;
  }

  /** The members' mean, or the class with the most votes. */
  predict(x: Rows): Float64Array {
    return this.#tally("predict", x).predictions();
  }

  /** Per row, each class's share of the votes. */
  predictProbabilities(x: Rows): number[][] {
    if (this.#fitted("predictProbabilities").training.nClasses === undefined) {
      throw new InputError(`${this.#kind}.predictProbabilities: the response is not categorical.`);
    }
    return this.#tally("predictProbabilities", x).shares();
  }

  /** The error on test data or, given the training data, in sample. */
  evaluate(x: Rows, y: Vector, weights?: Vector): Evaluation {
    const predictions = this.#tally("evaluate", x).predictions();
    const { nClasses } = this.training;
    return evaluate(`${this.#kind}.evaluate`, predictions, { y, weights, nClasses });
  }

  get training(): TrainingSummary {
    return this.#fitted("training").training;
  }

  /** Computed when first asked for. */
  get outOfBag(): OutOfBag {
    const place = `${this.#kind}.outOfBag`;
    const fitted = this.#fitted("outOfBag");
    return (fitted.outOfBag ??= outOfBag(place, bagOf(place, fitted), fitted.training));
  }

  /**
   * Per column, the mean rise in a member's out-of-bag error when the column is permuted.
   * Computed when first asked for.
   */
  get variableImportance(): Float64Array {
    const place = `${this.#kind}.variableImportance`;
    const fitted = this.#fitted("variableImportance");
    fitted.variableImportance ??= permutationImportance(place, bagOf(place, fitted));
    // A copy, since callers like to sort it.
    return fitted.variableImportance.slice();
  }

  toJSON(): SavedModel {
    const { training, members } = this.#fitted("toJSON");
    const { nSamples, ratio, bootstrap, variableTypes, responseType, nClasses, maxLevels } =
      this.#settings;
    const { randomSeed } = this;
    const options = {
      nSamples,
      ratio,
      bootstrap,
      randomSeed,
      variableTypes,
      responseType,
      nClasses,
      maxLevels,
    };
    return saveEnsemble(this.#kind, { options, training, members, learner: this.#learner });
  }

  /** Takes what `toJSON` gave, or its JSON text. Members that are not trees need their `learner`. */
  static fromJSON<Class extends new () => BootstrapAggregation>(
    this: Class,
    saved: unknown,
    learner?: ModelReader,
  ): InstanceType<Class> {
    const { kind } = this as unknown as typeof BootstrapAggregation;
    const { options, training, members, learner: trees } = openEnsemble(saved, kind, learner);
    // A preset's constructor only translates options, and these were saved already translated.
    const ensemble = Reflect.construct(
      BootstrapAggregation,
      [options],
      this,
    ) as BootstrapAggregation;
    ensemble.#learner = trees ?? (isLearner(learner) ? learner : undefined);
    ensemble.#state = { training, members };
    return ensemble as InstanceType<Class>;
  }

  /** For the presets. */
  protected get learner(): Learner | undefined {
    return this.#learner;
  }

  #plan(
    method: string,
    data: { x: Rows; y: Vector; weights?: Vector },
  ): { job: Job; set: TrainingSet; learner: Learner } {
    const place = `${this.#kind}.${method}`;
    if (!this.#learner) {
      throw new InputError(
        `${place}: this ensemble was loaded without its learner; make a new one.`,
      );
    }
    const { ratio, bootstrap, nSamples } = this.#settings;
    const set = trainingSet(place, data, this.#settings);
    const last = this.#state?.job;
    const firstMember = last ? last.draws.firstMember + last.nMembers : 0;
    const draws = { randomSeed: this.randomSeed, firstMember, ratio, bootstrap };
    const nMembers = isSingleModel(draws) ? 1 : nSamples;
    const job = { place, set: { ...set, x: packRows(set.x) }, draws, nMembers };
    return { job, set, learner: this.#learner };
  }

  #fitted(member: string): Fitted {
    return checkFitted(`${this.#kind}.${member}`, this.#state);
  }

  #tally(method: string, x: Rows): Tally {
    const place = `${this.#kind}.${method}`;
    const { members, training } = this.#fitted(method);
    checkNewRows(place, x, training);
    const predict = memberPredictor(place, x, training.nClasses);
    const tally = new Tally(x.length, training);
    for (const member of members) tally.add(predict(member));
    return tally;
  }
}

function bagOf(place: string, { members, job }: Fitted): Bag {
  if (job) return { members, set: unpackSet(job.set), draws: job.draws };
  throw new InputError(
    `${place}: this needs the training rows, which a saved model does not hold. Read it before saving.`,
  );
}
