import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readIfPresent } from "../disk.ts";

export interface GitRecord {
  /** Null outside a repository, before its first commit, or without git. */
  readonly checkout: { readonly commit: string; readonly hasUncommittedChanges: boolean } | null;
  /** Changes with HEAD and the index. */
  readonly stamp: string;
}

/**
 * The commit that a project is at. `known` itself is returned while HEAD and the index stand, since
 * loading zx and asking git would be much of a build with nothing to do.
 */
export async function gitRecord(root: string, known?: GitRecord): Promise<GitRecord> {
  const folder = gitFolder(root);
  const stamp = folder ? stampOf(folder) : "";
  if (known?.stamp === stamp) return known;
  return { checkout: folder ? await askGit(root) : null, stamp };
}

async function askGit(root: string): Promise<GitRecord["checkout"]> {
  const { $ } = await import("zx/core");
  // Without that option, git would refresh the index and so change the stamp.
  const words = ["git", "--no-optional-locks", "status", "--porcelain=v2", "--branch"];
  try {
    const { stdout } = await $({ cwd: root, quiet: true })`${words}`;
    const commit = /^# branch\.oid ([0-9a-f]+)$/m.exec(stdout)?.[1];
    return commit ? { commit, hasUncommittedChanges: /^[^#\n]/m.test(stdout) } : null;
  } catch {
    return null;
  }
}

function gitFolder(folder: string): string | undefined {
  const path = join(folder, ".git");
  if (!existsSync(path)) return folder === dirname(folder) ? undefined : gitFolder(dirname(folder));
  // In a worktree or a submodule it is a file that says where the folder is.
  const pointer = /^gitdir: (.*)/.exec(readIfPresent(path)?.toString() ?? "");
  return pointer ? resolve(folder, pointer[1]) : path;
}

function stampOf(folder: string): string {
  const stamps = ["HEAD", "logs/HEAD", "index"].map((name) => {
    const found = statSync(join(folder, name), { throwIfNoEntry: false });
    return found && `${found.size}@${found.mtimeMs}`;
  });
  return stamps.join();
}
