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

const times = (matrix: number[], [a, b, c]: number[]) =>
  [0, 3, 6].map((row) => matrix[row] * a + matrix[row + 1] * b + matrix[row + 2] * c);

function cieLab(rgb: number[]) {
  const toXyz = [0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505];
  const white = times(toXyz, [1, 1, 1]);
  const clamped = rgb.map((value) => Math.min(1, Math.max(0, value)));
  const [x, y, z] = times(toXyz, clamped).map((value, i) => Math.cbrt(value / white[i]));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

// Machado, Oliveira and Fernandes (2009), at full severity.
test.each([
  ["protanopia", [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052]],
  ["deuteranopia", [0.367, 0.861, -0.228, 0.28, 0.673, 0.047, -0.012, 0.043, 0.969]],
  ["tritanopia", [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304]],
])("with %s, any two methods are 25 or more apart in CIELAB", (_, vision) => {
  const seen = METHODS.map((method) => cieLab(times(vision, linear(theme.colours[method]))));
  const distances = seen.flatMap((one, i) =>
    seen.slice(0, i).map((other) => Math.hypot(...one.map((value, k) => value - other[k]))),
  );
  expect(Math.min(...distances)).toBeGreaterThanOrEqual(25);
});

test("the methods differ in grey: by marker, and by 8 or more in CIE lightness", () => {
  expect(new Set(Object.values(theme.markers)).size).toBe(5);
  const lightness = METHODS.map((method) => cieLab(linear(theme.colours[method]))[0]);
  lightness.sort((a, b) => a - b);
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
