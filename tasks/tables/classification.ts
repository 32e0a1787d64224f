import { tableTask, type TableColumn } from "bagging-pipeline/report";
import type { ClassError } from "bagging-pipeline/study";
import { classification, classificationSettings } from "../classification.ts";
import { realDataSettings } from "../real-data.ts";
import { capitalised } from "./columns.ts";
import { differences, readPublished } from "./published.ts";

interface Breiman {
  settings: Record<string, unknown>;
  errors: Record<string, { tree: number; bagging: number }>;
}

const METHODS = { tree: "Pruned tree", bagging: "Bagging", forest: "Forest" };
const CRITERIA = { gini: "Gini", entropy: "Entropy", gainRatio: "Gain ratio" };

/** A column of error rates, with standard errors, for each key of `titles`. */
function rateColumns(titles: Record<string, string>, group: string): TableColumn[] {
  return Object.entries(titles).map(([key, title]) => ({
    key,
    se: `${key}Se`,
    title,
    group,
    percent: true,
  }));
}

/** The cells of those columns. */
function rates(methods: [string, ClassError][]): Record<string, number> {
  return Object.fromEntries(
    methods.flatMap(([key, { error, errorSe }]) => [
      [key, error],
      [`${key}Se`, errorSe],
    ]),
  );
}

export const classificationTable = tableTask({
  name: "classification",
  description: "Misclassification by method, beside Breiman's figures",
  settings: {
    ...classificationSettings.pick("nRepeat", "bIterations", "waveformTestTrain"),
    ...realDataSettings.pick("ratioTest"),
  },
  files: { breiman: "data/breiman-1996.json" },
  needs: { results: classification },
  table({ settings, files, needs }) {
    const breiman = readPublished<Breiman>(files.breiman);
    const unlike = differences(breiman.settings, settings);
    const his = { group: "Breiman (%)", percent: true };
    return {
      columns: [
        { key: "problem", title: "Problem" },
        ...rateColumns(METHODS, "This study (%)"),
        { key: "breimanTree", title: METHODS.tree, ...his },
        { key: "breimanBagging", title: METHODS.bagging, ...his },
      ],
      rows: Object.entries(needs.results).map(([name, { tree, bagging, forest }]) => ({
        problem: capitalised(name),
        ...rates(Object.entries({ tree, bagging, forest })),
        breimanTree: breiman.errors[name].tree,
        breimanBagging: breiman.errors[name].bagging,
        // For the text.
        gain: bagging.gain,
        gainSe: bagging.gainSe,
        distance: Math.abs(bagging.error - breiman.errors[name].bagging),
      })),
      note:
        "Breiman’s figures are quoted at second hand." +
        (unlike.length > 0 ? ` Our settings differ from his: ${unlike.join("; ")}.` : ""),
    };
  },
});

export const criteriaTable = tableTask({
  name: "criteria",
  description: "Misclassification by split criterion",
  needs: { results: classification },
  table: ({ needs }) => ({
    columns: [
      { key: "problem", title: "Problem", once: true },
      { key: "method", title: "Method" },
      ...rateColumns(CRITERIA, "Misclassified (%)"),
    ],
    rows: Object.entries(needs.results).flatMap(([name, { criteria }]) =>
      (["tree", "bagging"] as const).map((method) => {
        const errors = criteria.map((entry) => entry[method].error);
        return {
          problem: capitalised(name),
          method: METHODS[method],
          ...rates(criteria.map((entry) => [entry.criterion, entry[method]])),
          // For the text: how far apart the criteria are, and the worst one's lead over the best tree.
          range: Math.max(...errors) - Math.min(...errors),
          margin: Math.min(...criteria.map(({ tree }) => tree.error)) - Math.max(...errors),
        };
      }),
    ),
  }),
});
