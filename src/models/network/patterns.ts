import { InputError } from "../../common/errors.ts";
import type { Rows, Vector } from "../../common/rows.ts";
import { checkRows, checkWeights } from "../checks.ts";
import { packRows } from "../ensemble/packed-rows.ts";
import { FeedForwardNetwork } from "./network.ts";

/** Training rows, checked and packed end to end. */
export interface Patterns {
  readonly inputs: Float64Array;
  readonly targets: Float64Array;
  /** What each row's residuals are multiplied by: the root of its weight. */
  readonly scales: Float64Array;
}

/** The solver holds a few matrices of this many rows and columns, and needs the cube in time. */
const MOST_WEIGHTS = 5000;

/** Checks the arguments of a trainer's `train`. */
export function packPatterns(
  place: string,
  [network, x, y, rowWeights]: TrainingArguments,
): Patterns {
  if (!(network instanceof FeedForwardNetwork)) {
    throw new InputError(`${place}: the first argument must be a FeedForwardNetwork.`);
  }
  const size = network.weights.length;
  if (size > MOST_WEIGHTS) {
    throw new InputError(
      `${place}: the network has ${size} weights; least squares can train up to ${MOST_WEIGHTS}.`,
    );
  }
  checkRows(place, x, { columns: network.layers[0] });
  if (x.length === 0) throw new InputError(`${place}: x has no rows.`);
  checkRows(place, y, { name: "y", columns: network.layers.at(-1) });
  if (y.length !== x.length) {
    throw new InputError(`${place}: y has ${y.length} rows, but x has ${x.length}.`);
  }
  if (rowWeights !== undefined) checkWeights(place, rowWeights, x.length);
  return {
    inputs: packRows(x).cells,
    targets: packRows(y).cells,
    scales: new Float64Array(x.length).map((_, i) => Math.sqrt(rowWeights?.[i] ?? 1)),
  };
}

/** `y` has a row of outputs per row of `x`. A row's weight multiplies its squared errors. */
export type TrainingArguments = [network: FeedForwardNetwork, x: Rows, y: Rows, weights?: Vector];

/** The patterns of the given rows. */
export function selectPatterns({ inputs, targets, scales }: Patterns, rows: Int32Array): Patterns {
  function select(cells: Float64Array): Float64Array {
    const width = cells.length / scales.length;
    return packRows(Array.from(rows, (row) => cells.subarray(row * width, (row + 1) * width)))
      .cells;
  }
  return { inputs: select(inputs), targets: select(targets), scales: select(scales) };
}
