import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { mapOnThreads } from "../../common/threads.ts";
import { validate } from "../../common/validate.ts";
import { permutation, Stream } from "../../random/stream.ts";
import { NetworkError } from "./error.ts";
import {
  adopt,
  descend,
  descendOnThreads,
  LeastSquaresTrainer,
  type Descent,
} from "./least-squares-trainer.ts";
import { drawWeights } from "./network.ts";
import { packPatterns, selectPatterns, type Patterns, type TrainingArguments } from "./patterns.ts";
import type { Architecture } from "./propagation.ts";
import type { TrainingResult } from "./solver/levenberg-marquardt.ts";
import { packArchitecture, unpackArchitecture, type PackedArchitecture } from "./travel.ts";

export interface EpochTrainerOptions {
  /** The number of random starts. Default: 10. */
  readonly numberOfEpochs?: number;
  /** The rows that each start is trained on, drawn without replacement. Default: half of them. */
  readonly epochSize?: number;
  /** Trains each start. Default: a `LeastSquaresTrainer` of at most 100 iterations. */
  readonly stage1Trainer?: LeastSquaresTrainer;
  /** Refines the best start on all rows. Default: `stage1Trainer` if given, else a plain one. */
  readonly stage2Trainer?: LeastSquaresTrainer;
  /** Drives the starts and the subsets. Default: the network's. */
  readonly randomSeed?: number;
  /** The threads of `trainAsync`, in both stages. Default: 1. */
  readonly threads?: number;
}

const trainer = z.custom<LeastSquaresTrainer>((given) => given instanceof LeastSquaresTrainer, {
  message: "must be a LeastSquaresTrainer",
});

const epochOptions = z.strictObject({
  numberOfEpochs: z.int().min(1).default(10),
  epochSize: z.int().min(1).optional(),
  stage1Trainer: trainer.optional(),
  stage2Trainer: trainer.optional(),
  randomSeed: z.int().optional(),
  threads: z.int().min(1).default(1),
});

/** One random start, as plain data. `patterns` holds all rows. */
interface Epoch extends Pick<Descent, "patterns" | "settings"> {
  readonly number: number;
  readonly size: number;
  readonly randomSeed: number;
}

/** Where an epoch ended, and the sum of squared errors there on all rows. */
interface Candidate {
  readonly weights: Float64Array;
  readonly error: number;
}

const PLACE = "EpochTrainer";

/**
 * Guards against a poor local minimum: trains from several random starts, each on a random subset
 * of the rows, and then refines on all rows the one that fits all rows best.
 */
export class EpochTrainer {
  readonly #options: z.infer<typeof epochOptions>;

  constructor(options: EpochTrainerOptions = {}) {
    this.#options = validate(epochOptions, options, PLACE);
  }

  /** Replaces the network's weights. The result is that of the refinement. */
  train(...given: TrainingArguments): TrainingResult {
    const [network] = given;
    const patterns = packPatterns(PLACE, given);
    const epochs = this.#epochs(patterns, network.randomSeed);
    const candidates = epochs.map((epoch) => runEpoch(network, epoch));
    return adopt(network, descend(network, this.#refinement(candidates, patterns)));
  }

  /** `train` on worker threads, with the same result to the last bit. */
  async trainAsync(...given: TrainingArguments): Promise<TrainingResult> {
    const [network] = given;
    const patterns = packPatterns(PLACE, given);
    const packed = packArchitecture(network);
    if (!packed) return this.train(...given);
    const { threads } = this.#options;
    const calls = this.#epochs(patterns, network.randomSeed).map((epoch) => ({ packed, epoch }));
    const target = { module: import.meta.url, exportName: "runPackedEpoch" };
    const candidates: Candidate[] = await mapOnThreads(target, calls, threads);
    const refinement = this.#refinement(candidates, patterns);
    return adopt(network, await descendOnThreads(network, refinement, threads));
  }

  #epochs(patterns: Patterns, networkSeed: number): Epoch[] {
    const rows = patterns.scales.length;
    const {
      numberOfEpochs,
      epochSize: size = Math.ceil(rows / 2),
      stage1Trainer = new LeastSquaresTrainer({ maximumTrainingIterations: 100 }),
      randomSeed = networkSeed,
    } = this.#options;
    if (size > rows)
      throw new InputError(`${PLACE}: epochSize is ${size}, but x has ${rows} rows.`);
    const shared = { patterns, settings: stage1Trainer.options, size, randomSeed };
    return Array.from({ length: numberOfEpochs }, (_, number) => ({ ...shared, number }));
  }

  #refinement(candidates: readonly Candidate[], patterns: Patterns): Descent {
    const { stage1Trainer, stage2Trainer } = this.#options;
    const { options } = stage2Trainer ?? stage1Trainer ?? new LeastSquaresTrainer();
    const best = candidates.reduce((best, next) => (next.error < best.error ? next : best));
    return { start: best.weights, patterns, settings: options };
  }
}

/** What the threads of `trainAsync` run. */
export async function runPackedEpoch(call: {
  packed: PackedArchitecture;
  epoch: Epoch;
}): Promise<Candidate> {
  return runEpoch(await unpackArchitecture(call.packed), call.epoch);
}

function runEpoch(architecture: Architecture, epoch: Epoch): Candidate {
  const { patterns, settings } = epoch;
  const stream = new Stream(epoch.randomSeed, "epoch", epoch.number);
  const start = drawWeights(architecture.layers, stream);
  const rows = permutation(stream, patterns.scales.length).subarray(0, epoch.size);
  const subset = selectPatterns(patterns, rows);
  const weights = descend(architecture, { start, patterns: subset, settings }).solution;
  const error = new NetworkError(architecture, patterns, 0).value(weights);
  return { weights, error: Number.isNaN(error) ? Infinity : error };
}
