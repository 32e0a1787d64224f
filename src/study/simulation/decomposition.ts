import { InputError } from "../../common/errors.ts";
import type { Vector } from "../../common/rows.ts";
import { addNoise, drawSample, type DataProcess } from "../../data/processes/regression.ts";
import { fittingSeed, perRepetition, randomState } from "../../random/generator.ts";
import type { GeneralSettings } from "../general.ts";
import { asGain, asSquaredError, LossTally, meanLoss, type Baseline } from "../losses.ts";
import type { Decomposition, Gain } from "../results.ts";
import { eachRepetition, type Study } from "../study.ts";
import type { Trial } from "../trial.ts";
import { absorb, emptySpread, meanVariance, observe, type Spread } from "./spread.ts";

/** Where the data of a simulation come from. */
export interface Simulation extends Pick<
  GeneralSettings,
  "nTestTrain" | "noise" | "randomSeeds" | "generator"
> {
  readonly dataProcess: DataProcess;
}

/** The methods that a simulation compares. */
export interface Methods {
  readonly count: number;
  /** Each method's predictions at the test points. */
  readonly predict: (trial: Trial) => Vector[];
  /** Default: every method's gain is over the first. */
  readonly baseline?: Baseline;
}

export interface DecompositionPart {
  /** By repetition, then method. */
  readonly losses: number[][];
  /** By method. */
  readonly predictions: Spread[];
  readonly response: Spread;
}

/** 160 MB per part. */
const MOST_PREDICTIONS = 20_000_000;

/**
 * The Monte Carlo decomposition of each method's MSPE. The test sample is drawn once. Each
 * repetition draws new test noise and a new training sample, and every method sees the same ones.
 */
export function decompositionStudy(
  simulation: Simulation,
  methods: Methods,
): Study<DecompositionPart, { decomposition: Decomposition; gain: Gain }[]> {
  const { dataProcess, noise, generator } = simulation;
  const [nTest, nTrain] = simulation.nTestTrain;
  const [noiseSeed, fitSeed, trainingSeed, testSeed] = simulation.randomSeeds;
  checkSize(methods.count, nTest);
  const { x: xTest, y: f } = drawSample(dataProcess, randomState(testSeed, generator), nTest);
  const emptySpreads = (): Spread[] =>
    Array.from({ length: methods.count }, () => emptySpread(nTest));

  return {
    runBlock(block) {
      const drawResponse = perRepetition(generator, noiseSeed, "test noise", (sampler) =>
        addNoise(f, sampler, noise),
      );
      const drawTraining = perRepetition(generator, trainingSeed, "training", (sampler) =>
        drawSample(dataProcess, sampler, nTrain, noise),
      );
      const predictions = emptySpreads();
      const response = emptySpread(nTest);
      const losses = eachRepetition(block, (repetition) => {
        const y = drawResponse(repetition);
        observe(response, y);
        const randomSeed = fittingSeed(fitSeed, repetition);
        return methods
          .predict({ training: drawTraining(repetition), xTest, randomSeed })
          .map((predicted, method) => {
            observe(predictions[method], predicted);
            return meanLoss(predicted, y, "continuous");
          });
      });
      return { losses, predictions, response };
    },

    merge(parts) {
      const tally = new LossTally(methods.baseline);
      const predictions = emptySpreads();
      const response = emptySpread(nTest);
      for (const part of parts) {
        for (const losses of part.losses) tally.add(losses);
        part.predictions.forEach((spread, method) => absorb(predictions[method], spread));
        absorb(response, part.response);
      }
      return tally.summaries().map((summary, method) => ({
        decomposition: {
          ...asSquaredError(summary),
          biasSquared: meanLoss(predictions[method].means, f, "continuous"),
          variance: meanVariance(predictions[method]),
          noise: meanVariance(response),
        },
        gain: asGain(summary),
      }));
    },
  };
}

function checkSize(nMethods: number, nTest: number): void {
  if (nMethods * nTest <= MOST_PREDICTIONS) return;
  throw new InputError(
    `${nMethods} specifications at ${nTest} test points are more than the ${MOST_PREDICTIONS} ` +
      "predictions that a simulation holds at once. Use a coarser grid, or lower nTestTrain[0].",
  );
}
