import { expect, test } from "vitest";
import * as z from "zod";
import { suggest } from "../../src/common/suggest.ts";
import { validate } from "../../src/common/validate.ts";

const schema = z.strictObject({
  nRepeat: z.int().min(1).default(100),
  tables: z.record(z.string(), z.strictObject({ response: z.string() })).prefault({}),
  sizes: z.array(z.number().gt(0)).default([]),
});

test("fills in defaults", () => {
  expect(validate(schema, {}, "a.json")).toEqual({ nRepeat: 100, tables: {}, sizes: [] });
});

test("lists every problem, with the key, what is allowed and what was found", () => {
  const value = { nRepeat: 1.5, sizes: [1, 0, NaN], tables: { mine: { respone: "y" } } };
  expect(() => validate(schema, value, "a.json")).toThrow(
    [
      "a.json: nRepeat must be a whole number; found 1.5.",
      "a.json: tables.mine.response must be text; found nothing.",
      'a.json: unknown key "tables.mine.respone". Did you mean "response"?',
      "a.json: sizes[1] must be greater than 0; found 0.",
      "a.json: sizes[2] must be a finite number; found NaN.",
    ].join("\n"),
  );
});

test("cuts a long list of problems short", () => {
  expect(() => validate(schema, { sizes: Array(50).fill(0) }, "a.json")).toThrow(
    /\n…and 30 more\.$/,
  );
});

test("suggests only what is near", () => {
  expect(suggest("n_repeat", ["noise", "nRepeat"])).toBe(' Did you mean "nRepeat"?');
  expect(suggest("colour", ["noise", "nRepeat"])).toBe("");
});
