// What `bagging-pipeline/cli` resolves to. tsx reads tsconfig.json only in the working directory,
// so without this a checkout that is run from elsewhere would run a compiled copy of itself.
import { load } from "./load.mjs";

export const { runPipeline } = await load("index");
