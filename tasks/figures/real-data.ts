import { tasksFor } from "bagging-pipeline/engine";
import { figureTask, importanceChart, realDataChart } from "bagging-pipeline/report";
import { realData, realDataSettings } from "../real-data.ts";

export const realDataFigures = tasksFor(realDataSettings.key("datasets"), (dataset) =>
  figureTask({
    name: `real-data-${dataset}`,
    description: "Held-out error by subsample ratio",
    needs: { result: realData.get(dataset) },
    spec: ({ needs, theme }) => realDataChart(needs.result, theme),
  }),
);

export const importanceFigures = tasksFor(realDataSettings.key("datasets"), (dataset) =>
  figureTask({
    name: `importance-${dataset}`,
    description: "Permutation importance of each column",
    needs: { result: realData.get(dataset) },
    spec: ({ needs, theme }) => importanceChart(needs.result, theme),
  }),
);
