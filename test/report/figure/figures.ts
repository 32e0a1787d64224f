/** What the tests of figures share. */
import type { FigureSpec } from "../../../src/report/figure/index.ts";
import { renderFigure } from "../../../src/report/figure/render.ts";
import { plotting, type Theme } from "../../../src/report/figure/theme.ts";

/** The default theme, with small PNGs to save time. */
export const theme = plotting.schema.parse({ pngDpi: 72 }) as Theme;

export const AWKWARD_NAMES = [
  `<script>alert("x")</script>`,
  "a.b[0]",
  `it's "quoted" \\`,
  "=SUM(A1:A9)",
  "constructor",
  "__proto__",
  "null",
  "url(#clip1) &amp; $& ]]>",
  "Площадь μ²",
];

export async function render(spec: FigureSpec, name = "test") {
  const warnings: string[] = [];
  const made = await renderFigure(spec, theme, (message) => warnings.push(message));
  const svg = made.svg as string;
  const files = Object.fromEntries(
    Object.entries(made).map(([format, content]) => [
      `figures/${name}.${format}`,
      Buffer.from(content),
    ]),
  );
  const texts = [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, inner]) =>
    inner
      .replace(/<[^>]*>/g, "")
      .replaceAll("&lt;", "<")
      .replaceAll("&gt;", ">")
      .replaceAll("&amp;", "&"),
  );
  const sets = JSON.parse(/<metadata[^>]*>(.*)<\/metadata>/.exec(svg)![1]);
  const hover: { box: number[]; values: Record<string, string | null> }[] = sets.flatMap(
    ({ labels, targets }: any) =>
      targets.map((target: any[]) => ({
        box: target.slice(0, 4),
        values: Object.fromEntries(
          labels.map((label: string, i: number) => [label, target[4 + i]]),
        ),
      })),
  );
  return {
    ...made,
    svg,
    spec: JSON.parse(made["vl.json"] as string),
    files,
    texts,
    hover,
    warnings,
  };
}
