import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeResult, encodeResult } from "../../src/engine/result-json.ts";

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.double(),
    fc.constantFrom(NaN, Infinity, -Infinity, -0, 1, "NaN", "$number", null, true),
    fc.string(),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("a", "7", "formatVersion", 'q"\n'), tie("value"), {
      noNullPrototype: true,
    }),
  ),
}));

test("a result comes back exactly, from text that is plain JSON", () => {
  const property = fc.property(value, (result) => {
    const text = encodeResult(result);
    expect(() => JSON.parse(text)).not.toThrow();
    expect(decodeResult(text)).toStrictEqual(result);
  });
  fc.assert(property, { seed: 1, numRuns: 2000, examples: [[{ formatVersion: 1 }], [{}]] });
});

test("an object starts with the format's version, and a list of numbers stays on one line", () => {
  expect(encodeResult({ x: Float64Array.of(0.1, NaN), skipped: undefined })).toBe(
    '{\n  "formatVersion": 1,\n  "x": [0.1, { "$number": "NaN" }]\n}\n',
  );
});

test.each([
  [{ a: [1, undefined] }, "result.a[1] is undefined"],
  [{ a: new Set() }, "result.a is a Set"],
  [{ a: Promise.resolve() }, "result.a is a Promise"],
  [{ a: { $number: "1" } }, "result.a has the reserved key"],
])("what JSON would lose is refused: %#", (result, message) => {
  expect(() => encodeResult(result)).toThrow(message);
});
