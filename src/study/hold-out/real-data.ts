import * as z from "zod";
import { tableOptions } from "../../data/table/options.ts";
import type { Table } from "../../data/table/table.ts";
import { fitForest } from "../bagged.ts";
import { asClassError, asGain, asSquaredError, type LossSummary } from "../losses.ts";
import { ratiosOf, type SubaggingSettings } from "../ratios.ts";
import type { ClassError, Gain, RealDataResult, SquaredError } from "../results.ts";
import { members } from "../schemas.ts";
import { reshape, type Study } from "../study.ts";
import { BAGGING, SINGLE } from "../trial.ts";
import {
  holdOutSchema,
  holdOutStudy,
  randomSplit,
  testRowCount,
  type HoldOutPart,
  type HoldOutSeeds,
} from "./hold-out.ts";
import { schemePredictor, type TreeSettings } from "./schemes.ts";

const datasetName = z
  .string()
  .regex(/^[A-Za-z0-9][\w-]*$/, "must have only letters, digits, - and _, since it names files");

const datasetSchema = tableOptions.extend({
  file: z.string().min(1).describe("The table's path, from the project's folder."),
  response: z.string().min(1).describe("The column to predict."),
});

/** An entry of `datasets`: a file, and how to read it. */
export type Dataset = z.input<typeof datasetSchema>;

export const realDataSchema = holdOutSchema.extend({
  importanceTrees: members
    .default(500)
    .describe("Trees in the forest that measures variable importance."),
  datasets: z
    .record(datasetName, datasetSchema)
    .prefault({ boston: { file: "data/boston.csv", response: "medv", exclude: [] } })
    .describe("The tables that get a section in the paper, by name."),
});

/** A tree, bagging, subagging at each ratio and a forest, on the same random splits of a table. */
export function realDataStudy(
  table: Table,
  options: HoldOutSeeds &
    TreeSettings &
    SubaggingSettings & { ratioTest: number; importanceTrees: number },
): Study<HoldOutPart, RealDataResult> {
  const { ratioTest, bIterations, minSplitTree: minSplit } = options;
  const nTest = testRowCount(table.x.length, ratioTest);
  const ratios = ratiosOf(options);
  const schemes = [SINGLE, BAGGING, ...ratios.map((ratio) => ({ ratio, bootstrap: false }))];
  const predict = schemePredictor(table, schemes, options);
  const study = holdOutStudy(
    options,
    (sampler) => randomSplit(table, ratioTest, sampler),
    (trial, score) => {
      const forest = fitForest(trial, { nTrees: bIterations, minSplit });
      return [...predict(trial), forest.predict(trial.xTest)].map(score);
    },
  );

  const asError = table.responseType === "continuous" ? asSquaredError : asClassError;
  const withGain = (summary: LossSummary): (SquaredError | ClassError) & Gain => ({
    ...asError(summary),
    ...asGain(summary),
  });
  return reshape(study, ([tree, bagging, ...others]) => ({
    tree: asError(tree),
    bagging: withGain(bagging),
    subagging: ratios.map((ratio, i) => ({ ratio, ...withGain(others[i]) })),
    forest: withGain(others[ratios.length]),
    importance: rankColumns(table, options.randomSeedFit, {
      nTrees: options.importanceTrees,
      minSplit,
    }),
    table: {
      response: table.response,
      responseType: table.responseType,
      nRows: table.x.length,
      nDropped: table.nDropped,
      nTest,
      columns: table.columns,
      notes: table.notes,
    },
  }));
}

function rankColumns(
  table: Table,
  randomSeed: number,
  options: { nTrees: number; minSplit: number },
): RealDataResult["importance"] {
  const importance = fitForest({ training: table, randomSeed }, options).variableImportance;
  return table.names
    .map((column, j) => ({ column, importance: importance[j] }))
    .sort((a, b) => b.importance - a.importance);
}
