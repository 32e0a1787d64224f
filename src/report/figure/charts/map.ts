import type { FigureSpec } from "../index.ts";
import { textWidth, wrapText } from "../text.ts";
import { PADDING, type Theme } from "../theme.ts";
import { divergingClasses, inkOn, sequentialClasses } from "./colour-classes.ts";
import { footnote, inPoints, tooltipOf, type Panel } from "./parts.ts";

export interface MapToDraw<Node> {
  /** `x` and `y` place a node in the plane, with neighbours one unit apart. */
  nodes: readonly Node[];
  /** The map is drawn once for each. */
  views: readonly MapView<Node>[];
}

interface MapView<Node> {
  title: string;
  value: (node: Node) => number | undefined;
  /** Two colours that meet at zero. Cells below it are outlined, to be told apart in grey. */
  diverging?: boolean;
}

interface MapNode {
  row: number;
  column: number;
  x: number;
  y: number;
  nRows: number;
}

// Vega draws the square from −1 to 1 as wide as the root of a marker's `size`.
const HEXAGON = "M0,-1.1547L1,-0.57735L1,0.57735L0,1.1547L-1,0.57735L-1,-0.57735Z";
const HEXAGON_HEIGHT = 1.1547;

/** A Kohonen map on either grid, several times side by side, with each cell's value in it. */
export function mapChart<Node extends MapNode>(
  { nodes, views }: MapToDraw<Node>,
  theme: Theme,
): FigureSpec {
  const { font, width: pageWidth } = theme.sizes;
  const spacing = font * 2;
  const width =
    Math.floor((pageWidth - 2 * PADDING - spacing * (views.length - 1)) / views.length) - 4;
  const [across, down] = (["x", "y"] as const).map((axis) => {
    const places = nodes.map((node) => node[axis]);
    return { from: Math.min(...places), span: Math.max(...places) - Math.min(...places) };
  });
  const cell = Math.min(
    width / (across.span + 1),
    (pageWidth * 0.8) / (down.span + HEXAGON_HEIGHT),
  );
  const isSquare = nodes.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y));
  const marker = { type: "point", shape: isSquare ? "square" : HEXAGON } as const;
  const outline = { ...marker, filled: false, size: (cell * 0.9) ** 2, strokeWidth: 0.5 };

  const rows = nodes.map((node) => ({
    row: node.row,
    column: node.column,
    nRows: node.nRows,
    x: (width - across.span * cell) / 2 + (node.x - across.from) * cell,
    y: (node.y - down.from + HEXAGON_HEIGHT / 2) * cell,
    ...Object.fromEntries(views.map((view, i) => [`value${i}`, view.value(node)])),
  }));
  const titles = Object.fromEntries(views.map(({ title }, i) => [`value${i}`, title]));
  const columns = { row: "Map row", column: "Map column", nRows: "Rows", ...titles };
  const tooltip = tooltipOf(columns, rows);

  const panel = (view: MapView<Node>, i: number): Panel => {
    const value = `datum.value${i}`;
    const values = nodes.flatMap((node) => view.value(node) ?? []);
    const { borders, fills } = (view.diverging ? divergingClasses : sequentialClasses)(
      values,
      theme,
    );
    // The scale runs over the classes' numbers, which gives each the same room in the legend.
    const byClass = (range: string[]): object => ({
      field: "class",
      type: "quantitative",
      scale: { type: "quantize", domain: [0, range.length], range, nice: false },
    });
    const classed = [
      { filter: `isValid(${value})` },
      {
        calculate: `0.5 + ${borders.map((border) => `(${value} >= ${border})`).join(" + ")}`,
        as: "class",
      },
    ];
    const legend = {
      title: null,
      type: "gradient",
      orient: "bottom",
      direction: "horizontal",
      gradientLength: width,
      labelExpr: `datum.index ? format([${borders.join(", ")}][datum.index - 1], "~g") : ""`,
    } as const;
    return {
      title: wrapText(view.title, width * 0.85, font),
      width,
      height: Math.ceil((down.span + HEXAGON_HEIGHT) * cell),
      encoding: { x: inPoints("x"), y: inPoints("y") },
      layer: [
        {
          transform: [{ filter: `!isValid(${value})` }],
          mark: { ...outline, color: "#cccccc" },
          encoding: { tooltip },
        },
        {
          transform: classed,
          mark: { ...marker, size: cell ** 2, stroke: "white", strokeWidth: cell / 32 },
          encoding: { tooltip, fill: { ...byClass(fills), legend } },
        },
        {
          transform: [{ filter: view.diverging ? `${value} < 0` : "false" }],
          mark: { ...outline, color: "black", strokeWidth: 0.7, tooltip: null, aria: false },
        },
        {
          transform: [
            ...classed,
            { calculate: cellText(value, values, view, cell / (font - 1)), as: "text" },
          ],
          mark: { type: "text", fontSize: font - 1, dy: 0.4, tooltip: null, aria: false },
          encoding: {
            text: { field: "text" },
            color: { ...byClass(fills.map(inkOn)), legend: null },
          },
        },
      ],
      resolve: {
        scale: { color: "independent", fill: "independent" },
        legend: { color: "independent", fill: "independent" },
      },
    };
  };
  const notes = [
    ...(nodes.some(({ nRows }) => nRows === 0) ? ["Blank cells have no rows."] : []),
    ...(views.some(
      ({ diverging, value }) => diverging && nodes.some((node) => (value(node) ?? 0) < 0),
    )
      ? ["Cells below zero have a black outline."]
      : []),
  ];
  return {
    ...(notes.length > 0 && { title: footnote(notes.join(" "), theme) }),
    usermeta: { columns },
    spacing,
    hconcat: views.map(panel),
    resolve: { scale: { fill: "independent", color: "independent" } },
    data: { values: rows },
  };
}

/** An expression for the number in a cell `room` ems wide; empty where the numbers do not fit. */
function cellText(
  value: string,
  values: readonly number[],
  { diverging }: { diverging?: boolean },
  room: number,
): string {
  const largest = Math.max(...values.map(Math.abs)) || 1;
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(largest)));
  if (textWidth(`+${largest.toFixed(decimals)}`, 1) > room * 0.9) return `""`;
  const format = (places: number): string =>
    `format(${value}, "${diverging ? "+" : ""}.${places}f")`;
  const hasRoomForMore = textWidth(`+${(0).toFixed(decimals + 1)}`, 1) <= room * 0.9;
  if (!hasRoomForMore) return format(decimals);
  return `abs(${value}) < ${0.95 * 10 ** -decimals} ? ${format(decimals + 1)} : ${format(decimals)}`;
}
