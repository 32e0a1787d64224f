import { calculateNormalSplits, calculateToyExample } from "bagging-pipeline";
import { defineSettings, task } from "bagging-pipeline/engine";
import {
  finiteSampleSchema,
  finiteSampleStudy,
  normalSplitsSchema,
  toyExampleSchema,
} from "bagging-pipeline/study";
import { studyTask } from "./study-task.ts";

const toyExampleSettings = defineSettings("toy-example", toyExampleSchema);
const normalSplitsSettings = defineSettings("normal-splits", normalSplitsSchema);
const finiteSampleSettings = defineSettings("finite-sample", finiteSampleSchema);

export const toyExample = task({
  id: "theory/toy-example",
  description: "Limiting bias and variance of an indicator, plain and bagged",
  settings: toyExampleSettings.all(),
  run: ({ settings }) => calculateToyExample(settings),
});

export const normalSplits = task({
  id: "theory/normal-splits",
  description: "Bias, and a bound on the variance, of subagged stumps",
  settings: normalSplitsSettings.all(),
  run: ({ settings }) => calculateNormalSplits(settings),
});

export const finiteSample = studyTask({
  id: "theory/finite-sample",
  description: "The indicator's MSE at fixed x, by sample size",
  settings: {
    ...finiteSampleSettings.pick("nList", "mu", "sigma", "bIterations", "randomSeed"),
    ...finiteSampleSettings.pick("xMin", "xMax", "xGridpoints"),
  },
  nRepeat: finiteSampleSettings.key("nRepeat"),
  study: ({ settings }) => finiteSampleStudy(settings),
});
