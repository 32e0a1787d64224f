import { curveChart, figureTask, treeChart } from "bagging-pipeline/report";
import { forests } from "../forests.ts";
import { instability } from "../instability.ts";

export const instabilityFigure = figureTask({
  name: "instability",
  description: "Small trees from resamples of one table",
  needs: { result: instability },
  spec: ({ needs: { result }, theme }) =>
    treeChart(
      result.trees.map(({ nodes }, i) => ({ title: `Resample ${i + 1}`, nodes })),
      theme,
    ),
});

export const forestsFigure = figureTask({
  name: "forests",
  description: "Hold-out and out-of-bag error by the number of columns tried",
  needs: { result: forests },
  spec({ needs: { result }, theme }) {
    const [holdOut, outOfBag] = (["holdOut", "outOfBag"] as const).map((kind) =>
      result.points.map((p) => ({ x: p.nRandomFeatures, y: p[kind].mspe, se: p[kind].mspeSe })),
    );
    const allColumns = holdOut[holdOut.length - 1].x;
    return curveChart(
      {
        xTitle: "Columns tried at each node",
        yTitle: "Mean squared error",
        fromZero: false,
        curves: [
          { label: "Held-out rows", method: "forest", points: holdOut },
          { label: "Out of bag", method: "reference", points: outOfBag },
        ],
        landmarks: [
          { x: result.defaultRandomFeatures, label: "Forest’s default" },
          { x: allColumns, label: "Bagging" },
        ],
      },
      theme,
    );
  },
});
