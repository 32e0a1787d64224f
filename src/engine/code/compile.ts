/** The slow half of loading code, which a build with unchanged code never imports. */
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeAtomically } from "../disk.ts";
import type { Modules } from "../graph/exports.ts";
import { seal, shortHash } from "../hash.ts";
import { workspacePath } from "../project.ts";
import { bundleToRun } from "./bundle.ts";
import { fingerprintCode } from "./fingerprints.ts";
import { contentHash } from "./guards.ts";
import type { Code, CodeIndex } from "./load.ts";
import { Packages } from "./packages.ts";
import { Sources } from "./sources.ts";

interface Request {
  readonly root: string;
  readonly out: string;
  readonly modulePaths: readonly string[];
  readonly subject: string;
  readonly indexPath: string;
  readonly importModules: (bundle: string) => Promise<Modules>;
}

/** Bundles, imports and fingerprints the modules, and leaves an index for the next build. */
export async function compileCode(request: Request): Promise<Code> {
  const { root, out, modulePaths, subject, indexPath } = request;
  const sources = new Sources();
  const packages = new Packages(root);
  const runnable = await bundleToRun(root, modulePaths, sources);
  const name = shortHash([...runnable.files.values()].map(shortHash).join());
  const folder = join(workspacePath(out, "code"), name);
  // Not the shared drafts, which a running build may be clearing.
  for (const [file, text] of runnable.files) writeAtomically(join(folder, file), text, folder);

  const bundle = join(folder, "index.mjs");
  const modules = await request.importModules(bundle);
  const { lazyModules } = runnable;
  const { tasks, guards } = await fingerprintCode({
    root,
    modulePaths,
    modules,
    lazyModules,
    sources,
    packages,
  });
  const others = [
    ...[...runnable.files.keys()]
      .filter((file) => file.endsWith(".mjs"))
      .map((file) => join(folder, file)),
    ...runnable.packages.map(({ specifier, from }) => packages.find(specifier, from).path),
    join(root, "package.json"),
    join(root, "tsconfig.json"),
    // Another version of this folder may work fingerprints out in another way.
    dirname(fileURLToPath(import.meta.url)),
  ];
  const otherGuards = Object.fromEntries(
    [...new Set(others)].map((path) => [path, contentHash(path)]),
  );
  const index: CodeIndex = {
    subject,
    bundle,
    tasks,
    guards: { ...otherGuards, ...guards, ...sources.hashes },
  };
  writeAtomically(indexPath, seal(index), folder);
  return { ...index, modules };
}
