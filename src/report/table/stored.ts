/** tables/<name>.json. JSON has no NaN or Infinity, so these are written as `{ "number": "NaN" }`. */
import type { TableContent } from "./content.ts";

const HEAD = { format: "bagging-pipeline/table", formatVersion: 1 };

export function storeTable(content: TableContent): string {
  const wrap = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
  return `${JSON.stringify({ ...HEAD, ...content }, wrap, 2)}\n`;
}

/** Undefined for other JSON, which a task of the user's own may have written in its place. */
export function openTable(bytes: Uint8Array): TableContent | undefined {
  const stored = JSON.parse(new TextDecoder().decode(bytes)) as TableContent & typeof HEAD;
  if (stored?.format !== HEAD.format) return undefined;
  const unwrap = ([key, cell]: [string, unknown]): [string, unknown] => [
    key,
    typeof cell === "object" && cell !== null ? Number((cell as { number: string }).number) : cell,
  ];
  const rows = stored.rows.map((row) => Object.fromEntries(Object.entries(row).map(unwrap)));
  return { columns: stored.columns, rows: rows as TableContent["rows"], note: stored.note };
}
