import type { FigureSpec } from "../index.ts";
import type { Theme } from "../theme.ts";
import { curveChart } from "./curves.ts";

type Loss = { mspe: number; mspeSe: number } | { error: number; errorSe: number };

export interface RealDataLosses {
  tree: Loss;
  bagging: Loss;
  forest: Loss;
  subagging: readonly ({ ratio: number } & Loss)[];
}

/** The held-out error of subagging by ratio, between those of the tree, bagging and the forest. */
export function realDataChart(result: RealDataLosses, theme: Theme): FigureSpec {
  const subagging = result.subagging.map((loss) => ({ x: loss.ratio, ...pointOf(loss) }));
  return curveChart(
    {
      xTitle: "Share of rows in each subsample",
      yTitle:
        "mspe" in result.tree
          ? "Mean squared error on held-out rows"
          : "Held-out rows misclassified (%)",
      fromZero: false,
      curves: [
        { label: "Single tree", method: "tree", points: [pointOf(result.tree)] },
        { label: "Bagging", method: "bagging", points: [pointOf(result.bagging)] },
        { label: "Subagging", method: "subagging", points: subagging },
        { label: "Random forest", method: "forest", points: [pointOf(result.forest)] },
      ],
    },
    theme,
  );
}

function pointOf(loss: Loss): { y: number; se: number } {
  return "mspe" in loss
    ? { y: loss.mspe, se: loss.mspeSe }
    : { y: 100 * loss.error, se: 100 * loss.errorSe };
}
