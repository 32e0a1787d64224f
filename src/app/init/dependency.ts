/** How a new project finds this package, which is in no registry. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseJsonc } from "../../common/jsonc.ts";
import { pathFrom, readIfPresent, shown } from "../../engine/disk.ts";
import { valueAt } from "../../engine/records.ts";
import type { OwnPackage } from "../own-package.ts";

/** Where a package.json may list a package. */
export const SECTIONS = ["dependencies", "devDependencies", "optionalDependencies"];

/**
 * The tarball or git URL that this copy was installed from, or else its folder. Never a version,
 * with which npm would fetch whatever a registry has under that name.
 */
export function dependencyOn(own: OwnPackage, project: string): string {
  const asFile = (path: string): string => `file:${pathFrom(project, path)}`;
  if (basename(dirname(own.folder)) !== "node_modules") return asFile(own.folder);
  const host = dirname(dirname(own.folder));
  const path = join(host, "package.json");
  const bytes = readIfPresent(path);
  const json = bytes && parseJsonc(bytes, shown(path));
  const source = SECTIONS.map((section) => valueAt(json, [section, own.name])).find(Boolean);
  if (typeof source !== "string") return asFile(own.folder);
  if (/^(git(\+\w+)?|https?|github|gitlab|bitbucket):|^git@/.test(source)) return source;
  const file = resolve(host, source.replace(/^file:/, ""));
  return asFile(source.startsWith("file:") && existsSync(file) ? file : own.folder);
}

/** Whether Node would find the package from a folder. */
export function isInstalledFor(folder: string, name: string): boolean {
  if (existsSync(join(folder, "node_modules", name, "package.json"))) return true;
  return dirname(folder) !== folder && isInstalledFor(dirname(folder), name);
}
