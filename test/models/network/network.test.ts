import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ACTIVATION_NAMES } from "../../../src/models/network/activations.ts";
import { FeedForwardNetwork } from "../../../src/models/network/network.ts";
import { normalRows, sine } from "./examples.ts";

test.each([
  ["linear", [3, -1]],
  ["logistic", [1 / (1 + Math.exp(-3)), 1 / (1 + Math.E)]],
  ["tanh", [Math.tanh(3), Math.tanh(-1)]],
  ["squash", [0.75, -0.5]],
  ["softmax", [1 / (1 + Math.exp(-4)), 1 / (1 + Math.exp(4))]],
] as const)("%s of the sums 3 and −1", (activation, expected) => {
  const weights = [1, 1, 3, -2];
  const network = new FeedForwardNetwork({ layers: [1, 2], activations: [activation], weights });
  expect(network.predict([[2]])).toEqual([expected.map((value) => expect.closeTo(value, 14))]);
  expect(
    network
      .predict([[1e6], [-1e6]])
      .flat()
      .every(Number.isFinite),
  ).toBe(true);
});

const all = [...ACTIVATION_NAMES, sine];

test.each(all)("the Jacobian agrees with finite differences, for outputs of kind %#", (last) => {
  const size = fc.integer({ min: 1, max: 4 });
  const hiddenLayers = fc.array(fc.tuple(size, fc.constantFrom(...all)), { maxLength: 3 });
  fc.assert(
    fc.property(size, hiddenLayers, size, fc.nat(), (inputs, hidden, outputs, randomSeed) => {
      const network = new FeedForwardNetwork({
        layers: [inputs, ...hidden.map(([units]) => units), outputs],
        activations: [...hidden.map(([, activation]) => activation), last],
        randomSeed,
      });
      const [row] = normalRows(randomSeed, 1, inputs);
      const { weights } = network;
      const jacobian = network.jacobian(row);
      weights.forEach((weight, i) => {
        const [up, down] = [1e-6, -1e-6].map((h) => {
          network.weights = weights.with(i, weight + h);
          return network.predict([row])[0];
        });
        up.forEach((_, k) => expect(jacobian[k][i]).toBeCloseTo((up[k] - down[k]) / 2e-6, 7));
      });
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("the seed fixes the weights, and a saved network comes back whole", () => {
  const draw = (randomSeed: number) => new FeedForwardNetwork({ layers: [3, 2, 2], randomSeed });
  expect(draw(1).weights).toEqual(draw(1).weights);
  expect(draw(1).weights).not.toEqual(draw(2).weights);
  const loaded = FeedForwardNetwork.fromJSON(JSON.stringify(draw(1)));
  expect({ ...loaded }).toEqual({
    layers: [3, 2, 2],
    activations: ["tanh", "linear"],
    randomSeed: 1,
  });
  expect(loaded.weights).toEqual(draw(1).weights);
});

test("a version 1 file opens with its own activation, and is refused without it or damaged", () => {
  const text = readFileSync(new URL("fixtures/network-v1.json", import.meta.url), "utf8");
  const cube = { name: "cube", value: (s: number) => s ** 3, derivative: (s: number) => 3 * s * s };
  const network = FeedForwardNetwork.fromJSON(text, [sine, cube]);
  expect(network.predict([[2, 2]])).toEqual([[64]]);
  expect(network.toJSON()).toEqual(JSON.parse(text));
  expect(() => FeedForwardNetwork.fromJSON(text, [sine])).toThrow('of your own named "cube"');
  const saved = JSON.parse(text);
  saved.model.weights.pop();
  expect(() => FeedForwardNetwork.fromJSON(saved, [cube])).toThrow("damaged: weights must be");
});

test.each<[object, string]>([
  [{ layers: [2] }, "layers must have at least 2 entries"],
  [{ layers: [2, 0, 1] }, "layers[1] must be at least 1"],
  [{ layers: [1e6, 1e6] }, "weights, past"],
  [{ layers: [2, 1], activations: ["tanh", "linear"] }, "which makes 1; found 2"],
  [{ layers: [2, 1], activations: ["relu"] }, 'activations[0] must be "linear"'],
  [{ layers: [2, 1], activations: [{ value: Math.sin }] }, "functions value and derivative"],
  [{ layers: [2, 1], weights: [1, 2] }, "weights has 2 values, but layers [2, 1] call for 3"],
  [{ layers: [2, 1], weights: [1, 2, NaN] }, "weights[2] is NaN"],
  [{ layers: [3, 1] }, "x[0] has 2 columns, but the model takes 3"],
])("bad input is refused (%#)", (options, message) => {
  expect(() => new FeedForwardNetwork(options as any).predict([[1, 2]])).toThrow(message);
});
