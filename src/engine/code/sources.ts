/** Tells esbuild where each import leads and what each file holds. */
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { OnResolveArgs, OnResolveResult, PluginBuild } from "esbuild";
import { isWithin } from "../disk.ts";
import { remembered } from "../records.ts";
import { fileHash } from "./guards.ts";

const OWN_NAME = /^bagging-pipeline(?:\/(\w+))?$/;

/** The folder of this package, whether it runs from src/ or from dist/. */
export function ownPackageFolder(): string {
  return join(fileURLToPath(import.meta.url), "../../../..");
}

/** Where an import leads: to source, which is bundled, or into an installed package. */
export type Target =
  | { readonly kind: "source"; readonly path: string }
  | { readonly kind: "package"; readonly path: string }
  | { readonly kind: "missing" };

/**
 * Reads every file once, however many bundles are made. So the code that runs is the code that
 * was fingerprinted, even if a file is saved in between.
 */
export class Sources {
  /** The hash of each file that was read, by path. */
  readonly hashes: Record<string, string> = {};
  readonly #contents = new Map<string, Promise<string | Buffer>>();
  readonly #targets = new Map<string, Promise<Target>>();

  /** Calls `decide` for each import that names a package or is loaded on demand. */
  attach(
    build: PluginBuild,
    decide: (target: Target, args: OnResolveArgs) => OnResolveResult | undefined,
  ): void {
    build.onResolve({ filter: /./ }, async (args) => {
      if (args.pluginData === this || isBuiltin(args.path)) return undefined;
      if (/^[./]|^[A-Z]:/i.test(args.path) && args.kind !== "dynamic-import") return undefined;
      const key = [args.resolveDir, args.kind, args.path].join("\0");
      return decide(await remembered(this.#targets, key, () => this.#resolve(build, args)), args);
    });
    build.onLoad({ filter: /./, namespace: "file" }, async ({ path }) => {
      if (/[\\/]node_modules[\\/]zod[\\/]/.test(path)) return undefined;
      const contents = await remembered(this.#contents, path, () => this.#read(build, path));
      return { contents, loader: typeof contents === "string" ? "js" : "default" };
    });
  }

  async #resolve(build: PluginBuild, args: OnResolveArgs): Promise<Target> {
    const own = OWN_NAME.exec(args.path);
    if (own) return ownEntry(own[1] ?? "");
    const { kind, importer, resolveDir } = args;
    const { path, errors } = await build.resolve(args.path, {
      kind,
      importer,
      resolveDir,
      pluginData: this,
    });
    return errors.length > 0
      ? { kind: "missing" }
      : { kind: isInstalled(path) ? "package" : "source", path };
  }

  /** In a bundle `import.meta` would describe the bundle, so its values are written in. */
  async #read(build: PluginBuild, path: string): Promise<string | Buffer> {
    const bytes = readFileSync(path);
    this.hashes[path] = fileHash(path, bytes);
    if (!/\.[cm]?[jt]s$/.test(path) || !bytes.includes("import.meta")) return bytes;
    const { code } = await build.esbuild.transform(bytes, {
      loader: path.endsWith("ts") ? "ts" : "js",
      sourcefile: pathToFileURL(path).href,
      sourcemap: "inline",
      sourcesContent: false,
      define: {
        "import.meta.url": JSON.stringify(pathToFileURL(path).href),
        "import.meta.filename": JSON.stringify(path),
        "import.meta.dirname": JSON.stringify(dirname(path)),
      },
    });
    return code;
  }
}

/** Tasks get the copy of this package that runs them: src/ in a checkout, dist/ in an install. */
function ownEntry(folder: string): Target {
  const here = fileURLToPath(import.meta.url);
  const path = join(here, "../../..", folder, `index${extname(here)}`);
  return existsSync(path) ? { kind: "source", path } : { kind: "missing" };
}

/** A linked package has no version to trust, and its real path makes it source. */
function isInstalled(path: string): boolean {
  const own = ownPackageFolder();
  return (isWithin(own, path) ? path.slice(own.length) : path).includes(`${sep}node_modules${sep}`);
}
