import * as z from "zod";

export const ACTIVATION_NAMES = ["linear", "logistic", "tanh", "squash", "softmax"] as const;

export type ActivationName = (typeof ACTIVATION_NAMES)[number];

/** A user's own activation, applied to each unit's weighted sum by itself. */
export interface OwnActivation {
  /** What a saved network calls it. Default: `"own"`. */
  readonly name?: string;
  value(sum: number): number;
  /** The derivative of `value` at `sum`. `output` is `value(sum)`, in case that helps. */
  derivative(sum: number, output: number): number;
  /**
   * Where a thread finds this object: a file URL or path, and an export (default: `"default"`).
   * Without it, the network is trained on the calling thread.
   */
  readonly source?: { readonly module: string; readonly exportName?: string };
}

export type Activation = ActivationName | OwnActivation;

export const activationSchema = z.custom<Activation>(
  (given) => {
    if (typeof given === "string") return (ACTIVATION_NAMES as readonly string[]).includes(given);
    const own = given as Partial<OwnActivation> | null | undefined;
    return typeof own?.value === "function" && typeof own.derivative === "function";
  },
  {
    message:
      'must be "linear", "logistic", "tanh", "squash", "softmax" ' +
      "or an object with the functions value and derivative",
  },
);

/** Fills a layer's `outputs` from its weighted `sums`. */
export function activate(activation: Activation, sums: Float64Array, outputs: Float64Array): void {
  if (activation === "softmax") return softmax(sums, outputs);
  for (let j = 0; j < sums.length; j++) {
    const sum = sums[j];
    if (activation === "tanh") outputs[j] = Math.tanh(sum);
    else if (activation === "linear") outputs[j] = sum;
    else if (activation === "logistic") outputs[j] = 1 / (1 + Math.exp(-sum));
    else if (activation === "squash") outputs[j] = sum / (1 + Math.abs(sum));
    else outputs[j] = activation.value(sum);
  }
}

/** The chain rule: turns derivatives by a layer's outputs into derivatives by its sums, in place. */
export function throughActivation(
  activation: Activation,
  sums: Float64Array,
  outputs: Float64Array,
  slopes: Float64Array,
): void {
  if (activation === "linear") return;
  if (activation === "softmax") {
    let mean = 0;
    for (let j = 0; j < slopes.length; j++) mean += slopes[j] * outputs[j];
    for (let j = 0; j < slopes.length; j++) slopes[j] = outputs[j] * (slopes[j] - mean);
    return;
  }
  for (let j = 0; j < slopes.length; j++) {
    const output = outputs[j];
    if (activation === "tanh") slopes[j] *= 1 - output * output;
    else if (activation === "logistic") slopes[j] *= output * (1 - output);
    else if (activation === "squash") slopes[j] /= (1 + Math.abs(sums[j])) ** 2;
    else slopes[j] *= activation.derivative(sums[j], output);
  }
}

function softmax(sums: Float64Array, outputs: Float64Array): void {
  // Taking off the largest sum changes nothing, and keeps `exp` from overflowing.
  let largest = -Infinity;
  for (let j = 0; j < sums.length; j++) largest = Math.max(largest, sums[j]);
  let total = 0;
  for (let j = 0; j < sums.length; j++) total += outputs[j] = Math.exp(sums[j] - largest);
  for (let j = 0; j < sums.length; j++) outputs[j] /= total;
}
