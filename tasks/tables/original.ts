import { tableTask, type TableContent } from "bagging-pipeline/report";
import type { SquaredError } from "bagging-pipeline/study";
import { bostonSettings } from "../boston.ts";
import { convergence } from "../convergence.ts";
import { general } from "../general.ts";
import { realData, realDataSettings } from "../real-data.ts";
import { subagging } from "../subagging.ts";
import { atRatio } from "./columns.ts";
import { differences, readPublished } from "./published.ts";

type Figures = Record<"tree" | "bagging", { mspe: number }>;
type WithSubagging = Figures & { subagging: { ratio: number; mspe: number } };

interface Original {
  settings: Record<"general" | "convergence" | "real-data", object>;
  friedman: WithSubagging & { converged: { mspe: number } };
  boston: WithSubagging;
  bostonAsPrinted: Figures;
}

interface Ours extends Record<"tree" | "bagging", SquaredError> {
  subagging: ({ ratio: number } & SquaredError)[];
}

export const originalTable = tableTask({
  name: "original",
  description: "Our errors beside those of the original study",
  settings: {
    ...general.all(),
    ...realDataSettings.pick("ratioTest", "randomSeedSplit", "randomSeedFit"),
    ...bostonSettings,
  },
  files: { original: "data/original-results.json" },
  needs: { friedman: subagging.get("friedman"), limit: convergence.get("friedman"), realData },
  table({ settings, files, needs }) {
    const original = readPublished<Original>(files.original);
    const { converged } = needs.limit;
    const boston = settings.boston && (needs.realData.boston as Ours);
    const { response = "medv", exclude = [], file = "data/boston.csv" } = settings.boston ?? {};
    const { ratio } = original.friedman.subagging;
    const unlike = differences(
      {
        ...original.settings.general,
        ...original.settings.convergence,
        ...original.settings["real-data"],
        ...{ learner: "cart", file: "data/boston.csv", response: "medv", exclude: [] },
        "the subagging ratio": ratio.toFixed(2),
      },
      {
        ...settings,
        ...{ convergedBootstrap: converged.bIterations, file, response, exclude },
        "the subagging ratio": atRatio(needs.friedman.subagging, ratio).ratio.toFixed(2),
      },
    );
    return {
      columns: [
        { key: "data", title: "Data", once: true },
        { key: "method", title: "Method" },
        { key: "mspe", se: "mspeSe", title: "This study", group: "MSPE" },
        { key: "original", title: "Original", group: "MSPE" },
        { key: "difference", title: "Difference (%)", percent: true },
      ],
      rows: [
        ...rowsFor("Friedman", needs.friedman, original.friedman),
        row(
          "Friedman",
          `Bagging, ${converged.bIterations} members`,
          converged,
          original.friedman.converged,
        ),
        ...(boston ? rowsFor("Boston", boston, original.boston, original.bostonAsPrinted) : []),
      ],
      note:
        unlike.length > 0
          ? `Our settings differ from the original’s, so the two columns need not agree: ${unlike.join("; ")}.`
          : "The settings and the simulated data are the original’s. Resamples and tie-breaks are our own.",
    };
  },
});

type Row = TableContent["rows"][number];

function rowsFor(data: string, ours: Ours, theirs: WithSubagging, printed?: Figures): Row[] {
  const half = atRatio(ours.subagging, theirs.subagging.ratio);
  return [
    { ...row(data, "Single tree", ours.tree, theirs.tree), printed: printed?.tree.mspe },
    { ...row(data, "Bagging", ours.bagging, theirs.bagging), printed: printed?.bagging.mspe },
    row(data, `Subagging, ratio ${half.ratio.toFixed(2)}`, half, theirs.subagging),
  ];
}

function row(
  data: string,
  method: string,
  { mspe, mspeSe }: SquaredError,
  theirs: { mspe: number },
): Row {
  return { data, method, mspe, mspeSe, original: theirs.mspe, difference: mspe / theirs.mspe - 1 };
}
