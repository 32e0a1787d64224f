/** Gives each exported task the fingerprint of its code, with what is needed to explain a change. */
import { pathFrom } from "../disk.ts";
import { exportedTasks, type Modules } from "../graph/exports.ts";
import { shortHash } from "../hash.ts";
import { mapValues, remembered, sortedByKey } from "../records.ts";
import { bundleToRead, type ExportName } from "./bundle.ts";
import { contentHash, type Guards } from "./guards.ts";
import type { Packages } from "./packages.ts";
import { parseProgram } from "./program.ts";
import { CodeGraph, type Reach } from "./reach.ts";
import type { Sources } from "./sources.ts";

export interface CodeSummary {
  readonly hash: string;
  /** For each source file and asset, by path from the project's folder, the hash of what is used of it. */
  readonly sources: Readonly<Record<string, string>>;
  /** Versions, by name. */
  readonly packages: Readonly<Record<string, string>>;
}

export interface TaskCode extends CodeSummary {
  /** Like `hash`, without the code that only merges the parts. */
  readonly partsHash: string;
  /** What is read while the task runs, and so must be the same at its end. */
  readonly guards: Guards;
}

interface Analysis {
  readonly root: string;
  readonly modulePaths: readonly string[];
  readonly modules: Modules;
  readonly lazyModules: readonly string[];
  readonly sources: Sources;
  readonly packages: Packages;
}

/** By the key of each of `exportedTasks`, along with guards for every asset and package among them. */
export async function fingerprintCode(
  analysis: Analysis,
): Promise<{ tasks: Record<string, TaskCode>; guards: Guards }> {
  const { root, modulePaths, lazyModules, sources, packages } = analysis;
  const exported = exportedTasks(analysis.modules);
  const names: ExportName[] = [];
  const ids = exported.map(({ places }) =>
    places.map(
      ({ module, name }) => `export${names.push({ module: modulePaths[module], name }) - 1}`,
    ),
  );
  const program = parseProgram(root, await bundleToRead(root, names, lazyModules, sources));
  const bindings = ids.map((own) => [...new Set(own.map((id) => program.exports.get(id)!))]);
  const bindingsOf = (isList: boolean): Set<string> =>
    new Set(bindings.filter((_, i) => Array.isArray(exported[i].value) === isList).flat());
  const graph = new CodeGraph(program, bindingsOf(false), bindingsOf(true));
  const hashes = new Map<string, string>();
  const hashOfPath = (path: string): string => remembered(hashes, path, () => contentHash(path));

  function summarise({ hash, meanings }: Reach): Omit<TaskCode, "partsHash"> {
    const assets = [...meanings.values()].flatMap((meaning) => meaning.assets);
    const uses = [...meanings.values()].flatMap((meaning) => meaning.packages);
    const direct = uses.map(({ specifier, from }) => packages.find(specifier, from));
    const versions = new Map<string, string[]>();
    const installed = packages.withDependencies(direct);
    for (const { name, version } of installed) remembered(versions, name, () => []).push(version);
    const used = new Map(assets.map((path) => [pathFrom(root, path), [hashOfPath(path)]]));
    for (const [{ file }, meaning] of meanings) remembered(used, file, () => []).push(meaning.hash);
    const packageVersions = mapValues(sortedByKey(versions), (all) =>
      [...new Set(all)].sort().join(", "),
    );
    const guarded = [...assets, ...installed.map(({ path }) => path)];
    return {
      hash: shortHash(JSON.stringify([hash, assets.map(hashOfPath), packageVersions])),
      sources: mapValues(sortedByKey(used), (all) => shortHash(all.sort().join()).slice(0, 12)),
      packages: packageVersions,
      guards: Object.fromEntries(guarded.map((path) => [path, hashOfPath(path)])),
    };
  }

  const tasks = exported.map(({ key, places }, i): [string, TaskCode] => {
    const module = pathFrom(root, modulePaths[places[0].module]);
    const [whole, parts] = [false, true].map((partsOnly) =>
      summarise(graph.reach(bindings[i], module, partsOnly)),
    );
    return [key, { ...whole, partsHash: parts.hash }];
  });
  return { tasks: Object.fromEntries(tasks), guards: Object.fromEntries(hashes) };
}
