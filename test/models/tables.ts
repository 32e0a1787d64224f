import { readFileSync } from "node:fs";
import type { VariableType } from "../../src/common/rows.ts";
import { Stream } from "../../src/random/stream.ts";

/** Quinlan's weather table: outlook, temperature, humidity, wind; and whether to play. */
export function weather() {
  const rows = `0,85,85,0,0 0,80,90,1,0 1,83,78,0,1 2,70,96,0,1 2,68,80,0,1 2,65,70,1,0 1,64,65,1,1
    0,72,95,0,0 0,69,70,0,1 2,75,80,0,1 0,75,70,1,1 1,72,90,1,1 1,81,75,0,1 2,71,80,1,0`
    .split(/\s+/)
    .map((row) => row.split(",").map(Number));
  const variableTypes: VariableType[] = ["categorical", "continuous", "continuous", "categorical"];
  return {
    x: rows.map((row) => row.slice(0, 4)),
    y: rows.map((row) => row[4]),
    data: { variableTypes, responseType: "categorical" as const },
    names: ["outlook", "temperature", "humidity", "wind"],
    levels: [["sunny", "overcast", "rain"], undefined, undefined, ["calm", "windy"]],
    classes: ["stay in", "play"],
  };
}

/** One of the tables in data/, whose last column is the response. */
export function shipped(name: string) {
  const text = readFileSync(new URL(`../../data/${name}.csv`, import.meta.url), "utf8");
  const [header, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const responses = rows.map((row) => row.at(-1)!);
  const classes = [...new Set(responses)].sort();
  return {
    x: rows.map((row) => row.slice(0, -1).map(parseFloat)),
    y: responses.map((cell) => (name === "boston" ? Number(cell) : classes.indexOf(cell))),
    names: header.slice(0, -1),
  };
}

interface Recipe {
  nRows?: number;
  /** Per column: its number of distinct values, or 0 for uniform on [0, 1). */
  levels?: number[];
  nClasses?: number;
  /** The chance that a cell is missing. */
  gaps?: number;
}

/** A table whose response follows its first two columns, with noise. */
export function synthetic(seed: number, recipe: Recipe = {}) {
  const { nRows = 60, levels = [0, 0, 0], nClasses, gaps = 0 } = recipe;
  const stream = new Stream(seed, "table");
  const full = Array.from({ length: nRows }, () =>
    levels.map((count) => (count ? stream.integer(count) : stream.uniform())),
  );
  const y = full.map(([a, b = 0]) => {
    const signal = 3 * Math.sin(4 * a) + 2 * Math.cos(3 * b) + stream.normal();
    return nClasses ? Math.floor(Math.abs(signal) / 1.5) % nClasses : signal;
  });
  const x = full.map((row) => row.map((value) => (stream.uniform() < gaps ? NaN : value)));
  const weights = full.map(() => 0.2 + stream.uniform());
  const repeats = full.map((_, i) => stream.integer(4) + Number(i === 0));
  const responseType = nClasses ? ("categorical" as const) : ("continuous" as const);
  return { x, y, weights, repeats, data: { responseType, nClasses } };
}

/** Each entry as many times as `repeats` says. */
export function repeated<T>(entries: T[], repeats: ArrayLike<number>): T[] {
  return entries.flatMap((entry, i) => Array<T>(repeats[i]).fill(entry));
}

/** Numbers rounded to seven decimals, however deep they lie, so that `toEqual` forgives rounding. */
export function rounded(value: unknown): unknown {
  const round = (_: string, item: unknown) => {
    if (ArrayBuffer.isView(item)) return [...(item as Float64Array)];
    if (typeof item !== "number") return item;
    return Number((item + 1e-11).toFixed(7));
  };
  return JSON.parse(JSON.stringify(value, round));
}
