import { rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { filesBelow, namesIn, removeEmptyFolders } from "../disk.ts";
import type { Key, Store } from "./store.ts";

interface Item {
  readonly name: string;
  readonly path: string;
  readonly size: number;
  readonly usedAt: number;
}

const HOUR = 3600 * 1000;

/**
 * Removes the entries that were used longest ago until the cache holds at most `limit` bytes, but
 * nothing that was used after `spareAfter`, in milliseconds since 1970. Returns sizes in bytes.
 */
export function trimStore(
  store: Store,
  limit: number,
  spareAfter = Infinity,
): { removed: number; left: number } {
  for (const name of namesIn(store.draftsFolder).filter((name) => name.endsWith(".tmp"))) {
    const draft = itemAt(store.draftsFolder, name);
    // A younger one may be another build's, half written.
    if (draft && (limit === 0 || draft.usedAt < Date.now() - HOUR))
      rmSync(draft.path, { force: true });
  }
  const contents = new Map(
    itemsBelow(store.contentsFolder).map((item) => [basename(item.name), item]),
  );
  const entries = itemsBelow(store.entriesFolder).sort((a, b) => a.usedAt - b.usedAt);
  const before = [...contents.values(), ...entries].reduce((sum, { size }) => sum + size, 0);
  if (before <= limit) return { removed: 0, left: before };

  const held = entries.map(({ name }) => {
    const entry = store.entry(name as Key);
    return typeof entry === "string" ? [] : Object.values(entry.outputs);
  });
  const holders = new Map<string, number>();
  for (const hash of held.flat()) holders.set(hash, (holders.get(hash) ?? 0) + 1);
  let left = before;
  const remove = (item: Item | undefined): void => {
    if (!item || item.usedAt > spareAfter) return;
    rmSync(item.path, { force: true });
    removeEmptyFolders(dirname(item.path), dirname(store.folder));
    left -= item.size;
  };
  // Copies of input files belong to no entry.
  for (const [hash, item] of contents) if (!holders.has(hash)) remove(item);
  for (const [i, entry] of entries.entries()) {
    if (left <= limit || entry.usedAt > spareAfter) break;
    remove(entry);
    for (const hash of held[i]) {
      holders.set(hash, holders.get(hash)! - 1);
      if (holders.get(hash) === 0) remove(contents.get(hash));
    }
  }
  return { removed: before - left, left };
}

/** Only what has the name of a hash: `--cache` may point at a folder with other files. */
function itemsBelow(folder: string): Item[] {
  const names = filesBelow(folder).filter((name) =>
    /^[0-9a-f]+\/[0-9a-f]{32}[0-9a-f.-]*$/.test(name),
  );
  return names.flatMap((name) => itemAt(folder, name) ?? []);
}

function itemAt(folder: string, name: string): Item | undefined {
  const path = join(folder, name);
  const found = statSync(path, { throwIfNoEntry: false });
  return found && { name, path, size: found.size, usedAt: found.mtimeMs };
}
