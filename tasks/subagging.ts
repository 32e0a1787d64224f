import { defineSettings, tasksFor } from "bagging-pipeline/engine";
import { subaggingSchema, subaggingStudy } from "bagging-pipeline/study";
import { general, MODELS } from "./general.ts";
import { studyTask } from "./study-task.ts";

export const subaggingSettings = defineSettings("subagging", subaggingSchema);

export const subagging = tasksFor(MODELS, (dataProcess) =>
  studyTask({
    id: `subagging/${dataProcess}`,
    description: "A tree, bagging, and subagging by ratio",
    settings: {
      ...general.pick("nTestTrain", "noise", "randomSeeds", "generator"),
      ...general.pick("learner", "bIterations", "minSplitTree"),
      ...subaggingSettings.all(),
    },
    nRepeat: general.key("nRepeat"),
    study: ({ settings }) => subaggingStudy({ ...settings, dataProcess }),
  }),
);
