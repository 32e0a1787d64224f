import { DataSimulation } from "../../src/data/processes/data-simulation.ts";
import { LeastSquaresTrainer } from "../../src/models/network/least-squares-trainer.ts";
import { FeedForwardNetwork } from "../../src/models/network/network.ts";
import { fitScaling, fitStandardiser, standardise } from "../../src/models/standardise.ts";
import { cpuSeconds, withFile } from "../measure.ts";
import { runPeer } from "../peer.ts";
import type { BenchRow } from "../row.ts";

/** The most steps of ours, and evaluations of SciPy's. */
const STEPS = 100;

type Trace = { seconds: number; error: number }[];

export default async function* networks(): AsyncIterable<BenchRow> {
  yield await compare(500, 5, 10);
  yield await compare(2000, 10, 3);
}

/**
 * From one start, two solvers may settle in different minima. So the goal for each start is 1 %
 * above the higher of their final errors, and each is timed to the step at which it gets there.
 */
async function compare(nSize: number, hidden: number, nStarts: number): Promise<BenchRow> {
  const sample = new DataSimulation({ randomSeed: 1, nSize }).friedman1Model();
  const x = standardise("friedman", fitStandardiser(sample.x, {}), sample.x);
  const { mean, deviation } = fitScaling(sample.y);
  const y = Array.from(sample.y, (value) => [(value - mean) / deviation]);
  const layers = [10, hidden, 1];
  const starts = Array.from(
    { length: nStarts },
    (_, randomSeed) => new FeedForwardNetwork({ layers, randomSeed }).weights,
  );
  const job = { x: x.map((row) => [...row]), y: y.flat(), hidden, starts, evaluations: STEPS };
  const traces = await withFile(JSON.stringify(job), (path) =>
    runPeer<Trace[]>("networks.py", path),
  );

  const ours = { seconds: 0, error: 0 };
  const peer = { seconds: 0, error: 0 };
  starts.forEach((weights, start) => {
    const errorAfter = (steps: number): number =>
      new LeastSquaresTrainer({ maximumTrainingIterations: steps }).train(
        new FeedForwardNetwork({ layers, weights }),
        x,
        y,
      ).errorValue;
    const final = errorAfter(STEPS);
    const peerFinal = Math.min(...traces[start].map(({ error }) => error));
    const goal = 1.01 * Math.max(final, peerFinal);
    const steps = firstStep((steps) => errorAfter(steps) <= goal);
    ours.seconds += cpuSeconds(() => errorAfter(steps));
    ours.error += final / nSize / nStarts;
    peer.seconds += traces[start].find(({ error }) => error <= goal)!.seconds;
    peer.error += peerFinal / nSize / nStarts;
  });
  const show = ({ seconds, error }: typeof ours): string =>
    `${seconds.toFixed(3)} s; MSE after ${STEPS} steps ${error.toFixed(4)}`;
  return {
    work: `Network [${layers.join(", ")}] on ${nSize} rows, ${nStarts} starts, to the same error`,
    ours: show(ours),
    peers: `SciPy lm ${show(peer)}`,
    reached: `${(peer.seconds / ours.seconds).toFixed(1)}× as fast`,
    target: "≥ 1×",
    met: ours.seconds <= peer.seconds,
  };
}

/** By bisection, since the error never rises from one step to the next. */
function firstStep(isEnough: (steps: number) => boolean): number {
  let [tooFew, enough] = [0, STEPS];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (isEnough(middle)) enough = middle;
    else tooFew = middle;
  }
  return enough;
}
