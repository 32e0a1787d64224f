/** `compare FILE --response COLUMN`: reads the table, sizes the study, builds it and prints it. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, extname, join, parse, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { projectOf } from "../../cli/options.ts";
import { buildWithProgress, exitStatusOf } from "../../cli/outcome.ts";
import { EXIT, interruptibly } from "../../cli/program.ts";
import { print, printNotice, printProgress } from "../../cli/terminal.ts";
import { InputError } from "../../common/errors.ts";
import { pathFrom, shown } from "../../engine/disk.ts";
import { loadGraph, type Graph } from "../../engine/graph/graph.ts";
import { shortHash } from "../../engine/hash.ts";
import { statusOf } from "../../engine/plan/status.ts";
import { decodeResult } from "../../engine/result-json.ts";
import { testRowCount } from "../../study/hold-out/hold-out.ts";
import { ownPackage } from "../own-package.ts";
import { tableOptionsOf, type CompareFlags } from "./flags.ts";
import { describePlan, describeReading, describeResult } from "./printout.ts";
import { readOutline } from "./read.ts";
import { chooseSettings } from "./settings.ts";
import { chooseSizes } from "./sizes.ts";
import type { Comparison } from "./tasks.ts";

const TASKS = fileURLToPath(new URL(`tasks${extname(import.meta.url)}`, import.meta.url));

/** Returns the exit status. Without a project's `root`, the settings are those that were shipped. */
export async function compare(file: string, flags: CompareFlags, root?: string): Promise<number> {
  const host = projectOf({ root: root ?? process.cwd(), modules: [] }, flags);
  const sources = { ...host.settings, folder: join(root ?? ownPackage().folder, "settings") };
  // A mistyped setting should not have to wait for a large table to be read.
  chooseSettings(sources);

  const reading = tableOptionsOf(flags);
  const outline = readOutline(file, reading);
  const { nRows, bounds } = chooseSizes(outline.shape, flags.maxRows);
  const chosen = chooseSettings(sources, bounds);
  if (nRows - testRowCount(nRows, chosen.study.ratioTest) < 2) {
    throw new InputError(`${file}: a split of ${nRows} rows leaves only one to fit on.`);
  }

  // The table's folder is the root, so that where it lies is no part of any fingerprint.
  const out = folderFor(host.out, resolve(file), [outline.response, String(flags.sheet ?? "")]);
  const request = { file: basename(file), reading, nRows, baseline: outline.baseline };
  const graph = await loadGraph({
    root: dirname(resolve(file)),
    modules: [TASKS],
    out,
    cache: host.cache,
    settings: { values: { ...chosen.values, compare: request } },
  });

  if (!flags.json) print(describeReading(file, outline));
  const { jobs = availableParallelism(), force } = flags;
  const threads = Math.min(jobs, availableParallelism());
  const { cuts, cost } = describePlan(outline, { ...chosen, nRows }, threads);
  cuts.forEach(printNotice);
  if (cost && (force || !isCached(graph))) printNotice(cost);
  const status = exitStatusOf(
    await interruptibly((signal) => buildWithProgress(graph, { jobs, force, signal })),
  );
  if (status !== EXIT.done) return status;

  const result = readFileSync(join(out, "results", "compare.json"), "utf8");
  const whereabouts = `The report is ${shown(join(out, "report.pdf"))}, and report.html beside it.`;
  if (flags.json) {
    print(result.trimEnd());
    printProgress(whereabouts);
  } else {
    printProgress("");
    print(
      `${describeResult(decodeResult(result) as Comparison, chosen.study, outline.baseline)}\n${whereabouts}`,
    );
  }
  return status;
}

/**
 * Each file, response and sheet gets an output folder with its own state, so no other build knows
 * its files, or takes them for orphans. The hash keeps apart 2023/data.csv and 2024/data.csv.
 */
function folderFor(out: string, path: string, names: readonly string[]): string {
  const words = [parse(path).name, ...names].flatMap(
    (name) =>
      name
        .normalize()
        .toLowerCase()
        .slice(0, 24)
        .match(/[\p{L}\p{N}]+/gu) ?? [],
  );
  const hash = shortHash(JSON.stringify([pathFrom(out, path), ...names])).slice(0, 8);
  return join(out, "compare", [...words, hash].join("-"));
}

function isCached(graph: Graph): boolean {
  const { tasks } = statusOf(graph, { targets: ["compare"], notify: () => {} });
  return tasks.every(({ state, parts }) => state !== "will-run" || parts?.toRun === 0);
}
