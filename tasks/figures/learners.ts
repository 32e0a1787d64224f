import { figureTask, footnote } from "bagging-pipeline/report";
import { learners } from "../learners.ts";

const COLUMNS = {
  learner: "Learner",
  version: "Version",
  mspe: "Prediction error (MSPE)",
  mspeSe: "Standard error",
  noise: "Noise",
  biasSquared: "Squared bias",
  variance: "Variance",
};

const PARTS = ["noise", "biasSquared", "variance"] as const;

export const learnersFigure = figureTask({
  name: "learners",
  description: "Bias and variance of each learner, single and bagged",
  needs: { result: learners },
  spec({ needs: { result }, theme }) {
    const rows = result.learners.flatMap(({ label, single, bagged }) => [
      { learner: label, version: "single", ...single },
      { learner: label, version: "bagged", ...bagged },
    ]);
    const { font, width } = theme.sizes;
    const quantitative = (field: string) => ({ field, type: "quantitative" }) as const;
    const versions = ["single", "bagged"];
    const whiskers = rows.some(({ mspeSe }) => mspeSe >= 0) ? " ± 2 standard errors" : "";
    return {
      title: footnote(`Dots and numbers: the prediction error (MSPE)${whiskers}`, theme),
      usermeta: { columns: COLUMNS },
      facet: {
        row: {
          field: "learner",
          sort: result.learners.map(({ label }) => label),
          header: { title: null, labelOrient: "top", labelAnchor: "start", labelPadding: 2 },
        },
      },
      spacing: font * 0.75,
      spec: {
        width: width - font * 7.5,
        height: { step: font * 1.5 },
        encoding: {
          y: {
            field: "version",
            sort: versions,
            title: null,
            axis: { ticks: false, domain: false, labelPadding: 4 },
          },
          tooltip: Object.entries(COLUMNS).map(([field, title], i) => ({
            ...(i < 2 ? { field } : quantitative(field)),
            title,
          })),
        },
        layer: [
          {
            transform: [
              { fold: [...PARTS], as: ["part", "size"] },
              { calculate: `indexof(${JSON.stringify(PARTS)}, datum.part)`, as: "order" },
            ],
            mark: { type: "bar", stroke: "white", strokeWidth: 0.5 },
            encoding: {
              x: {
                ...quantitative("size"),
                title: "Squared error",
                axis: { tickCount: 10, offset: 4 },
              },
              order: quantitative("order"),
              fill: {
                field: "version",
                scale: { domain: versions, range: [theme.colours.tree, theme.colours.bagging] },
                legend: null,
              },
              opacity: {
                field: "part",
                type: "ordinal",
                scale: { type: "ordinal", domain: [...PARTS], range: [0.15, 0.5, 1] },
                legend: {
                  title: null,
                  labelExpr: `${JSON.stringify(COLUMNS)}[datum.value]`,
                  symbolType: "square",
                  symbolSize: font ** 2,
                  symbolFillColor: "#333333",
                },
              },
            },
          },
          {
            transform: [
              { calculate: "max(0, datum.mspe - 2 * datum.mspeSe)", as: "low" },
              { calculate: "datum.mspe + 2 * datum.mspeSe", as: "high" },
              {
                calculate: "max(datum.high, datum.noise + datum.biasSquared + datum.variance)",
                as: "end",
              },
            ],
            layer: [
              { mark: "rule", encoding: { x: quantitative("low"), x2: { field: "high" } } },
              {
                mark: {
                  type: "circle",
                  color: "white",
                  stroke: "black",
                  strokeWidth: 0.6,
                  size: 10,
                },
                encoding: { x: quantitative("mspe") },
              },
              {
                mark: { type: "text", align: "left", dx: 4, fontSize: font - 1 },
                encoding: {
                  x: quantitative("end"),
                  text: { ...quantitative("mspe"), format: ".3r" },
                },
              },
            ],
          },
        ],
      },
      data: { values: rows },
    };
  },
});
