import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseJsonc } from "../../src/common/jsonc.ts";

const parse = (text: string) => parseJsonc(Buffer.from(text), "s.json");

describe("parseJsonc", () => {
  it("reads any JSON with comments and trailing commas as it reads without them", () => {
    const property = fc.property(fc.jsonValue(), (value) => {
      const json = JSON.stringify(value, null, 1);
      const edited = json
        .replace(/\n(?= *[\]}])/g, ",\n")
        .replaceAll("\n", ' // it\'s: "a",\r\n/* b: ]\n*/');
      expect(parse(edited)).toEqual(JSON.parse(json));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("leaves text that looks like syntax alone", () => {
    expect(parse('{"a": "http://b/*c*/,]\\":"}')).toEqual({ a: 'http://b/*c*/,]":' });
  });

  it("reads UTF-16", () => {
    expect(parseJsonc(Buffer.from('\ufeff{"é": 1}', "utf16le"), "s")).toEqual({ é: 1 });
  });

  it("keeps __proto__ as a key", () => {
    const value = parse('{"__proto__": {"a": 1}}') as any;
    expect(Object.keys(value)).toEqual(["__proto__"]);
    expect(value.a).toBeUndefined();
  });

  it.each([
    [
      '{"a": 1,\n "b": {"a": 2},\n "\\u0061": 3}',
      'line 3, column 2: the key "a" is already set on line 1',
    ],
    ['{"a": 1\r "b": 2}', 'line 2, column 2: a comma is missing before "b"'],
    ['{"a": 1/**/2}', "a comma is missing before 2"],
    ["{a: 1}", "line 1, column 2: a is not a JSON value"],
    ["{“a”: 1}", "straight double quotes"],
    ['{"a": True}', "write True as true"],
    ['{"a": .5}', "write .5 as 0.5"],
    ['{"a": "C:\\data"}', "lone backslash"],
    ['{"a": 0,5}', "expected a key in double quotes, but found 5"],
    ['{"a": [1, 2}', "line 1, column 12"],
    ['{"a": 1', "a closing } is missing before the end of the file"],
    ['{"a":\u00a01}', "invisible character (U+00A0)"],
    ["# note\n{}", "a comment starts with //"],
    ["[,]", "expected a value"],
    [" // nothing\n", "the file is empty"],
    ["[".repeat(200) + "]".repeat(200), "nested more than 100 deep"],
  ])("explains a fault (%#)", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});
