import { randomUUID } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

/** The code of a system error, such as "ENOSPC". */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A file's content, or undefined if there is no file at that path. */
export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}

/** Writes in `drafts` and renames, so that the file is whole or absent whatever happens. */
export function writeAtomically(path: string, content: string | Uint8Array, drafts: string): void {
  const draft = join(drafts, `${randomUUID()}.tmp`);
  try {
    inFolder(drafts, () => writeFileSync(draft, content));
    inFolder(dirname(path), () => renameSync(draft, path));
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Does something that needs a folder, making the folder only if it turns out to be missing. */
export function inFolder(folder: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    mkdirSync(folder, { recursive: true });
    action();
  }
}

/** The names in a folder; none if there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return [];
    throw error;
  }
}

/** Hidden files, and what editors, office programs, Python and file managers leave lying about. */
export function isClutter(name: string): boolean {
  return /^[.#]|^~\$|~$|\.(swp|bak|orig|tmp)$|^(Thumbs\.db|desktop\.ini|__pycache__)$/i.test(name);
}

/** Every file below a folder but clutter, as sorted paths from it with forward slashes. */
export function filesBelow(folder: string): string[] {
  const paths = namesIn(folder).flatMap((name) => {
    const found = isClutter(name)
      ? undefined
      : statSync(join(folder, name), { throwIfNoEntry: false });
    if (found?.isDirectory())
      return filesBelow(join(folder, name)).map((path) => `${name}/${path}`);
    return found?.isFile() ? [name] : [];
  });
  return paths.sort();
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Whether a path is the folder itself or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== ".." && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** A path from a folder, with forward slashes on every platform. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** A path for the user: from the working directory if it lies below that. */
export function shown(path: string): string {
  return isWithin(process.cwd(), path) ? relative(process.cwd(), path) || "." : path;
}

/** Removes a folder if it is empty, and so on upwards, stopping short of `top`. */
export function removeEmptyFolders(folder: string, top: string): void {
  try {
    for (; !isWithin(folder, top); folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // This one holds something, or has gone already.
  }
}
