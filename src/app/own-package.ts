/** This package, which is a checkout or an install. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ownPackageFolder } from "../engine/code/sources.ts";

export interface OwnPackage {
  readonly folder: string;
  readonly name: string;
  readonly version: string;
  readonly dependencies: Readonly<Record<string, string>>;
}

export function ownPackage(): OwnPackage {
  const folder = ownPackageFolder();
  const json = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as OwnPackage;
  return { ...json, folder };
}
