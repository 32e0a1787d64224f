import {
  kohonenLearner,
  linearRegressionLearner,
  nearestNeighboursLearner,
  networkLearner,
  treeLearner,
} from "bagging-pipeline";
import { defineSettings } from "bagging-pipeline/engine";
import { learnersSchema, learnersStudy } from "bagging-pipeline/study";
import { general } from "./general.ts";
import { studyTask } from "./study-task.ts";

const learnersSettings = defineSettings("learners", learnersSchema);

export const learners = studyTask({
  id: "learners/friedman",
  description: "Bias and variance of several learners, single and bagged",
  settings: {
    ...general.pick("noise", "randomSeeds", "generator"),
    ...learnersSettings.pick("nTestTrain", "bIterations", "neighbours", "hiddenUnits", "mapSize"),
  },
  nRepeat: learnersSettings.key("nRepeat"),
  blockSize: 5,
  study({ settings }) {
    const { neighbours, hiddenUnits, mapSize } = settings;
    // A row added here appears in the paper's figure and table.
    return learnersStudy({ ...settings, dataProcess: "friedman" }, [
      { name: "tree", label: "Regression tree", learner: treeLearner() },
      {
        name: "network",
        label: "Neural network",
        learner: networkLearner({ hidden: [hiddenUnits] }),
      },
      {
        name: "map",
        label: "Kohonen map",
        learner: kohonenLearner({ rows: mapSize, columns: mapSize }),
      },
      {
        name: "neighbours",
        label: "Nearest neighbours",
        learner: nearestNeighboursLearner({ k: neighbours }),
      },
      { name: "linear", label: "Linear regression", learner: linearRegressionLearner() },
    ]);
  },
});
