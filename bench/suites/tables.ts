/** Reading a CSV of 20 columns: how time and memory grow with the rows, and csv-parse beside it. */
import { closeSync, openSync, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { $ } from "zx";
import { Stream } from "../../src/random/stream.ts";
import { withFile } from "../measure.ts";
import type { BenchRow } from "../row.ts";

interface Cost {
  seconds: number;
  megabytes: number;
}

const GROUPS = ["north", "south", "east", "west"];
const HEADER = [...Array.from({ length: 17 }, (_, j) => `x${j + 1}`), "count", "group", "y"];

export default async function* tables(): AsyncIterable<BenchRow> {
  const [small, peer] = await withTable(100_000, async (path) => [
    await measure("readTable", path),
    await measure("csv-parse", path),
  ]);
  yield {
    work: "Read a CSV, 100,000 rows × 20 columns",
    ours: show(small),
    peers: `csv-parse ${show(peer)}`,
    reached: `${(peer.seconds / small.seconds).toFixed(1)}× faster`,
    target: "",
  };
  const large = await withTable(1_000_000, (path) => measure("readTable", path));
  const [time, memory] = [large.seconds / small.seconds, large.megabytes / small.megabytes];
  yield {
    work: "The same, 1,000,000 rows",
    ours: show(large),
    peers: "",
    reached: `${time.toFixed(1)}× the time, ${memory.toFixed(1)}× the memory`,
    target: "about 10× (≤ 12×)",
    met: time <= 12 && memory <= 12,
  };
}

function withTable<T>(nRows: number, use: (path: string) => Promise<T>): Promise<T> {
  return withFile(`${HEADER.join()}\n`, (path) => {
    const stream = new Stream(1);
    const number = (): number => (stream.integer(2e6) - 1e6) / 1e4;
    const line = (): string =>
      `${Array.from({ length: 17 }, number).join()},${stream.integer(100)},${GROUPS[stream.integer(4)]},${number()}\n`;
    const file = openSync(path, "a");
    for (let row = 0; row < nRows; row += 1000) {
      writeSync(file, Array.from({ length: 1000 }, line).join(""));
    }
    closeSync(file);
    return use(path);
  });
}

/** Each reading has a process of its own, so that its peak memory is its own. */
async function measure(reader: "readTable" | "csv-parse", path: string): Promise<Cost> {
  const script = fileURLToPath(new URL("../peers/tables.ts", import.meta.url));
  const output = await $({
    quiet: true,
  })`${process.execPath} --import tsx ${script} ${reader} ${path}`;
  return JSON.parse(output.stdout) as Cost;
}

function show({ seconds, megabytes }: Cost): string {
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
}
