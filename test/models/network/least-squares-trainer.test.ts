import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { ACTIVATION_NAMES } from "../../../src/models/network/activations.ts";
import { LeastSquaresTrainer } from "../../../src/models/network/least-squares-trainer.ts";
import { FeedForwardNetwork } from "../../../src/models/network/network.ts";
import { failsOnThreads, normalRows, sine, surface } from "./examples.ts";

const { x, y } = surface(60);
const network = (layers = [2, 3, 1], activations?: any[]) =>
  new FeedForwardNetwork({ layers, activations, randomSeed: 1 });
const train = (options: object, net = network(), inputs = x, targets = y) =>
  new LeastSquaresTrainer(options).train(net, inputs, targets);
const close = (values: number[], digits: number) => values.map((v) => expect.closeTo(v, digits));
const distance = (a: number[], b: number[]) => Math.hypot(...a.map((value, i) => value - b[i]));

function sumOfSquares(net: FeedForwardNetwork, inputs: number[][], targets: number[][]) {
  return distance(net.predict(inputs).flat(), targets.flat()) ** 2;
}

test("the defaults", () => {
  expect(new LeastSquaresTrainer().options).toMatchObject({
    maximumTrainingIterations: 1000,
    relativeTolerance: 1e-20,
    falseConvergenceTolerance: 1e-14,
    gradientTolerance: 2e-5,
    stepTolerance: 1e-5,
  });
});

test.each([0, 30])("a linear network reaches the solution of QR, with decay %d", (weightDecay) => {
  const [inputs, targets] = [normalRows(1, 700, 4), normalRows(2, 700, 2)];
  const linear = network([4, 2]);
  expect(train({ weightDecay }, linear, inputs, targets).errorStatus).toBe(0);
  const ridge = Matrix.eye(5, 5, Math.sqrt(weightDecay)).to2DArray();
  const exact = solve(
    new Matrix([...inputs.map((row) => [1, ...row]), ...ridge]),
    new Matrix([...targets, ...ridge.map(() => [0, 0])]),
  );
  expect(linear.weights).toEqual(close(exact.transpose().to1DArray(), 10));
});

test("the error is the sum of squares, and the gradient is its derivative", () => {
  const net = network([2, 3, 2], ["logistic", "softmax"]);
  const targets = y.map(([value]) => (value > 0 ? [1, 0] : [0, 1]));
  const result = train({ maximumTrainingIterations: 1, initialTrustRegion: 1 }, net, x, targets);
  expect(result.errorValue).toBeCloseTo(sumOfSquares(net, x, targets), 10);
  const { weights } = net;
  const slopes = weights.map((weight, i) => {
    const [up, down] = [1e-6, -1e-6].map((h) => {
      net.weights = weights.with(i, weight + h);
      return sumOfSquares(net, x, targets);
    });
    return (up - down) / 2e-6;
  });
  expect(result.errorGradient).toEqual(close(slopes, 6));
});

test("a row's weight counts as repeats", () => {
  const counts = x.map((_, i) => i % 3);
  const repeat = (rows: number[][]) => rows.flatMap((row, i) => Array(counts[i]).fill(row));
  const [weighted, repeated] = [network(), network()];
  const trainer = new LeastSquaresTrainer({ maximumTrainingIterations: 5, initialTrustRegion: 1 });
  trainer.train(weighted, x, y, counts);
  trainer.train(repeated, repeat(x), repeat(y));
  expect(weighted.weights).toEqual(close(repeated.weights, 6));
});

describe("statuses", () => {
  const wrongSlope = { value: Math.tanh, derivative: () => -1 };
  test.each<[number, object, FeedForwardNetwork]>([
    [0, { gradientTolerance: 1e-2 }, network([2, 1, 1])],
    [1, { stepTolerance: 0.1 }, network()],
    [2, { relativeTolerance: 0.01 }, network()],
    [3, {}, network([2, 1], [wrongSlope])],
    [4, { maximumStepsize: 1e-3 }, network()],
    [5, { maximumTrainingIterations: 2 }, network()],
  ])("%d with %j", (status, options, net) => {
    const before = sumOfSquares(net, x, y);
    const { errorStatus, errorValue } = train(options, net);
    expect(errorStatus).toBe(status);
    expect(errorValue).toBeLessThan(before * (1 + 1e-12));
  });

  test("a looser false-convergence tolerance gives up sooner", () => {
    const callsWith = (falseConvergenceTolerance: number) => {
      const counted = { ...sine, calls: 0, derivative: () => -1 };
      train({ falseConvergenceTolerance }, network([2, 1], [counted]));
      return counted.calls;
    };
    expect(callsWith(1e-2)).toBeLessThan(callsWith(1e-14) / 2);
  });
});

test.each<[object, number, number]>([
  [{ initialTrustRegion: 0.01, maximumTrainingIterations: 1 }, 1, 0.01],
  [{ maximumStepsize: 0.01 }, 5, 0.05],
  [{ maximumStepsize: 0 }, 0, 0],
  [{}, 5, 5000 * Math.hypot(...network([2, 1]).weights)],
])("with %j, %d steps go at most %d", (options, steps, limit) => {
  const net = network([2, 1]);
  const far = y.map(([value]) => [1e9 * value]);
  expect(train(options, net, x, far).iterations).toBe(steps);
  const moved = distance(net.weights, network([2, 1]).weights);
  expect(moved).toBeLessThanOrEqual(limit * (1 + 1e-12));
  expect(moved).toBeGreaterThanOrEqual(0.79 * limit);
});

describe("hard problems", () => {
  const leastError = train({}, network([2, 1])).errorValue;

  test.each<[string, (row: number[]) => number[]]>([
    ["repeated, zero and constant columns", ([a, b]) => [a, b, a, a + b, 0, 1]],
    ["columns on scales far apart", ([a, b]) => [1e9 * a, 1e-7 * b]],
    ["a column with a large offset", ([a, b]) => [1e5 + a, b]],
  ])("%s still give the least error", (_, recode) => {
    const inputs = x.map(recode);
    const { errorValue } = train({ maximumStepsize: 1e9 }, network([inputs[0].length, 1]), inputs);
    expect(errorValue / leastError).toBeCloseTo(1, 6);
  });

  test("a response in millions is not mistaken for convergence at the start", () => {
    const millions = y.map(([value]) => [1e7 * value]);
    expect(train({}, network([2, 1]), x, millions).errorStatus).toBe(4);
    const { errorValue } = train({ maximumStepsize: 1e9 }, network([2, 1]), x, millions);
    expect(errorValue / 1e14).toBeCloseTo(leastError, 8);
  });

  test("more weights than rows give an exact fit", () => {
    const { errorValue, errorStatus } = train(
      {},
      network([2, 10, 1]),
      x.slice(0, 5),
      y.slice(0, 5),
    );
    expect(errorValue).toBeLessThan(1e-15);
    expect(errorStatus).toBeLessThanOrEqual(1);
  });

  test("a start at zero, whose default step limit would be zero, moves", () => {
    const zero = new FeedForwardNetwork({ layers: [2, 1], weights: [0, 0, 0] });
    expect(train({}, zero).errorValue).toBeCloseTo(leastError, 10);
  });

  test("any scale and any tolerance end in a status, with no NaN and no rise of the error", () => {
    const scale = fc.constantFrom(0, 1e-300, 1e-160, 1e-9, 1, 1e9, 1e150, 1e300);
    const activation = fc.constantFrom(...ACTIVATION_NAMES);
    const tolerances = fc.constantFrom(
      {},
      {
        gradientTolerance: 0,
        stepTolerance: 0,
        relativeTolerance: 0,
        falseConvergenceTolerance: 0,
      },
    );
    const shape = fc.tuple(activation, activation);
    const rows = fc.integer({ min: 1, max: 12 });
    fc.assert(
      fc.property(scale, scale, scale, shape, rows, tolerances, (s0, s1, sy, kinds, n, options) => {
        const inputs = x.slice(0, n).map(([a, b]) => [s0 * a, s1 * b]);
        const targets = y.slice(0, n).map(([value]) => [sy * value]);
        const net = network([2, 3, 1], kinds);
        const before = sumOfSquares(net, inputs, targets);
        const result = train({ ...options, maximumTrainingIterations: 50 }, net, inputs, targets);
        expect([0, 1, 2, 3, 4, 5]).toContain(result.errorStatus);
        expect(net.weights.every(Number.isFinite)).toBe(true);
        expect(result.errorGradient.some(Number.isNaN)).toBe(false);
        expect(result.errorValue).toBeLessThanOrEqual(before * (1 + 1e-12) + 1e-300);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe("threads", () => {
  const large = surface(700);

  test.each([1, 2])("%d give the bits of train, and do the work", async (threads) => {
    const trainer = new LeastSquaresTrainer({ threads, maximumTrainingIterations: 8 });
    const [here, there] = [0, 1].map(() => network([2, 3, 2, 1], ["tanh", sine, "linear"]));
    const expected = trainer.train(here, large.x, large.y);
    sine.calls = 0;
    expect(await trainer.trainAsync(there, large.x, large.y)).toEqual(expected);
    expect(there.weights).toEqual(here.weights);
    expect(sine.calls).toBe(0);
  });

  test("an activation without a source stays on the calling thread", async () => {
    const make = () => network([2, 1], [{ ...failsOnThreads, source: undefined }]);
    const trainer = new LeastSquaresTrainer({ threads: 2 });
    expect(await trainer.trainAsync(make(), x, y)).toEqual(trainer.train(make(), x, y));
  });

  test.each([
    [failsOnThreads.source, "Not on a thread."],
    [{ module: "no-such-file.js" }, "no-such-file.js cannot be loaded"],
  ])("a failure there is reported (%#)", async (source, message) => {
    const net = network([2, 1], [{ ...failsOnThreads, source }]);
    await expect(new LeastSquaresTrainer().trainAsync(net, x, y)).rejects.toThrow(message);
  });
});

test.each<[() => unknown, string]>([
  [() => train({ relativeTolerance: 2 }), "relativeTolerance must be at most 1"],
  [() => train({ maximumStepsize: -1 }), "maximumStepsize must be at least 0"],
  [() => train({ maximumStepSize: 1 }), 'Did you mean "maximumStepsize"?'],
  [() => train({}, {} as any), "must be a FeedForwardNetwork"],
  [() => train({}, network([2, 2000, 1])), "the network has 8001 weights"],
  [() => train({}, network(), [], []), "x has no rows"],
  [() => train({}, network(), x, y.slice(1)), "y has 59 rows, but x has 60"],
  [() => train({}, network(), x, x), "y[0] has 2 columns, but the model takes 1"],
  [() => train({}, network(), x, y.flat() as any), "y[0] must be an array of numbers"],
  [() => train({}, network(), [[1, NaN]], [[1]]), "x[0][1] is NaN"],
])("bad input is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
