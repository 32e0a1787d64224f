import { parseTable } from "bagging-pipeline";
import { defineSettings, tasksFor } from "bagging-pipeline/engine";
import { realDataSchema, realDataStudy } from "bagging-pipeline/study";
import { general } from "./general.ts";
import { studyTask } from "./study-task.ts";
import { subaggingSettings } from "./subagging.ts";

export const realDataSettings = defineSettings("real-data", realDataSchema);

export const realData = tasksFor(realDataSettings.key("datasets"), (name, { file, ...reading }) =>
  studyTask({
    id: `real-data/${name}`,
    description: "A tree, bagging, subagging and a forest on random splits of a table",
    files: { table: file },
    settings: {
      ...general.pick("generator", "learner", "bIterations", "minSplitTree"),
      ...realDataSettings.pick("ratioTest", "randomSeedSplit", "randomSeedFit", "importanceTrees"),
      ...subaggingSettings.all(),
    },
    nRepeat: general.key("nRepeat"),
    study: ({ files, settings }) =>
      realDataStudy(parseTable(files.table.bytes, file, reading), settings),
  }),
);
