/** The data behind a figure, taken from its Vega-Lite specification. */
import { toCsv, type CsvValue } from "../table/csv.ts";

type Row = Record<string, unknown>;

/**
 * One CSV text for each distinct table written into the specification. If it has
 * `usermeta.columns`, a map from fields to headers, only those fields are given.
 */
export function dataAsCsv(spec: { usermeta?: { columns?: Record<string, string> } }): string[] {
  const texts = tablesIn(spec).flatMap((rows) => {
    const present = new Set(rows.flatMap((row) => Object.keys(row)));
    const columns = spec.usermeta?.columns
      ? Object.entries(spec.usermeta.columns).filter(([field]) => present.has(field))
      : [...present].map((field) => [field, field]);
    if (columns.length === 0) return [];
    const headers = columns.map(([, header]) => header);
    const cells = rows.map((row) => columns.map(([field]) => cell(row, field)));
    return [toCsv(headers, cells)];
  });
  return [...new Set(texts)];
}

function tablesIn(node: unknown): Row[][] {
  if (!isRow(node)) return Array.isArray(node) ? node.flatMap(tablesIn) : [];
  return Object.entries(node).flatMap(([key, value]) => {
    if (key === "data" && isRow(value)) return [rowsOf(value.values)];
    if (key === "datasets" && isRow(value)) return Object.values(value).map(rowsOf);
    return key === "usermeta" ? [] : tablesIn(value);
  });
}

/** Like Vega, takes a plain value for a row with the one field `data`. */
function rowsOf(values: unknown): Row[] {
  if (!Array.isArray(values)) return isRow(values) ? [values] : [];
  return values.map((value: unknown) => (isRow(value) ? value : { data: value }));
}

function cell(row: Row, field: string): CsvValue {
  const value = Object.hasOwn(row, field) ? row[field] : null;
  return value !== null && typeof value === "object" ? JSON.stringify(value) : (value as CsvValue);
}

function isRow(value: unknown): value is Row {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
