import { expect, test } from "vitest";
import { DecisionTree } from "../../../src/models/tree/decision-tree.ts";
import { drawTree } from "../../../src/models/tree/display/drawing.ts";
import { formatTree } from "../../../src/models/tree/display/printout.ts";
import { shipped, weather } from "../tables.ts";

test("the printout names columns by number, and says where missing values go", () => {
  const tree = new DecisionTree().fit([[1], [2], [NaN]], [0.123456, 20, 20]);
  expect(formatTree(tree).split("\n")).toEqual([
    "all: 13.37 (3 rows)",
    "├─ x0 ≤ 1.5: 0.1235 (1 row)",
    "└─ x0 > 1.5 or missing: 20 (2 rows)",
  ]);
  expect(() => formatTree(tree, { names: ["a", "b"] })).toThrow("names has 2 entries, but x has 1");
});

test("close thresholds get the digits that tell them apart", () => {
  const tree = new DecisionTree().fit([[19727.1], [19727.12], [19727.14]], [1, 2, 6]);
  expect(formatTree(tree).match(/≤ [\d.]+/g)).toEqual(["≤ 19727.13", "≤ 19727.11"]);
});

test("names stay text in the drawing, and on one line in the printout", () => {
  const { x, y, data } = weather();
  const markup = '</text><b a="&">\n\u0000';
  const names = {
    names: Array(4).fill(markup),
    levels: [[markup, markup]],
    classes: [markup, markup],
  };
  const tree = new DecisionTree(data).fit(x, y);
  const svg = drawTree(tree, names);
  const tags = new Set([...svg.matchAll(/<(\w+)/g)].map((match) => match[1]));
  expect([...tags].sort()).toEqual(["g", "path", "rect", "svg", "text", "title"]);
  expect(svg).toContain(">&#60;/text&#62;&#60;b a=&#34;&#38;&#34;&#62;  </text>");
  expect(formatTree(tree, names).split("\n")).toHaveLength(tree.nodes.length);
});

test("the drawing's boxes neither overlap nor leave the picture", () => {
  const { x, y, names } = shipped("boston");
  const tree = new DecisionTree({ maxNodes: 41 }).fit(x, y);
  const [picture, ...boxes] = [
    ...drawTree(tree, { names }).matchAll(
      /<rect x="(\S+)" y="(\S+)" width="(\S+)" height="(\S+)"/g,
    ),
  ].map((match) => {
    const [left, top, width, height] = match.slice(1).map(Number);
    return { left, top, right: left + width, bottom: top + height };
  });
  expect(boxes).toHaveLength(41 + 40);
  for (const a of boxes) {
    expect(
      Math.min(a.left, a.top, picture.right - a.right, picture.bottom - a.bottom),
    ).toBeGreaterThan(0);
    const touching = boxes.filter(
      (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
    );
    expect(touching).toEqual([a]);
  }
});
