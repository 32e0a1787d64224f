import { defineSettings } from "bagging-pipeline/engine";
import { generalSchema } from "bagging-pipeline/study";

export const general = defineSettings("general", generalSchema);

/** The data generating processes that each simulation runs on. */
export const MODELS = ["friedman", "linear", "indicator"] as const;
