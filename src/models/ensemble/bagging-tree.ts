import * as z from "zod";
import { validate } from "../../common/validate.ts";
import { treeLearner } from "../tree/learner.ts";
import { treeOptions } from "../tree/options.ts";
import { BootstrapAggregation } from "./bootstrap-aggregation.ts";
import { ensembleOptions, type EnsembleOptions, numberOfMembers } from "./options.ts";

export interface BaggingTreeOptions extends EnsembleOptions {
  /** The number of trees. Default: 50. */
  readonly bIterations?: number;
  /** The rows, counting repeats, that a node needs to be split. Default: 2. */
  readonly minSplitTree?: number;
}

const schema = z.strictObject({
  ...ensembleOptions,
  bIterations: numberOfMembers,
  minSplitTree: treeOptions.minSplit,
});

/** Bagged or subagged CART trees. Ratio 1 without the bootstrap is the single tree. */
export class BaggingTree extends BootstrapAggregation {
  protected static override readonly kind = "BaggingTree";

  constructor(options: BaggingTreeOptions = {}) {
    const { bIterations, minSplitTree, ...shared } = validate(schema, options, "BaggingTree");
    super({ ...shared, nSamples: bIterations, learner: treeLearner({ minSplit: minSplitTree }) });
  }
}
