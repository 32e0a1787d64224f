import { expect, test } from "vitest";
import { DataSimulation } from "../../../src/data/processes/data-simulation.ts";

const asNumpy = () => new DataSimulation({ randomSeed: 7, nSize: 3, noise: 2, generator: "numpy" });
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

test("with NumPy's generator the samples are those that NumPy computes", () => {
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(asNumpy().friedman1Model().y).toEqual(
    near([13.9685173021522, 9.378340613409996, 20.4298597104707]),
  );
  expect(asNumpy().linearModel().y).toEqual(
    near([10.644409779762354, 2.232647453645745, 9.120862395876712]),
  );
  expect(asNumpy().indicatorModel().x).toEqual([
    [1, 0, 3, 1, 0],
    [0, 1, 3, 2, 1],
    [1, 1, 0, 3, 6],
  ]);
});

test("the indicator model adds its effects and interactions", () => {
  const { x, y } = new DataSimulation({
    randomSeed: 1,
    nSize: 5000,
    withoutError: true,
  }).indicatorModel();
  const at = (levels) => y[x.findIndex((row) => row.join() === levels)];
  expect(at("0,1,1,0,7")).toBeCloseTo(1 + 2.5 - 2 + 0.5 - 2.4 + 2, 12);
  expect(at("1,0,1,3,4")).toBeCloseTo(-3 + 0 - 2 + 1.8 + 1.5 + 3, 12);
  expect(at("1,1,2,2,0")).toBeCloseTo(-3 + 2.5 + 2 - 0.9 + 0.3, 12);
});

test("noise is the standard deviation of the error", () => {
  const options = { randomSeed: 2, nSize: 20_000, noise: 3 };
  const noisy = new DataSimulation(options).linearModel();
  const exact = new DataSimulation({ ...options, withoutError: true }).linearModel();
  expect(noisy.x).toEqual(exact.x);
  expect(Math.sqrt(mean(noisy.y.map((y, i) => (y - exact.y[i]) ** 2)))).toBeCloseTo(3, 1);
});

test("each waveform class averages its two peaks", () => {
  const { x, y } = new DataSimulation({ randomSeed: 3, nSize: 30_000 }).waveformModel();
  // At columns 7, 11 and 15, each wave is 6 at its own peak, 2 next to it and 0 beyond.
  [
    [3, 2, 3],
    [4, 4, 1],
    [1, 4, 4],
  ].forEach((expected, label) => {
    const rows = x.filter((_, i) => y[i] === label);
    expect(rows.length / 30_000).toBeCloseTo(1 / 3, 1);
    [7, 11, 15].forEach((column, k) =>
      expect(mean(rows.map((row) => row[column - 1]))).toBeCloseTo(expected[k], 1),
    );
  });
});

test("a second call continues the stream, and a new instance repeats it", () => {
  const simulation = new DataSimulation({ randomSeed: 4, nSize: 2 });
  const first = simulation.friedman1Model();
  expect(simulation.friedman1Model()).not.toEqual(first);
  expect(new DataSimulation({ randomSeed: 4, nSize: 2 }).friedman1Model()).toEqual(first);
});

test("bad options are named", () => {
  expect(() => new DataSimulation({ nSize: 0 })).toThrow(
    "DataSimulation: nSize must be at least 1; found 0.",
  );
  expect(() => new DataSimulation({ n_size: 5 })).toThrow(
    'unknown key "n_size". Did you mean "nSize"?',
  );
  expect(() => new DataSimulation({ noise: "1" })).toThrow(
    'noise must be a finite number; found "1".',
  );
});
