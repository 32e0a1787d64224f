// What `bagging-pipeline/cli` resolves to. tsx reads tsconfig.json only in the working directory,
// so without this a checkout that is run from elsewhere would run a compiled copy of itself.
import { existsSync } from "node:fs";
import { URL } from "node:url";

const source = new URL("./index.ts", import.meta.url);
const isCheckout = !source.pathname.includes("/node_modules/") && existsSync(source);

export const { runPipeline } = await import(isCheckout ? source.href : "../../dist/cli/index.js");
