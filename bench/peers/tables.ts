/** Reads a CSV into rows of numbers with one reader, and prints the CPU time and added peak memory. */
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { readTable } from "../../src/data/table/read.ts";
import { cpuSeconds } from "../measure.ts";

const [reader, path] = process.argv.slice(2);
const before = process.memoryUsage.rss();
const seconds = cpuSeconds(() =>
  reader === "readTable"
    ? readTable(path, { response: "y" })
    : parse(readFileSync(path), { from: 2 }).map((fields) => fields.map(Number)),
);
const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
console.log(JSON.stringify({ seconds, megabytes }));
