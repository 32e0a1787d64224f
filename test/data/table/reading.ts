import { parseTable } from "../../../src/data/table/parse.ts";
import type { TableOptions } from "../../../src/data/table/table.ts";

/** Reads text as the file t.csv, whose response is y unless the options say otherwise. */
export function read(text: string | Uint8Array, options: TableOptions = {}) {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  return parseTable(bytes, "t.csv", { ...options, response: options.response ?? "y" });
}

/** Reads cells as the column v of a table that has nothing else of note. */
export function readCells(cells: string[], options: TableOptions = {}) {
  const lines = cells.map((cell, i) => `${cell};${7 * i + 3};${i + 5}`);
  const table = read(["v;w;y", ...lines].join("\n"), options);
  return { ...table.columns[0], values: table.x.map((row) => row[0]), levels: table.levels[0] };
}
