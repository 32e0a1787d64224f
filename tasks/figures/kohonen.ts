import { figureTask, mapChart } from "bagging-pipeline/report";
import { bostonSettings } from "../boston.ts";
import { kohonenMap } from "../kohonen.ts";

export const kohonenFigure = figureTask({
  name: "kohonen",
  description: "The map of Boston's tracts, by price and by bagging's gain",
  settings: bostonSettings,
  needs: { result: kohonenMap },
  spec({ settings, needs: { result }, theme }) {
    const response = settings.boston?.response ?? "medv";
    const price =
      response === "medv" ? "House price (thousands of dollars)" : `Mean of ${response}`;
    return mapChart(
      {
        nodes: result.nodes,
        views: [
          { title: price, value: (node) => node.response },
          { title: "Bagging’s gain in squared error", value: (node) => node.gain, diverging: true },
        ],
      },
      theme,
    );
  },
});
