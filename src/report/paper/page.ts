/**
 * Completes the page that Typst exports. Patterns are enough here: Typst escapes every `<` in the
 * text, so only its own tags can match.
 */
import { escapeHtml } from "../escape.ts";
import { figureAssets, figureHtml } from "../figure/html.ts";
import { layOutTable } from "../table/content.ts";
import { htmlTable } from "../table/render.ts";
import { nameOf, tablesOf, type Report } from "./report.ts";

export function completePage(exported: string, report: Report): string {
  const { css, script } = figureAssets();
  const styles = [`<style>${css}</style>`];
  const language = /<main[^>]* (lang="[^"]*")/.exec(exported)?.[1];
  const page = shareGlyphs(exported)
    .replace(/<style>[^]*?<\/style>/g, (style) => (styles.push(style), ""))
    .replace("<html>", language ? `<html ${language}>` : "$&")
    // An icon of its own keeps the browser from asking a server for one.
    .replace("</head>", () => `<link rel="icon" href="data:,">\n${styles.join("\n")}\n</head>`)
    .replace("</body>", () => `<script>${script}</script>\n</body>`);
  return fillSlots(page, report);
}

/** Each formula is an SVG with its own copy of its glyphs. One copy makes the page far smaller. */
function shareGlyphs(page: string): string {
  const glyphs = new Set<string>();
  const bare = page.replace(/<defs id="glyph">(.*?)<\/defs>/gs, (_, symbols: string) => {
    for (const [symbol] of symbols.matchAll(/<symbol .*?<\/symbol>/gs)) glyphs.add(symbol);
    return "";
  });
  const shared = `<svg width="0" height="0" style="position: absolute" aria-hidden="true"><defs>${[...glyphs].join("")}</defs></svg>`;
  return bare.replace("</body>", () => `${shared}\n</body>`);
}

/** Puts each figure and table where the `figure` and `table` helpers left room for it. */
function fillSlots(page: string, report: Report): string {
  const slots = new Map<string, () => string>();
  for (const { id, product: files, settings } of report.figures) {
    const name = nameOf(id);
    slots.set(`figure ${escapeHtml(name)}`, () => figureHtml({ name, files, settings }));
  }
  for (const [name, content] of Object.entries(tablesOf(report))) {
    slots.set(`table ${escapeHtml(name)}`, () => htmlTable(layOutTable(content)));
  }
  return page.replace(
    /<div data-(figure|table)-slot="([^"]*)">.*?<\/div>/gs,
    (slot, kind: string, name: string) => slots.get(`${kind} ${name}`)?.() ?? slot,
  );
}
