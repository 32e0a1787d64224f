/** Content hashes of the files that code was made from, to tell later whether any has changed. */
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../common/errors.ts";
import { wasmBinary } from "../../common/wasm.ts";
import { filesBelow, isFolder, readIfPresent, shown } from "../disk.ts";
import { shortHash } from "../hash.ts";

/** What `contentHash` gave, by absolute path. */
export type Guards = Readonly<Record<string, string>>;

/** The hash of a file or a folder. An `assembly/` folder counts by what it compiles to. */
export function contentHash(path: string): string {
  const bytes = readIfPresent(path);
  if (bytes) return fileHash(path, bytes);
  if (!isFolder(path)) return "absent";
  if (basename(path) === "assembly") return shortHash(compiled(path));
  const files = filesBelow(path).map((file) => [file, contentHash(join(path, file))]);
  return shortHash(JSON.stringify(files));
}

/** Line ends mean nothing in a module. Any other file may be read byte by byte. */
export function fileHash(path: string, bytes: Buffer): string {
  const hasReturns = /\.(mjs|[cm]?ts)$/.test(path) && bytes.includes("\r\n");
  return shortHash(hasReturns ? bytes.toString().replaceAll("\r\n", "\n") : bytes);
}

/** The first path whose content is no longer what it was. */
export function firstChanged(guards: Guards): string | undefined {
  return Object.keys(guards).find((path) => contentHash(path) !== guards[path]);
}

function compiled(folder: string): Uint8Array {
  try {
    return wasmBinary(pathToFileURL(`${folder}/`));
  } catch (error) {
    throw new InputError(`${shown(folder)} does not compile: ${messageOf(error)}`);
  }
}
