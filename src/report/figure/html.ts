/** A figure as part of a web page. It is made from the figure's files alone, without Vega. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError } from "../../common/errors.ts";
import { escapeHtml } from "../escape.ts";
import { dataAsCsv } from "./data.ts";

export interface FigureOnPage {
  /** The task's id without `figures/`. */
  readonly name: string;
  /** The task's files, by path below the output folder. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** The settings behind it, such as `{ "general.nRepeat": 100 }`. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/**
 * The drawing, with links to its data and a list of its settings. The page also needs
 * `figureAssets`. A figure with no `.vl.json` beside its SVG has no data to offer.
 */
export function figureHtml({ name, files, settings }: FigureOnPage): string {
  const read = (ending: string): string | undefined => {
    const bytes = files[`figures/${name}.${ending}`] as Uint8Array | undefined;
    return bytes && new TextDecoder().decode(bytes);
  };
  const [svg, spec] = [read("svg"), read("vl.json")];
  if (svg === undefined) {
    throw new InputError(`The task figures/${name} does not write figures/${name}.svg.`);
  }
  const links = dataLinks(name, spec === undefined ? [] : dataAsCsv(JSON.parse(spec) as object));
  return [
    `<div class="chart">`,
    `<div class="chart-drawing">${withOwnIds(svg.slice(svg.indexOf("<svg")), name)}</div>`,
    `<div class="chart-sources">${links}${settingsList(settings)}</div>`,
    `</div>`,
  ].join("\n");
}

/** What a page with figures needs once: a style sheet, with the fonts inside, and a script. */
export function figureAssets(): { css: string; script: string } {
  // Only the Latin letters, a twentieth of the size: the reader's own fonts give the rest.
  const fonts = [
    fontFace(
      "font-weight: 400",
      createRequire(import.meta.url).resolve(
        "@fontsource/arimo/files/arimo-latin-400-normal.woff2",
      ),
    ),
    fontFace(
      "font-weight: 700",
      createRequire(import.meta.url).resolve(
        "@fontsource/arimo/files/arimo-latin-700-normal.woff2",
      ),
    ),
    fontFace(
      "font-style: italic",
      createRequire(import.meta.url).resolve(
        "@fontsource/arimo/files/arimo-latin-400-italic.woff2",
      ),
    ),
  ];
  const css = fonts.join("") + readFileSync(new URL("./page/chart.css", import.meta.url), "utf8");
  const script = readFileSync(new URL("./page/hover.js", import.meta.url), "utf8");
  return { css: css.replaceAll("\r\n", "\n"), script: script.replaceAll("\r\n", "\n") };
}

function fontFace(descriptor: string, path: string): string {
  const url = `data:font/woff2;base64,${readFileSync(path).toString("base64")}`;
  return `@font-face { font-family: Arimo; ${descriptor}; src: url(${url}); }\n`;
}

/** Every SVG numbers its clip paths and gradients from the start, but a page has one set of ids. */
function withOwnIds(svg: string, name: string): string {
  const prefix = `chart-${name.replace(/[^a-z\d-]/gi, (letter) => `_${letter.charCodeAt(0)}_`)}-`;
  return svg.replace(/<[^>]+>/g, (tag) => tag.replace(/\sid="|="url\(#|href="#/g, `$&${prefix}`));
}

function dataLinks(name: string, tables: readonly string[]): string {
  const links = tables.map((csv, i) => {
    const number = tables.length > 1 ? ` ${i + 1}` : "";
    const file = escapeHtml(`${name}${number.replace(" ", "-")}.csv`.replaceAll("/", "-"));
    // Without a byte-order mark, Excel reads UTF-8 as the local code page.
    const bytes = Buffer.from(/\P{ASCII}/u.test(csv) ? `\uFEFF${csv}` : csv);
    const url = `data:text/csv;charset=utf-8;base64,${bytes.toString("base64")}`;
    return `<a download="${file}" href="${url}">Data${number} (CSV)</a>`;
  });
  return links.join("");
}

function settingsList(settings: FigureOnPage["settings"]): string {
  const isLook = (key: string): number => Number(key.startsWith("plotting."));
  const entries = Object.keys(settings)
    .filter((key) => settings[key] !== undefined)
    .sort()
    .sort((a, b) => isLook(a) - isLook(b))
    .map(
      (key) => `<dt>${escapeHtml(key)}</dt><dd>${escapeHtml(JSON.stringify(settings[key]))}</dd>`,
    );
  if (entries.length === 0) return "";
  return `<details><summary>Settings</summary><dl>${entries.join("")}</dl></details>`;
}
