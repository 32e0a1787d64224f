/** What several tables share. */
import type { TableColumn } from "bagging-pipeline/report";

export const MSPE: TableColumn = { key: "mspe", se: "mspeSe", title: "MSPE" };

/** (single − ensemble) / single */
export const RELATIVE_GAIN: TableColumn = { key: "relativeGain", title: "Gain (%)", percent: true };

/** "breast-cancer" as "Breast cancer". */
export function capitalised(name: string): string {
  return name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");
}

/** The entry whose subsampling ratio is nearest to `ratio`. */
export function atRatio<T extends { ratio: number }>(entries: readonly T[], ratio: number): T {
  const distance = (entry: T): number => Math.abs(entry.ratio - ratio);
  return entries.reduce((best, entry) => (distance(entry) < distance(best) ? entry : best));
}
