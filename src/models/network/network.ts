import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import type { Rows, Vector } from "../../common/rows.ts";
import { validate } from "../../common/validate.ts";
import { freshSeed, Stream } from "../../random/stream.ts";
import { checkRow } from "../check-row.ts";
import { checkRows, checkVector } from "../checks.ts";
import { openModel, sealModel, type SavedModel } from "../saved.ts";
import {
  ACTIVATION_NAMES,
  activationSchema,
  type Activation,
  type OwnActivation,
} from "./activations.ts";
import { countWeights, Propagation, type Architecture } from "./propagation.ts";

export interface FeedForwardNetworkOptions {
  /** The number of inputs, then of the units in each layer, such as `[10, 5, 1]`. */
  readonly layers: readonly number[];
  /** One for each layer after the inputs. Default: `"tanh"`, and `"linear"` for the last. */
  readonly activations?: readonly Activation[];
  /** In the order of the `weights` property. Default: drawn. */
  readonly weights?: Vector;
  readonly randomSeed?: number;
}

const layerSizes = z.array(z.int().min(1)).min(2);

const networkOptions = z.strictObject({
  layers: layerSizes,
  activations: z.array(activationSchema).optional(),
  weights: z.custom<Vector>().optional(),
  randomSeed: z.int().default(freshSeed),
});

const savedNetwork = z
  .strictObject({
    layers: layerSizes,
    activations: z.array(z.union([z.enum(ACTIVATION_NAMES), z.strictObject({ own: z.string() })])),
    weights: z.array(z.number()),
    randomSeed: z.int(),
  })
  .refine(({ layers, activations }) => activations.length === layers.length - 1, {
    path: ["activations"],
    message: "must have an entry for each layer after the inputs",
  })
  .refine(({ layers, weights }) => weights.length === countWeights(layers), {
    path: ["weights"],
    message: "must be as many as the layers call for",
  });

const PLACE = "FeedForwardNetwork";

/** Far beyond any useful network, and short of what would exhaust the memory. */
const MOST_WEIGHTS = 2 ** 26;

/** A fully connected network, in which every unit has a bias. */
export class FeedForwardNetwork implements Architecture {
  readonly layers: readonly number[];
  readonly activations: readonly Activation[];
  readonly randomSeed: number;
  readonly #weights: Float64Array;

  constructor(options: FeedForwardNetworkOptions) {
    const { layers, activations, weights, randomSeed } = validate(networkOptions, options, PLACE);
    const count = countWeights(layers);
    if (count > MOST_WEIGHTS) {
      throw new InputError(`${PLACE}: layers call for ${count} weights, past ${MOST_WEIGHTS}.`);
    }
    this.layers = layers;
    this.activations = activations ?? [...layers.slice(2).map(() => "tanh" as const), "linear"];
    if (this.activations.length !== layers.length - 1) {
      throw new InputError(
        `${PLACE}: activations needs an entry for each layer after the inputs, which makes ` +
          `${layers.length - 1}; found ${this.activations.length}.`,
      );
    }
    this.randomSeed = randomSeed;
    this.#weights = new Float64Array(count);
    this.weights = weights ?? drawWeights(layers, new Stream(randomSeed, "network weights"));
  }

  /** A copy: layer by layer and unit by unit, the bias and then a weight for each unit before. */
  get weights(): number[] {
    return Array.from(this.#weights);
  }

  set weights(weights: Vector) {
    checkVector(PLACE, weights, weights?.length, { name: "weights" });
    if (weights.length !== this.#weights.length) {
      throw new InputError(
        `${PLACE}: weights has ${weights.length} values, but layers [${this.layers.join(", ")}] ` +
          `call for ${this.#weights.length}.`,
      );
    }
    this.#weights.set(weights);
  }

  /** A row of outputs for each row of `x`. */
  predict(x: Rows): number[][] {
    checkRows(`${PLACE}.predict`, x, { columns: this.layers[0] });
    const propagation = new Propagation(this);
    return x.map((row) => [...propagation.forward(this.#weights, row)]);
  }

  /** For one row of inputs: a row per output, with its derivative by each weight. */
  jacobian(row: Vector): number[][] {
    checkRow(`${PLACE}.jacobian`, row, this.layers[0]);
    const propagation = new Propagation(this);
    const slopes = new Float64Array(this.#weights.length);
    return Array.from(propagation.forward(this.#weights, row), (_, output) => {
      propagation.backward(this.#weights, output, 1, slopes, 0);
      return Array.from(slopes);
    });
  }

  toJSON(): SavedModel {
    const { layers, weights, randomSeed } = this;
    const activations = this.activations.map((activation) =>
      typeof activation === "string" ? activation : { own: nameOf(activation) },
    );
    return sealModel(PLACE, { layers: [...layers], activations, weights, randomSeed });
  }

  /**
   * Opens what `toJSON` gave, as JSON text or parsed. A file holds no code, so the network's own
   * activations must be given again; they are matched by name.
   */
  static fromJSON(saved: unknown, own: readonly OwnActivation[] = []): FeedForwardNetwork {
    const model = openModel(saved, PLACE, savedNetwork);
    const activations = model.activations.map((activation) => {
      if (typeof activation === "string") return activation;
      const matches = new Set(own.filter((given) => nameOf(given) === activation.own));
      if (matches.size === 1) return [...matches][0];
      throw new InputError(
        `The saved ${PLACE} uses an activation of your own named "${activation.own}". Give ` +
          `exactly one of that name: ${PLACE}.fromJSON(saved, [activation]).`,
      );
    });
    return new FeedForwardNetwork({ ...model, activations });
  }
}

/** Uniform weights that give a unit's sum a variance of about 1/3 on standardised inputs. */
export function drawWeights(layers: readonly number[], stream: Stream): Float64Array {
  const weights = new Float64Array(countWeights(layers));
  let at = 0;
  for (let k = 1; k < layers.length; k++) {
    const perUnit = layers[k - 1] + 1;
    for (let i = 0; i < layers[k] * perUnit; i++) {
      weights[at++] = (2 * stream.uniform() - 1) / Math.sqrt(perUnit);
    }
  }
  return weights;
}

function nameOf({ name }: OwnActivation): string {
  return name ?? "own";
}
