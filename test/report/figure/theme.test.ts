import { expect, test } from "vitest";
import { validate } from "../../../src/common/validate.ts";
import { plotting } from "../../../src/report/figure/theme.ts";
import { theme } from "./figures.ts";

const METHODS = ["tree", "bagging", "subagging", "forest"] as const;

function linear(colour: string) {
  return [1, 3, 5].map((at) => {
    const value = parseInt(colour.slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  });
}

test("the methods differ in grey: by marker, and by 8 or more in CIE lightness", () => {
  expect(new Set(Object.values(theme.markers)).size).toBe(5);
  const lightness = METHODS.map((method) => {
    const [red, green, blue] = linear(theme.colours[method]);
    return 116 * Math.cbrt(0.2126 * red + 0.7152 * green + 0.0722 * blue) - 16;
  }).sort((a, b) => a - b);
  for (let i = 1; i < lightness.length; i++) {
    expect(lightness[i] - lightness[i - 1]).toBeGreaterThanOrEqual(8);
  }
});

test("one changed colour leaves the others, and a bad one is explained", () => {
  const changed = plotting.schema.parse({ pngDpi: 72, colours: { tree: "#000000" } });
  expect(changed).toEqual({ ...theme, colours: { ...theme.colours, tree: "#000000" } });
  expect(() => validate(plotting.schema, { colours: { tree: "red" } }, "plotting.json")).toThrow(
    'plotting.json: colours.tree must be a colour such as "#1f4e8c"; found "red".',
  );
});
