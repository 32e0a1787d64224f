/** One table in each language. All have the same three rules: above, under the titles, and below. */
import { escapeHtml, escapeMarkdown, escapeTex, escapeTypst } from "../escape.ts";
import type { TableLayout } from "./content.ts";

/** A GitHub table, padded so that it also reads well as plain text. */
export function markdownTable({ columns, rows, note }: TableLayout): string {
  const titles = columns.map(({ title, group }) => (group ? `${group}: ${title}` : title));
  const lines = [titles, ...rows.map(({ cells }) => cells)].map((line) => line.map(escapeMarkdown));
  const widths = columns.map((_, k) => lines.reduce((w, line) => Math.max(w, line[k].length), 3));
  const padded = lines.map((line) =>
    line.map((cell, k) => (columns[k].numeric ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))),
  );
  const rule = columns.map(({ numeric }, k) => "-".repeat(widths[k] - 1) + (numeric ? ":" : "-"));
  const table = padded.toSpliced(1, 0, rule).map((line) => `| ${line.join(" | ")} |`);
  return [...table, ...(note ? ["", escapeMarkdown(note)] : [])].join("\n");
}

/** A `tabular` for the booktabs package, without the float and caption that go around it. */
export function texTable({ columns, groups, rows, note }: TableLayout): string {
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const spans = groups.map(({ title, span }) => `\\multicolumn{${span}}{c}{${escapeTex(title)}}`);
  const rules = groups
    .filter(({ title }) => title)
    .map(({ start, span }) => `\\cmidrule(lr){${start + 1}-${start + span}}`);
  return [
    `\\begin{tabular}{${columns.map(({ numeric }) => (numeric ? "r" : "l")).join("")}}`,
    "\\toprule",
    ...(groups.length > 0 ? [line(spans), rules.join(" ")] : []),
    line(columns.map(({ title }) => escapeTex(title))),
    "\\midrule",
    ...rows.map(
      ({ cells, apart }) => (apart ? "\\addlinespace " : "") + line(cells.map(escapeTex)),
    ),
    "\\bottomrule",
    "\\end{tabular}",
    ...(note ? [`\\par\\smallskip{\\footnotesize ${escapeTex(note)}\\par}`] : []),
  ].join("\n");
}

/** With the classes `table`, `group`, `number`, `apart` and `note` for a style sheet. */
export function htmlTable({ columns, groups, rows, note }: TableLayout): string {
  const cell = (tag: string, text: string, k: number): string =>
    `<${tag}${columns[k].numeric ? ' class="number"' : ""}>${escapeHtml(text)}</${tag}>`;
  const spans = groups.map(({ title, span }) =>
    title
      ? `<th class="group" colspan="${span}">${escapeHtml(title)}</th>`
      : `<td colspan="${span}"></td>`,
  );
  return [
    // A table that is too wide scrolls inside this element, by keyboard too.
    '<div class="table" tabindex="0"><table><thead>',
    ...(groups.length > 0 ? [`<tr>${spans.join("")}</tr>`] : []),
    `<tr>${columns.map(({ title }, k) => cell("th", title, k)).join("")}</tr>`,
    "</thead><tbody>",
    ...rows.map(({ cells, apart }) => {
      const line = cells.map((text, k) => cell("td", text, k)).join("");
      return `<tr${apart ? ' class="apart"' : ""}>${line}</tr>`;
    }),
    "</tbody></table></div>",
    ...(note ? [`<p class="note">${escapeHtml(note)}</p>`] : []),
  ].join("\n");
}

/** An expression of Typst code. */
export function typstTable({ columns, groups, rows, note }: TableLayout): string {
  // A very long word gets places to break, or it would run over the next cell.
  const text = (cell: string): string =>
    `[${escapeTypst(cell.replace(/\S{36,}/gu, (word) => word.replace(/.{12}/gu, "$&\u200b")))}]`;
  const line = (cells: readonly string[]): string =>
    cells.map((cell) => `${text(cell)},`).join(" ");
  // Placed, so that its length does not widen the columns.
  const rule = "place(bottom, dy: 0.5em, line(length: 100%, stroke: 0.3pt))";
  const spans = groups.map(({ title, span }) => {
    const content = title ? `${text(title)} + ${rule}` : "[]";
    return `table.cell(colspan: ${span}, align: center, ${content}),`;
  });
  const nTitleRows = groups.length > 0 ? 2 : 1;
  // Rows with room above them: those of the titles, and the first of each run.
  const roomy = [
    0,
    1,
    nTitleRows,
    ...rows.flatMap(({ apart }, i) => (apart ? nTitleRows + i : [])),
  ];
  const beforeRule = [0, nTitleRows - 1, nTitleRows + rows.length - 1];
  const room = (ys: number[], most: string): string =>
    `if y in (${ys.join(", ")}) { ${most} } else { 0.32em }`;
  return [
    `{ table(columns: ${columns.length}, stroke: none,`,
    `inset: (_, y) => (x: 0.6em, top: ${room(roomy, "0.65em")}, bottom: ${room(beforeRule, "0.55em")}),`,
    `align: (${columns.map(({ numeric }) => (numeric ? "right," : "left,")).join(" ")}),`,
    "table.header(table.hline(stroke: 0.8pt),",
    ...spans,
    line(columns.map(({ title }) => title)),
    "table.hline(stroke: 0.4pt)),",
    ...rows.map(({ cells }) => line(cells)),
    "table.hline(stroke: 0.8pt))",
    ...(note ? [`block(above: 0.8em, align(left, text(size: 0.9em)${text(note)}))`] : []),
    "}",
  ].join("\n");
}
