import * as z from "zod";
import type { Table } from "../data/table/table.ts";
import { DecisionTree } from "../models/tree/decision-tree.ts";
import { seedSchema } from "../random/generator.ts";
import { drawMember } from "../random/resample.ts";
import { meanLoss } from "./losses.ts";
import type { DrawnNode, InstabilityResult } from "./results.ts";
import { members } from "./schemas.ts";
import { BAGGING } from "./trial.ts";

export const instabilitySchema = z.strictObject({
  maxDepth: z.int().min(1).max(3).default(2).describe("The depth of the trees that are drawn."),
  nResamples: members
    .min(2)
    .default(200)
    .describe("Resamples whose first split is counted. The first two are drawn."),
  randomSeed: seedSchema.default(1),
});

/** Small regression trees on bootstrap resamples of one table, and how much they differ. */
export function showInstability(
  { x, y, names }: Table,
  { maxDepth, nResamples, randomSeed }: z.output<typeof instabilitySchema>,
): InstabilityResult {
  function fitTree(member: number): DecisionTree {
    const draw = drawMember(randomSeed, member, x.length, BAGGING);
    return new DecisionTree({ maxDepth, randomSeed: draw.randomSeed }).fit(x, y, draw.counts);
  }

  const rootCounts = names.map(() => 0);
  for (let member = 0; member < nResamples; member++) {
    const { split } = fitTree(member).nodes[0];
    if (split) rootCounts[split.column]++;
  }
  const [first, second] = [fitTree(0), fitTree(1)];
  const mean = Array.from(y).reduce((sum, value) => sum + value) / y.length;
  return {
    trees: [first, second].map((tree) => ({ nodes: drawnNodes(tree, names) })),
    disagreement: Math.sqrt(meanLoss(first.predict(x), second.predict(x), "continuous")),
    responseSd: Math.sqrt(meanLoss(new Float64Array(y.length).fill(mean), y, "continuous")),
    rootSplits: names
      .map((column, j) => ({ column, share: rootCounts[j] / nResamples }))
      .filter(({ share }) => share > 0)
      .sort((a, b) => b.share - a.share),
  };
}

function drawnNodes(tree: DecisionTree, names: readonly string[]): DrawnNode[] {
  return tree.nodes.map(({ id, parent, depth, position, split, value, nRows }) => ({
    ...{ id, parent, depth, position, value, nRows },
    ...(split && { split: { column: names[split.column], threshold: split.threshold! } }),
  }));
}
