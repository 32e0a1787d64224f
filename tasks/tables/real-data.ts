import { tasksFor } from "bagging-pipeline/engine";
import { columnsTable, methodsTable, tableTask } from "bagging-pipeline/report";
import { forests } from "../forests.ts";
import { realData, realDataSettings } from "../real-data.ts";

export const realDataTables = tasksFor(realDataSettings.key("datasets"), (dataset) =>
  tableTask({
    name: `real-data-${dataset}`,
    description: "Held-out error of each method, and its paired gain over the tree",
    needs: { result: realData.get(dataset) },
    table: ({ needs }) => methodsTable(needs.result),
  }),
);

export const columnTables = tasksFor(realDataSettings.key("datasets"), (dataset) =>
  tableTask({
    name: `columns-${dataset}`,
    description: "How each column was read",
    needs: { result: realData.get(dataset) },
    table: ({ needs }) => columnsTable(needs.result.table),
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
