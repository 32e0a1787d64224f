import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { readTable } from "../../../src/data/table/read.ts";

/** One small data frame, as saved by the program that each file is named after. */
const folder = new URL("saved/", import.meta.url);

it.each(readdirSync(folder))("reads %s as the data frame that was saved", (file) => {
  expect(readTable(new URL(file, folder), { response: "y" })).toMatchObject({
    names: ["len", "grp", "ok", "day"],
    levels: [[], ['5"', "a b", 'say "hi"', "x,y;z"], ["false", "true"], []],
    x: [
      [1.5, 1, 1, 19727],
      [NaN, 2, 0, 19736],
      [-2250.125, NaN, NaN, 19747],
      [3, 0, 1, 19768],
      [4.25, 3, 0, 19797],
      [7, 3, 0, 19817],
      [100000, 1, 1, 19730],
    ],
    y: [1.25, 2, 3, 5, 6.5, 7, 8],
    nDropped: 1,
  });
});
