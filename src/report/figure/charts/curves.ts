/** Panels of curves over one variable: most of the study's figures. */
import type { FigureSpec } from "../index.ts";
import { textWidth, wrapText } from "../text.ts";
import { PADDING, type Component, type Method, type Theme } from "../theme.ts";
import { curveMarks, curveRows, type CurveRow } from "./curve-marks.ts";
import { footnote, shortNumber, tooltipOf, type Panel } from "./parts.ts";

export interface Curve {
  /** Its name in the legend. Curves of one name share a look. */
  label: string;
  /** Gives the theme's colour and marker. Further names of one method get shades of its colour. */
  method: Method;
  /** Gives the theme's line style. Default: "error". */
  component?: Component;
  /** The titles of its panel, and of the group of panels with one scale that this belongs to. */
  panel?: string;
  group?: string;
  /** A point without `x` is a level, drawn across the panel. `se` is a standard error. */
  points: readonly { x?: number; y: number; se?: number }[];
}

export interface CurveChart {
  xTitle: string;
  yTitle: string;
  curves: readonly Curve[];

  /** Default: the range of the data. Points outside are not drawn, but stay in the data. */
  xRange?: readonly [number, number];
  /** Default: true. */
  fromZero?: boolean;
  /** Values of x to point out with a labelled line. */
  landmarks?: readonly { x: number; label: string }[];
}

const MOST_PANELS_ACROSS = 4;

/** Draws curves with bands of two standard errors, in the order given, across the page's width. */
export function curveChart(chart: CurveChart, theme: Theme): FigureSpec {
  const { font, marker, width: pageWidth, panelHeight } = theme.sizes;
  const groups = distinct(chart.curves.map(({ group }) => group)).map((title) => {
    const curves = chart.curves.filter(({ group }) => group === title);
    const panels = distinct(curves.map(({ panel }) => panel));
    return { title, curves, panels, yRange: yRangeOf(curves, chart.fromZero ?? true) };
  });
  const mostPanels = Math.max(...groups.map(({ panels }) => panels.length));
  const across = Math.ceil(mostPanels / Math.ceil(mostPanels / MOST_PANELS_ACROSS));

  // Vega-Lite cannot fit several panels to a width, so the room beside them is fixed here.
  const labelWidths = groups.map(({ yRange }) => textWidth(shortNumber(yRange[1] * 1.11), font));
  const labelRoom = Math.ceil(Math.max(...labelWidths) + 6);
  const spacing = font * 1.75;
  const taken = 2 * PADDING + labelRoom + font * 3 + spacing * (across - 1);
  const width = Math.floor((pageWidth - taken) / across);
  const height = mostPanels === 1 ? Math.round(panelHeight * 1.5) : panelHeight;

  const xs = chart.curves.flatMap(({ points }) => points.flatMap(({ x }) => x ?? []));
  const xRange = chart.xRange ?? widened(extent(xs));
  const rows = curveRows(chart.curves, xRange, width, theme);
  const columns = {
    group: "Group",
    panel: "Panel",
    curve: "Curve",
    x: chart.xTitle,
    y: chart.yTitle,
    standardError: "Standard error",
  };
  const tooltip = tooltipOf(columns, rows);

  const vconcat = groups.flatMap((group, g) =>
    inLinesOf(across, group.panels).map((titles, line) => ({
      ...(group.title !== undefined &&
        line === 0 && { title: { text: group.title, anchor: "start" as const } }),
      spacing,
      bounds: "flush" as const,
      hconcat: titles.map((title, column): Panel => {
        const curves = group.curves.filter(({ panel }) => panel === title);
        const isLowest =
          g === groups.length - 1 && (line + 1) * across + column >= group.panels.length;
        const x = {
          title: isLowest ? wrapText(chart.xTitle, width, font) : null,
          tickCount: Math.min(10, Math.round(width / (font * 4))),
          ...(xs.every(Number.isInteger) && { tickMinStep: 1 }),
        };
        const y =
          column === 0
            ? {
                title: wrapText(chart.yTitle, height, font),
                minExtent: labelRoom,
                ...tickFormat(group.yRange),
              }
            : // Empty labels keep the height of real ones, and so the panels' titles in line.
              { title: null, labelExpr: "''" };
        return {
          ...(title !== undefined && {
            title: { text: wrapText(title, width, font), fontWeight: "normal" },
          }),
          width,
          height,
          transform: [
            { filter: { field: "index", oneOf: curves.map((one) => chart.curves.indexOf(one)) } },
          ],
          layer: curveMarks({
            chart,
            curves,
            theme,
            tooltip,
            x: {
              type: "quantitative",
              scale: { domain: [...xRange], padding: marker, nice: false, zero: false },
              axis: x,
            },
            y: {
              type: "quantitative",
              scale: { domain: group.yRange, nice: false, zero: false },
              axis: y,
            },
            xRange,
          }),
        };
      }),
    })),
  );
  return {
    ...noteOnErrors(rows, groups, height, theme),
    usermeta: { columns },
    spacing: font * 1.5,
    vconcat,
    config: { legend: { columns: legendColumns(chart, theme) } },
    data: { values: rows },
  };
}

function noteOnErrors(
  rows: readonly CurveRow[],
  groups: readonly { title?: string; yRange: number[] }[],
  height: number,
  theme: Theme,
): Pick<FigureSpec, "title"> {
  const known = rows.filter(({ standardError }) => Number.isFinite(standardError));
  if (known.length === 0) return {};
  const kinds = distinct(known.map(({ hasBar }) => (hasBar ? "bars" : "bands"))).sort();
  const canBeSeen = groups.some(({ title, yRange: [low, high] }) =>
    known.some(
      ({ group, standardError = 0 }) =>
        group === title && (4 * standardError * height) / (high - low) > theme.sizes.marker,
    ),
  );
  const text = `B${kinds.join(" and ").slice(1)}: ± 2 standard errors`;
  return { title: footnote(canBeSeen ? text : `${text}, hardly wider than the lines`, theme) };
}

function legendColumns({ curves }: CurveChart, { sizes }: Theme): number {
  const widest = Math.max(...curves.map(({ label }) => textWidth(label, sizes.font)));
  const room = sizes.width - sizes.font * 6;
  return Math.max(1, Math.floor(room / (widest + sizes.font * 3)));
}

function yRangeOf(curves: readonly Curve[], fromZero: boolean): [number, number] {
  const points = curves.flatMap((curve) => curve.points);
  const ends = points.flatMap(({ y, se }) => [y - 2 * (se || 0), y + 2 * (se || 0)]);
  const [low, high] = extent(fromZero ? [0, ...ends] : ends);
  // A band may reach below zero where the quantity cannot; it is cut off there.
  const floor = points.every(({ y }) => y >= 0) ? 0 : -Infinity;
  const [from, to] = widened([low, high]);
  const margin = (to - from) / 20;
  return [Math.max(from - margin, floor), to + margin];
}

function tickFormat([low, high]: readonly number[]): { format?: string } {
  return shortNumber(Math.max(high, -low)).includes("e") ? { format: ".3~e" } : {};
}

function extent(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite).sort((a, b) => a - b);
  return [finite[0] ?? 0, finite.at(-1) ?? 0];
}

/** A range of one value has no scale. */
function widened([low, high]: [number, number]): [number, number] {
  const margin = low < high ? 0 : Math.abs(low) / 2 || 1;
  return [low - margin, high + margin];
}

function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

function inLinesOf<T>(size: number, items: readonly T[]): T[][] {
  const length = Math.ceil(items.length / size);
  return Array.from({ length }, (_, line) => items.slice(line * size, (line + 1) * size));
}
