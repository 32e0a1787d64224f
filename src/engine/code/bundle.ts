/**
 * Bundles a project's task modules twice: once to run, on any thread and without tsx, and once
 * to be read for fingerprints.
 */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { BuildFailure, BuildOptions, BuildResult, Metafile, PluginBuild } from "esbuild";
import { InputError } from "../../common/errors.ts";
import { pathFrom, shown } from "../disk.ts";
import { jobModuleUrl } from "../run/job.ts";
import { LOADER_CODE, LOADER_FILE, LOADER_IMPORT, withoutLazyImports } from "./lazy-imports.ts";
import type { Sources } from "./sources.ts";

/** A package that some code loads, and the folder from which it is looked for. */
export interface PackageUse {
  readonly specifier: string;
  readonly from: string;
}

export interface RunnableBundle {
  /** By file name. `index.mjs` exports `modules` and `runJob`. */
  readonly files: ReadonlyMap<string, string>;
  readonly packages: readonly PackageUse[];
  /** Source modules that are loaded with `import()`. */
  readonly lazyModules: readonly string[];
}

/** For CommonJS modules among the sources. */
const REQUIRE =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

/** Packages stay where they are installed, except zod, whose hundred files are slow to load. */
export async function bundleToRun(
  root: string,
  modules: readonly string[],
  sources: Sources,
): Promise<RunnableBundle> {
  const entry = [
    ...modules.map((path, i) => `import * as module${i} from ${JSON.stringify(path)};`),
    `export const modules = [${modules.map((_, i) => `module${i}`).join(", ")}];`,
    `export { runJob } from ${JSON.stringify(fileURLToPath(jobModuleUrl()))};`,
  ];
  const packages: PackageUse[] = [];
  const lazyModules = new Set<string>();
  const setup = (build: PluginBuild): void =>
    sources.attach(build, (target, { path: specifier, resolveDir, kind }) => {
      const isLazy = kind === "dynamic-import";
      if (target.kind === "source") {
        if (isLazy) lazyModules.add(target.path);
        return specifier.startsWith("bagging-pipeline") ? { path: target.path } : undefined;
      }
      packages.push({ specifier, from: resolveDir });
      if (target.kind === "missing") return isLazy ? { external: true } : undefined;
      if (specifier === "zod") return undefined;
      const path = kind === "require-call" ? target.path : pathToFileURL(target.path).href;
      return { path, external: true, sideEffects: true };
    });
  const options: BuildOptions = {
    splitting: true,
    entryNames: "index",
    outExtension: { ".js": ".mjs" },
    sourcemap: "external",
    sourcesContent: false,
    minifyWhitespace: true,
    banner: { js: LOADER_IMPORT + REQUIRE },
  };
  let result = await bundle(root, entry, setup, options);
  // Node runs `import "./setup.ts"` even in a package that claims to have no side effects.
  if (result.warnings.some(({ id }) => id === "ignored-bare-import")) {
    result = await bundle(root, entry, setup, { ...options, ignoreAnnotations: true });
  }
  const files = new Map([[LOADER_FILE, LOADER_CODE]]);
  for (const { path, text } of result.outputFiles) {
    files.set(pathFrom(root, path), path.endsWith(".mjs") ? withoutLazyImports(text) : text);
  }
  return { files, packages, lazyModules: [...lazyModules] };
}

/** An export of a module. `*` stands for all of them. */
export interface ExportName {
  readonly module: string;
  readonly name: string;
}

export interface ReadableBundle {
  /** One module, which exports the i-th of the exports that were asked for as `export<i>`. */
  readonly text: string;
  /** What each file imports, by path from the root. */
  readonly imports: ReadonlyMap<string, readonly string[]>;
  /** What the specifiers of its imports stand for: a package, or the export that is a lazy module. */
  readonly specifiers: ReadonlyMap<string, PackageUse | string>;
}

/** Nothing is shaken out or split off, so that each declaration stands at the top level. */
export async function bundleToRead(
  root: string,
  exports: readonly ExportName[],
  lazyModules: readonly string[],
  sources: Sources,
): Promise<ReadableBundle> {
  const all = [...exports, ...lazyModules.map((module) => ({ module, name: "*" }))];
  const entry = all.map(({ module, name }, i) => {
    const clause = name === "*" ? `* as export${i}` : `{ ${JSON.stringify(name)} as export${i} }`;
    return `export ${clause} from ${JSON.stringify(module)};`;
  });
  const specifiers = new Map<string, PackageUse | string>();
  const setup = (build: PluginBuild): void =>
    sources.attach(build, (target, { path: specifier, resolveDir, kind }) => {
      const path = `pipeline-import:${specifiers.size}`;
      if (target.kind !== "source") specifiers.set(path, { specifier, from: resolveDir });
      else if (kind !== "dynamic-import") return { path: target.path };
      else specifiers.set(path, `export${exports.length + lazyModules.indexOf(target.path)}`);
      return { path, external: true };
    });
  const { outputFiles, metafile } = await bundle(root, entry, setup, {
    treeShaking: false,
    ignoreAnnotations: true,
    metafile: true,
    legalComments: "none",
  });
  const imports = Object.entries(metafile.inputs).map(
    ([file, input]) => [file, input.imports.map(({ path }) => path)] as const,
  );
  return { text: outputFiles[0].text, imports: new Map(imports), specifiers };
}

async function bundle(
  root: string,
  entry: readonly string[],
  setup: (build: PluginBuild) => void,
  options: BuildOptions,
): Promise<BuildResult<{ write: false }> & { metafile: Metafile }> {
  const { build } = await import("esbuild");
  try {
    return (await build({
      stdin: { contents: entry.join("\n"), resolveDir: root },
      absWorkingDir: root,
      outdir: root,
      write: false,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
      charset: "utf8",
      // Packages must resolve to the files that Node would choose.
      conditions: [],
      mainFields: ["main"],
      logLevel: "silent",
      plugins: [{ name: "sources", setup }],
      ...options,
    })) as BuildResult<{ write: false }> & { metafile: Metafile };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const lines = errors.map(({ location, text }) => {
      if (!location) return text;
      const { file, line, column } = location;
      const path = file.startsWith("file:") ? fileURLToPath(file) : resolve(root, file);
      return `${shown(path)}:${line}:${column + 1}: ${text}`;
    });
    throw new InputError(lines.join("\n"));
  }
}
