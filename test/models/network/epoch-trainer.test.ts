import { expect, test } from "vitest";
import { EpochTrainer } from "../../../src/models/network/epoch-trainer.ts";
import { LeastSquaresTrainer } from "../../../src/models/network/least-squares-trainer.ts";
import { FeedForwardNetwork } from "../../../src/models/network/network.ts";
import { sine, surface } from "./examples.ts";

const { x, y } = surface(300);
const network = () => new FeedForwardNetwork({ layers: [2, 3, 1], randomSeed: 1 });
const short = new LeastSquaresTrainer({ maximumTrainingIterations: 5 });

test("it leaves a saddle that holds the plain trainer, and fits to the noise", () => {
  const net = network();
  net.weights = net.weights.fill(0);
  expect(new LeastSquaresTrainer().train(net, x, y).errorValue / 300).toBeGreaterThan(0.5);
  const { errorValue } = new EpochTrainer({ numberOfEpochs: 4 }).train(net, x, y);
  expect(errorValue / 300).toBeLessThan(1.5 * 0.05 ** 2);
  const onAllRows = net.predict(x).reduce((sum, [value], i) => sum + (value - y[i][0]) ** 2, 0);
  expect(errorValue).toBeCloseTo(onAllRows, 10);
});

test("it keeps the start that is best on all rows", () => {
  const stages = {
    stage1Trainer: short,
    stage2Trainer: new LeastSquaresTrainer({ maximumStepsize: 0 }),
  };
  const errors = [1, 2, 4, 8, 16].map(
    (numberOfEpochs) =>
      new EpochTrainer({ ...stages, numberOfEpochs, epochSize: 8 }).train(network(), x, y)
        .errorValue,
  );
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  expect(errors[4]).toBeLessThan(errors[0]);
});

test("each start is trained on epochSize rows", () => {
  const net = new FeedForwardNetwork({ layers: [2, 1], randomSeed: 1 });
  const stage2Trainer = new LeastSquaresTrainer({ maximumStepsize: 0 });
  new EpochTrainer({ epochSize: 3, stage2Trainer }).train(net, x, y);
  // A plane passes through three points.
  expect(net.predict(x).filter(([value], i) => Math.abs(value - y[i][0]) < 1e-9)).toHaveLength(3);
});

test("threads give the bits of train, and do the work", async () => {
  const trainer = new EpochTrainer({ stage1Trainer: short, numberOfEpochs: 3, threads: 2 });
  const [here, there] = [0, 1].map(
    () =>
      new FeedForwardNetwork({ layers: [2, 3, 1], activations: [sine, "linear"], randomSeed: 1 }),
  );
  const expected = trainer.train(here, x, y);
  sine.calls = 0;
  expect(await trainer.trainAsync(there, x, y)).toEqual(expected);
  expect([there.weights, sine.calls]).toEqual([here.weights, 0]);
});

test.each<[object, string]>([
  [{ epochSize: 301 }, "epochSize is 301, but x has 300 rows"],
  [{ numberOfEpochs: 0 }, "numberOfEpochs must be at least 1"],
  [{ stage1Trainer: {} }, "stage1Trainer must be a LeastSquaresTrainer"],
])("%j is refused", (options, message) => {
  expect(() => new EpochTrainer(options).train(network(), x, y)).toThrow(message);
});
