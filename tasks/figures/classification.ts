import { figureTask, footnote } from "bagging-pipeline/report";
import { classification } from "../classification.ts";

const METHODS = [
  { method: "tree", label: "Pruned tree" },
  { method: "bagging", label: "Bagging" },
  { method: "forest", label: "Random forest" },
] as const;

const COLUMNS = {
  table: "Table",
  label: "Method",
  error: "Rows misclassified (%)",
  standardError: "Standard error",
};

interface Published {
  errors: Partial<Record<string, Partial<Record<string, number>>>>;
}

export const classificationFigure = figureTask({
  name: "classification",
  description: "Misclassification by method and table, beside Breiman's figures",
  needs: { results: classification },
  files: { breiman: "data/breiman-1996.json" },
  spec({ needs, files, theme }) {
    const published = (JSON.parse(new TextDecoder().decode(files.breiman.bytes)) as Published)
      .errors;
    const rows = Object.entries(needs.results).flatMap(([name, result]) =>
      METHODS.flatMap(({ method, label }) => {
        const table = name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");
        const [error, standardError] = [100 * result[method].error, 100 * result[method].errorSe];
        const ours = { table, method, label, error, standardError, isOurs: true };
        const his = published[name]?.[method];
        if (his === undefined) return [ours];
        const beside = {
          label: `${label}, Breiman`,
          error: 100 * his,
          standardError: NaN,
          isOurs: false,
        };
        return [ours, { ...ours, ...beside }];
      }),
    );
    const { font, width } = theme.sizes;
    const methods = METHODS.map(({ method }) => method);
    const scale = { domain: methods, range: methods.map((method) => theme.colours[method]) };
    const colour = { field: "method", scale, legend: null };
    const quantitative = (field: string) => ({ field, type: "quantitative" }) as const;
    const hasErrors = rows.some(({ standardError }) => standardError >= 0);
    return {
      ...(hasErrors && { title: footnote("Error bars: ± 2 standard errors", theme) }),
      usermeta: { columns: COLUMNS },
      facet: { field: "table", sort: [...new Set(rows.map(({ table }) => table))], title: null },
      columns: 2,
      spacing: { row: font, column: font * 2 },
      transform: [
        { calculate: "max(0, datum.error - 2 * datum.standardError)", as: "low" },
        { calculate: "datum.error + 2 * datum.standardError", as: "high" },
      ],
      spec: {
        width: Math.floor((width - font * 17.5) / 2),
        height: { step: font * 1.4 },
        encoding: {
          y: {
            field: "label",
            sort: [...new Set(rows.map(({ label }) => label))],
            scale: { paddingInner: 0.25, paddingOuter: 0.25 },
            axis: { title: null, ticks: false, domain: false, labelPadding: 4 },
          },
        },
        layer: [
          {
            mark: {
              type: "bar",
              strokeWidth: 0.7,
              fillOpacity: { expr: "datum.isOurs ? 0.65 : 0" },
            },
            encoding: {
              x: { ...quantitative("error"), title: COLUMNS.error, scale: { nice: false } },
              fill: colour,
              stroke: colour,
              tooltip: Object.entries(COLUMNS).map(([field, title], i) => ({
                ...(i < 2 ? { field } : quantitative(field)),
                title,
              })),
            },
          },
          {
            mark: { type: "rule", tooltip: null },
            encoding: { x: quantitative("low"), x2: { field: "high" } },
          },
          {
            mark: { type: "text", align: "left", dx: 3, fontSize: font - 1, tooltip: null },
            encoding: {
              x: quantitative("high"),
              text: { ...quantitative("error"), format: ".1f" },
            },
          },
        ],
      },
      data: { values: rows },
    };
  },
});
