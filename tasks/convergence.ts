import { defineSettings, tasksFor } from "bagging-pipeline/engine";
import { convergenceSchema, convergenceStudy } from "bagging-pipeline/study";
import { general, MODELS } from "./general.ts";
import { studyTask } from "./study-task.ts";

const convergenceSettings = defineSettings("convergence", convergenceSchema);

export const convergence = tasksFor(MODELS, (dataProcess) =>
  studyTask({
    id: `convergence/${dataProcess}`,
    description: "Bagging by the number of members",
    settings: {
      ...general.pick("nTestTrain", "noise", "randomSeeds", "generator"),
      ...general.pick("learner", "minSplitTree"),
      ...convergenceSettings.all(),
    },
    nRepeat: general.key("nRepeat"),
    study: ({ settings }) => convergenceStudy({ ...settings, dataProcess }),
  }),
);
