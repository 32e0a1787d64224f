import type { Vector } from "../../common/rows.ts";
import { activate, throughActivation, type Activation } from "./activations.ts";

/** A network but for its weights. */
export interface Architecture {
  /** The number of inputs, then the number of units in each layer, ending with the outputs. */
  readonly layers: readonly number[];
  /** One for each layer after the inputs. */
  readonly activations: readonly Activation[];
}

/** Weights run layer by layer and unit by unit: the bias, then one per unit of the layer before. */
export function countWeights(layers: readonly number[]): number {
  return layers.slice(1).reduce((count, units, k) => count + units * (layers[k] + 1), 0);
}

interface Layer {
  readonly activation: Activation;
  readonly firstWeight: number;
  /** The outputs of the layer before. */
  readonly inputs: Float64Array;
  readonly sums: Float64Array;
  readonly outputs: Float64Array;
  readonly slopes: Float64Array;
}

/** Sends one row at a time through a network, and derivatives back, without allocating. */
export class Propagation {
  readonly #layers: Layer[] = [];

  constructor({ layers, activations }: Architecture) {
    let inputs = new Float64Array(layers[0]);
    activations.forEach((activation, k) => {
      const [sums, outputs, slopes] = [0, 1, 2].map(() => new Float64Array(layers[k + 1]));
      const firstWeight = countWeights(layers.slice(0, k + 1));
      this.#layers.push({ activation, firstWeight, inputs, sums, outputs, slopes });
      inputs = outputs;
    });
  }

  /** The outputs for the row that starts at `cells[at]`. They are valid until the next call. */
  forward(weights: Float64Array, cells: Vector, at = 0): Float64Array {
    const layers = this.#layers;
    const row = layers[0].inputs;
    for (let i = 0; i < row.length; i++) row[i] = cells[at + i];
    let w = 0;
    for (let k = 0; k < layers.length; k++) {
      const { activation, inputs, sums, outputs } = layers[k];
      for (let j = 0; j < sums.length; j++) {
        let sum = weights[w++];
        for (let i = 0; i < inputs.length; i++) sum += weights[w + i] * inputs[i];
        w += inputs.length;
        sums[j] = sum;
      }
      activate(activation, sums, outputs);
    }
    return layers[layers.length - 1].outputs;
  }

  /**
   * After `forward`: writes `scale` times the derivative of one output by each weight, which is a
   * row of the Jacobian, from `into[at]` on.
   */
  backward(
    weights: Float64Array,
    output: number,
    scale: number,
    into: Float64Array,
    at: number,
  ): void {
    const layers = this.#layers;
    const seeds = layers[layers.length - 1].slopes;
    for (let j = 0; j < seeds.length; j++) seeds[j] = j === output ? scale : 0;
    for (let k = layers.length - 1; k >= 0; k--) {
      const { activation, firstWeight, inputs, sums, outputs, slopes } = layers[k];
      throughActivation(activation, sums, outputs, slopes);
      const perUnit = inputs.length + 1;
      for (let j = 0, bias = at + firstWeight; j < slopes.length; j++, bias += perUnit) {
        const slope = slopes[j];
        into[bias] = slope;
        for (let i = 0; i < inputs.length; i++) into[bias + 1 + i] = slope * inputs[i];
      }
      if (k === 0) break;
      const earlier = layers[k - 1].slopes;
      for (let i = 0; i < earlier.length; i++) {
        let sum = 0;
        for (let j = 0; j < slopes.length; j++) {
          sum += slopes[j] * weights[firstWeight + j * perUnit + 1 + i];
        }
        earlier[i] = sum;
      }
    }
  }
}
