import { tasksFor } from "bagging-pipeline/engine";
import { tableTask } from "bagging-pipeline/report";
import type { ClassError, SquaredError } from "bagging-pipeline/study";
import { forests } from "../forests.ts";
import { realData, realDataSettings } from "../real-data.ts";
import { atRatio, MSPE, RELATIVE_GAIN } from "./columns.ts";

export const realDataTables = tasksFor(realDataSettings.key("datasets"), (dataset) =>
  tableTask({
    name: `real-data-${dataset}`,
    description: "Held-out error of each method, and its paired gain over the tree",
    needs: { result: realData.get(dataset) },
    table({ needs: { result } }) {
      const { tree, bagging, forest } = result;
      const half = atRatio(result.subagging, 0.5);
      const percent = result.table.responseType === "categorical";
      const ensembles = [
        { method: "Bagging", ...bagging },
        { method: `Subagging, ratio ${half.ratio.toFixed(2)}`, ...half },
        { method: "Random forest", ...forest },
      ];
      return {
        columns: [
          { key: "method", title: "Method" },
          percent ? { key: "error", se: "errorSe", title: "Misclassified (%)", percent } : MSPE,
          { key: "gain", se: "gainSe", title: percent ? "Gain (points)" : "Gain", percent },
          RELATIVE_GAIN,
        ],
        rows: [
          { method: "Single tree", ...tree },
          ...ensembles.map((row) => ({ ...row, relativeGain: row.gain / lossOf(tree) })),
        ],
      };
    },
  }),
);

function lossOf(method: SquaredError | ClassError): number {
  return "mspe" in method ? method.mspe : method.error;
}

export const columnTables = tasksFor(realDataSettings.key("datasets"), (dataset) =>
  tableTask({
    name: `columns-${dataset}`,
    description: "How each column was read",
    needs: { result: realData.get(dataset) },
    table({ needs }) {
      const { columns } = needs.result.table;
      return {
        columns: [
          { key: "name", title: "Column" },
          { key: "type", title: "Read as" },
          ...(columns.some(({ nLevels }) => nLevels) ? [{ key: "nLevels", title: "Levels" }] : []),
          { key: "nMissing", title: "Missing values" },
          ...(columns.some(({ note }) => note) ? [{ key: "note", title: "Note" }] : []),
        ],
        rows: columns.map(({ name, type, nLevels, nMissing, note = "" }) => ({
          name,
          type: type === "ignore" ? "not used" : type,
          nLevels,
          nMissing,
          note,
        })),
      };
    },
  }),
);

export const forestsTable = tableTask({
  name: "forests",
  description: "Hold-out and out-of-bag error by the number of columns tried",
  needs: { result: forests },
  table: ({ needs }) => ({
    columns: [
      { key: "nRandomFeatures", title: "Columns tried" },
      { key: "holdOut", se: "holdOutSe", title: "Held-out MSPE" },
      { key: "outOfBag", se: "outOfBagSe", title: "Out-of-bag MSPE" },
    ],
    rows: needs.result.points.map(({ nRandomFeatures, holdOut, outOfBag }) => ({
      nRandomFeatures,
      holdOut: holdOut.mspe,
      holdOutSe: holdOut.mspeSe,
      outOfBag: outOfBag.mspe,
      outOfBagSe: outOfBag.mspeSe,
    })),
  }),
});
