import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { readIfPresent } from "../disk.ts";
import { remembered } from "../records.ts";

interface PackageJson {
  readonly version?: string;
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}

export interface InstalledPackage {
  readonly name: string;
  readonly version: string;
  /** Its package.json; for one that is not installed, where that would be. */
  readonly path: string;
  readonly requires: readonly string[];
}

/** Finds installed packages as Node does, reading each package.json once. */
export class Packages {
  readonly #root: string;
  readonly #found = new Map<string, InstalledPackage | undefined>();

  constructor(root: string) {
    this.#root = root;
  }

  /** The package of a specifier such as `vega/build/x.js`, as seen from a folder. */
  find(specifier: string, from: string): InstalledPackage {
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    for (let folder = from; ; folder = dirname(folder)) {
      const path = join(folder, "node_modules", name, "package.json");
      const found = remembered(this.#found, path, () => read(name, path));
      if (found) return found;
      if (folder === dirname(folder)) break;
    }
    const path = join(this.#root, "node_modules", name, "package.json");
    return { name, version: "not installed", path, requires: [] };
  }

  /** Packages together with all that they depend on. */
  withDependencies(packages: Iterable<InstalledPackage>): InstalledPackage[] {
    const all = new Map([...packages].map((found) => [found.path, found]));
    for (const { path, requires } of all.values()) {
      const folder = requires.length > 0 ? dirname(realpathSync(path)) : "";
      for (const name of requires) {
        const found = this.find(name, folder);
        all.set(found.path, found);
      }
    }
    return [...all.values()];
  }
}

/** Optional dependencies are left out: they are the binaries that differ between platforms. */
function read(name: string, path: string): InstalledPackage | undefined {
  const bytes = readIfPresent(path);
  if (!bytes) return undefined;
  const json = JSON.parse(new TextDecoder().decode(bytes)) as PackageJson;
  const requires = Object.keys({ ...json.dependencies, ...json.peerDependencies }).filter(
    (other) => !json.optionalDependencies?.[other] && !json.peerDependenciesMeta?.[other]?.optional,
  );
  return { name, version: json.version ?? "unversioned", path, requires };
}
