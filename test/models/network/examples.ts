import { isMainThread } from "node:worker_threads";
import { Stream } from "../../../src/random/stream.ts";

export function normalRows(seed: number, rows: number, columns: number) {
  const stream = new Stream(seed);
  return Array.from({ length: rows }, () => Array.from({ length: columns }, () => stream.normal()));
}

/** A smooth surface with a little noise. */
export function surface(rows: number) {
  const draws = normalRows(1, rows, 3);
  return {
    x: draws.map((row) => row.slice(0, 2)),
    y: draws.map(([a, b, noise]) => [Math.sin(a) + 0.5 * b + 0.05 * noise]),
  };
}

/** An own activation that threads can find. It counts the calls of the thread that it is on. */
export const sine = {
  name: "sine",
  calls: 0,
  value(sum: number) {
    this.calls++;
    return Math.sin(sum);
  },
  derivative: (sum: number) => Math.cos(sum),
  source: { module: import.meta.url, exportName: "sine" },
};

export const failsOnThreads = {
  value(sum: number) {
    if (!isMainThread) throw new Error("Not on a thread.");
    return sum;
  },
  derivative: () => 1,
  source: { module: import.meta.url, exportName: "failsOnThreads" },
};
