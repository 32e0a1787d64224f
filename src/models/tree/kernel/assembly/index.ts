/** The kernel's exports. ../instance.ts holds their types, and docs/kernel.md the design. */
import { prepareTerms } from "./class-counts";
import { nClasses, nRows, rowNumbered, trainingY } from "./memory";
import { preparePatterns } from "./partition";
import { f64At } from "./records";
import { sortColumns } from "./sort";

export { exportTree } from "./export";
export { growTree } from "./grow";
export { setLimits } from "./limits";
export { minSplits, predictionSums, reserveTest, testX } from "./memory";
export { exportedTree, exportOrder, classMasses } from "./memory";
export {
  reserveTraining,
  rowCounts,
  rowWeights,
  tableColumns,
  trainingX,
  trainingY,
} from "./memory";
export * from "./route";
export { addPredictions } from "./test-rows";

/** Call once, when the training table is in place. */
export function prepare(): void {
  for (let i: u32 = 0; i < nRows; i++) {
    const row = rowNumbered(i);
    row.y = f64At(trainingY, i);
    if (nClasses > 0) row.label = u16(row.y);
  }
  sortColumns();
  preparePatterns();
  if (nClasses > 0) prepareTerms();
}
