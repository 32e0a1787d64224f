import * as z from "zod";
import { validate } from "../../common/validate.ts";
import { treeLearner, type TreeLearner } from "../tree/learner.ts";
import { columnsTried, treeOptions, type TreeOptions } from "../tree/options.ts";
import { BootstrapAggregation } from "./bootstrap-aggregation.ts";
import { ensembleOptions, type EnsembleOptions, numberOfMembers } from "./options.ts";

export interface RandomTreesOptions extends EnsembleOptions, TreeOptions {
  /** Default: 50. */
  readonly nTrees?: number;
  /** Default: `"auto"`, which is √p for classes and p/3 otherwise, rounded down and at least 1. */
  readonly nRandomFeatures?: number | "auto";
}

const schema = z.strictObject({ ...ensembleOptions, ...treeOptions, nTrees: numberOfMembers });

/** A random forest: bagged trees that try a random subset of the columns at each node. */
export class RandomTrees extends BootstrapAggregation {
  protected static override readonly kind = "RandomTrees";

  constructor(options: RandomTreesOptions = {}) {
    const settings = validate(schema, options, "RandomTrees");
    const forTrees = z.object(treeOptions).parse(settings);
    super({
      ...z.object(ensembleOptions).parse(settings),
      nSamples: settings.nTrees,
      learner: treeLearner({ ...forTrees, nRandomFeatures: forTrees.nRandomFeatures ?? "auto" }),
    });
  }

  /** The number of columns that the fitted forest tried at each node. */
  get nRandomFeatures(): number {
    return columnsTried((this.learner as TreeLearner).settings, this.training);
  }
}
