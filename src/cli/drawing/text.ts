/** The task graph in the languages of other drawing tools. */
import type { TaskStatus } from "../../engine/plan/status.ts";

/** A task to draw. `needs` are the places of earlier boxes in the same list. */
export interface Box {
  readonly id: string;
  readonly state: TaskStatus["state"];
  readonly needs: readonly number[];
}

/** Each box also says its state in words, for readers who cannot tell these apart. */
const FILLS = {
  fresh: "#cdeadb",
  "will-restore": "#cfe3f5",
  "may-run": "#fcf0b8",
  "will-run": "#f7c6ab",
} as const;

function stateInWords({ state }: Pick<Box, "state">): string {
  return state.replace("-", " ");
}

export function asMermaid(boxes: readonly Box[]): string {
  const text = (id: string): string =>
    id.replace(/[^\p{L}\p{N} /._-]/gu, (sign) => `#${sign.codePointAt(0)};`);
  const className = (state: string): string => state.replace("-", "_");
  return [
    "flowchart LR",
    ...boxes.map(
      (box, i) => `  t${i}["${text(box.id)}<br>${stateInWords(box)}"]:::${className(box.state)}`,
    ),
    ...boxes.flatMap(({ needs }, i) => needs.map((need) => `  t${need} --> t${i}`)),
    ...Object.entries(FILLS).map(
      ([state, fill]) => `  classDef ${className(state)} fill:${fill},stroke:#666,color:#000`,
    ),
  ].join("\n");
}

/**
 * An id holds no quote or backslash, so it needs no escaping here. The font is monospaced, so that
 * the text fits its box whichever font a viewer puts in its place.
 */
export function asDot(boxes: readonly Box[]): string {
  const label = (box: Box): string => `${box.id.replaceAll("&", "&amp;")}\\n${stateInWords(box)}`;
  return [
    "digraph tasks {",
    "  rankdir=LR;",
    '  node [shape=box, style="rounded,filled", fontname="Courier", fontsize=12];',
    ...boxes.map(
      (box) => `  "${box.id}" [label="${label(box)}", fillcolor="${FILLS[box.state]}"];`,
    ),
    ...boxes.flatMap(({ id, needs }) => needs.map((need) => `  "${boxes[need].id}" -> "${id}";`)),
    "}",
  ].join("\n");
}
