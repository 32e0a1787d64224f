import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { parseTable } from "../../../src/data/table/parse.ts";
import { readTable } from "../../../src/data/table/read.ts";
import { read } from "./reading.ts";

const TEXT = "Size,colour,y\n1.5,red,0\n2,teal,NA\n3,blue,1\n,red,1";

describe("readTable", () => {
  it("reads the Boston table as R's MASS has it", () => {
    const { x, y, names } = readTable(new URL("../../../data/boston.csv", import.meta.url), {
      response: "MEDV",
    });
    expect([x.length, names.length]).toEqual([506, 13]);
    expect(y.reduce((sum, value) => sum + value) / 506).toBeCloseTo(22.53281, 5);
  });

  it("names a file that is not there, and a folder", () => {
    expect(() => readTable("absent.csv")).toThrow("absent.csv: there is no such file.");
    expect(() => readTable(tmpdir())).toThrow("this is a folder");
  });

  it("refuses a file past the limit without reading it", () => {
    const folder = mkdtempSync(join(tmpdir(), "table-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, "sparse.csv");
    writeFileSync(path, "");
    truncateSync(path, 3e9);
    expect(() => readTable(path)).toThrow("has 3,000 MB; the limit is 1,000 MB");
  });

  it("refuses too many columns", () => {
    expect(() => read("1,".repeat(100_001))).toThrow("more than 100,000 columns");
  });
});

describe("the response", () => {
  it("decides which rows are kept, and 0 and 1 are classes", () => {
    expect(read(TEXT)).toMatchObject({
      x: [
        [1.5, 1],
        [3, 0],
        [NaN, 1],
      ],
      y: [0, 1, 1],
      responseType: "categorical",
      classes: ["0", "1"],
      nDropped: 1,
      columns: [
        { name: "Size", type: "continuous", nMissing: 1 },
        { name: "colour", type: "categorical", nMissing: 0, nLevels: 2 },
      ],
    });
  });

  it("takes the type that it is given", () => {
    expect(read(TEXT, { types: { Y: "continuous" } }).responseType).toBe("continuous");
    expect(read("a,y\n1,10\n2,7", { types: { y: "categorical" } })).toMatchObject({
      y: [1, 0],
      classes: ["7", "10"],
    });
  });

  it("is optional", () => {
    const table = parseTable(Buffer.from(TEXT), "t");
    expect([table.x.length, table.names.length, "y" in table]).toEqual([4, 3, false]);
  });
});

describe("options", () => {
  it("match names in any letter case, but prefer the exact one", () => {
    expect(read(TEXT, { exclude: ["SIZE"] }).names).toEqual(["colour"]);
    expect(read("Y,y\n1,2").y).toEqual([2]);
  });

  it.each([
    [
      { response: "color" },
      'no column "color", which the option response names. Did you mean "colour"?',
    ],
    [{ exclude: ["altitude"] }, 'The columns are "Size", "colour", "y".'],
    [{ exclude: ["y"] }, "is the response"],
    [{ exclude: ["size", "colour"] }, 'no predictors. Left out: "Size" (excluded)'],
    [{ types: { colour: "continuous" } }, 'line 2, column "colour": "red" is not a number'],
    [{ delimeter: ";" }, 'unknown key "delimeter". Did you mean "delimiter"?'],
    [{ header: 9 }, "names line 9, which is empty"],
    [{ sheet: "Data" }, "is not a workbook"],
  ])("are checked: %j", (options, message) => {
    expect(() => read(TEXT, options as any)).toThrow(message);
  });

  it("code a second file like the first", () => {
    const like = JSON.parse(JSON.stringify(read(TEXT)));
    const table = parseTable(Buffer.from("note,COLOUR,size\nq,Red,\nq,amber,\nq,red,"), "new", {
      like,
    });
    expect(table.x).toEqual([
      [NaN, 1],
      [NaN, 2],
      [NaN, 1],
    ]);
    expect(read("colour,size,y\nred,1,1", { like })).toMatchObject({ y: [1], classes: ["0", "1"] });
    expect(() => read("size,y\n1,1", { like })).toThrow('no column "colour"');
  });

  it("keep a first file's spellings of missing for the second", () => {
    const first = read("a,b,y\n1,u,2\n-999,v,3\n4,refused,5", { missing: [-999, "refused"] });
    const like = JSON.parse(JSON.stringify(first));
    expect(read("a,b,y\n-999,v,1\n7,refused,2\n-1,u,4", { like, missing: [-1] }).x).toEqual([
      [NaN, 1],
      [7, NaN],
      [NaN, 0],
    ]);
  });

  it.each([
    ["5 kg", "5000 g", "amounts in kg"],
    ["$5", "5 €", "amounts in $"],
    ["2024-03-01", "45352", "dates"],
    ["5", "2024-03-01", "numbers"],
  ])("refuse a second file that has not %s but %s", (first, second, had) => {
    const like = JSON.parse(JSON.stringify(read(`a,y\n${first},2`)));
    expect(() => read(`a,y\n${second},2`, { like })).toThrow(
      `line 2, column "a": "${second}" does not suit the table in the option like, where this column has ${had}.`,
    );
    expect(read("a,y\nNA,2", { like }).x).toEqual([[NaN]]);
  });

  it("let a second file leave the unit out", () => {
    expect(read("a,y\n6,2", { like: read("a,y\n5 kg,2") }).x).toEqual([[6]]);
  });

  it("are not mistaken for the name", () => {
    expect(() => parseTable(Buffer.from(TEXT), { response: "y" } as any)).toThrow(
      "the options come third",
    );
  });
});
