/** What a page shows on hover, taken from Vega's scene so that it works for any figure. */

/** The parts of Vega's scene graph that are read here. */
export interface SceneMark {
  marktype: string;
  items: SceneItem[];
}

interface SceneItem {
  x?: number;
  y?: number;
  bounds: { x1: number; y1: number; x2: number; y2: number };
  datum?: object;
  tooltip?: unknown;
  /** Of a group. */
  items?: SceneMark[];
}

/** One mark's items: left, top, right and bottom, then a value for each label, or null for none. */
export interface HoverSet {
  labels: string[];
  targets: (number | string | null)[][];
}

/** Every item with a tooltip. `x` and `y` place the mark's group in the SVG. */
export function hoverSets(mark: SceneMark, x: number, y: number): HoverSet[] {
  if (mark.marktype === "group") {
    return mark.items.flatMap((group) =>
      (group.items ?? []).flatMap((inner) =>
        hoverSets(inner, x + (group.x ?? 0), y + (group.y ?? 0)),
      ),
    );
  }
  const items = mark.items.filter(({ tooltip }) => tooltip != null && tooltip !== "");
  const labels = [...new Set(items.flatMap((item) => Object.keys(entriesOf(item))))];
  const targets = items.flatMap((item) => {
    const box = boxOf(item, mark.marktype).map(
      (at, i) => Math.round((at + (i % 2 ? y : x)) * 10) / 10,
    );
    const isDrawn = box.every(Number.isFinite) && box[0] <= box[2];
    return isDrawn ? [[...box, ...labels.map((label) => valueOf(item, label))]] : [];
  });
  return targets.length > 0 ? [{ labels, targets }] : [];
}

function boxOf({ x = NaN, y = NaN, bounds }: SceneItem, type: string): number[] {
  // The items of a path all have the bounds of the whole.
  if (["line", "area", "trail"].includes(type)) return [x, y, x, y];
  return [bounds.x1, bounds.y1, bounds.x2, bounds.y2];
}

function entriesOf({ tooltip }: SceneItem): Record<string, unknown> {
  return typeof tooltip === "object" ? (tooltip as Record<string, unknown>) : { Value: tooltip };
}

function valueOf(item: SceneItem, label: string): string | null {
  const value = entriesOf(item)[label] ?? null;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  // Vega-Lite spells out a missing value, but a column may really be called "null".
  const isMissing =
    ["null", "undefined", "NaN"].includes(text) && !Object.values(item.datum ?? {}).includes(text);
  return isMissing ? null : text;
}
