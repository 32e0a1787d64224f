import { SourceMap, type SourceMapPayload } from "node:module";
import { fileURLToPath } from "node:url";
import { messageOf } from "../../common/errors.ts";
import { readIfPresent } from "../disk.ts";
import { remembered } from "../records.ts";

/**
 * An error's stack, with places in a bundle turned into places in the source. Node can do that by
 * itself, but then every thread reads the source map as it starts.
 */
export function sourceStack(error: unknown): string {
  const stack = (error instanceof Error && error.stack) || messageOf(error);
  const maps = new Map<string, SourceMap | undefined>();
  return stack.replace(/(file:\/\/\S+?\.mjs):(\d+):(\d+)/g, (place, url: string, line, column) => {
    const map = remembered(maps, url, () => {
      const text = readIfPresent(`${fileURLToPath(url)}.map`)?.toString();
      return text ? new SourceMap(JSON.parse(text) as SourceMapPayload) : undefined;
    });
    const entry = map?.findEntry(line - 1, column - 1);
    if (!entry || !("originalSource" in entry)) return place;
    return `${decodeURI(entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}
