import { existsSync } from "node:fs";
import process from "node:process";
import { URL } from "node:url";

/** A module of this folder: its source in a checkout, and in a package, which has none, its compiled copy. */
export async function load(name) {
  const source = new URL(`${name}.ts`, import.meta.url);
  if (!existsSync(source)) return import(`../../dist/app/${name}.js`);
  const isUnderTsx = process.execArgv.some((argument) => /\btsx\b/.test(argument));
  if (!isUnderTsx) (await import("tsx/esm/api")).register();
  return import(source.href);
}
