import fc from "fast-check";
import { expect, test } from "vitest";
import { missingCharacters, textWidth, wrapText } from "../../../src/report/figure/text.ts";

test("widths are Helvetica's, which Arimo is made to match", () => {
  // In thousandths of an em: H 722, e 556, l 222, o 556; in bold l 278, o 611.
  expect(textWidth("Hello", 10)).toBeCloseTo((722 + 556 + 222 + 222 + 556) / 100, 1);
  expect(textWidth("Hello", 10, "bold")).toBeCloseTo((722 + 556 + 278 + 278 + 611) / 100, 1);
});

test("characters that the font lacks are named, and count as squares", () => {
  expect(missingCharacters("Цена μ ≤ 価格\n価")).toEqual(["価", "格"]);
  expect(textWidth("価格", 8)).toBe(16);
});

test("text breaks between words where it can", () => {
  expect(wrapText("median value of homes", 55, 8)).toEqual(["median value", "of homes"]);
});

test("wrapping loses no letter and leaves no line too wide", () => {
  const text = fc.string({
    unit: fc.constantFrom(..."aWi_.- \n価😀é"),
    maxLength: 80,
    size: "max",
  });
  fc.assert(
    fc.property(text, fc.integer({ min: 10, max: 200 }), (whole, width) => {
      const lines = wrapText(whole, width, 8);
      expect(lines.join("").replace(/\s/g, "")).toBe(whole.replace(/\s/g, ""));
      for (const line of lines) expect(textWidth(line, 8)).toBeLessThanOrEqual(width);
    }),
    { seed: 1 },
  );
});
