/** A folder of templates and all that they may show. Nothing here knows of a task. */
import { InputError } from "../../common/errors.ts";
import { decodeText } from "../../common/text.ts";
import type { InputFile, OutputFiles, Upstream } from "../../engine/task.ts";
import type { TableContent } from "../table/content.ts";
import { openTable } from "../table/stored.ts";
import { fillTemplate, type TemplateData } from "../template/fill.ts";
import { filledPath, languageOf } from "../template/languages.ts";
import type { FilledTemplate } from "../template/output.ts";
import { isObject } from "../template/values.ts";

export interface Report {
  /** The templates, and files such as a bibliography that go with them. */
  readonly templates: readonly InputFile[];
  readonly results: readonly Pick<Upstream<unknown>, "id" | "product">[];
  readonly figures: readonly Upstream<OutputFiles>[];
  readonly tables: readonly Pick<Upstream<OutputFiles>, "id" | "product">[];
  /** By file, then key. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/** Every template filled, and every other file as it is, by path. */
export function fillReport(report: Report, warn: (message: string) => void): OutputFiles {
  const data = templateData(report);
  const files = report.templates.map((file) => {
    const filled = fillFile(file, data, warn);
    return [filledPath(file.path), filled ? Buffer.from(filled.text) : file.bytes] as const;
  });
  return Object.fromEntries(files);
}

/** `template:line` for a line of a filled file. Only a fault needs it, so it fills that file again. */
export function locateInTemplate(report: Report, path: string, line: number): string {
  const file = report.templates.find((template) => filledPath(template.path) === path);
  const filled = file && fillFile(file, templateData(report), () => {});
  return `${file?.path ?? path}:${filled?.lines[line - 1] ?? line}`;
}

/** The tables that `tableTask` wrote, by name. */
export function tablesOf({ tables }: Report): Record<string, TableContent> {
  const opened = tables.flatMap(({ id, product }) => {
    const content = Object.hasOwn(product, `${id}.json`) && openTable(product[`${id}.json`]);
    return content ? [[nameOf(id), content] as const] : [];
  });
  return Object.fromEntries(opened);
}

/** A figure's or a table's name: its task's id without the first part. */
export function nameOf(id: string): string {
  return id.slice(id.indexOf("/") + 1);
}

function fillFile(
  { path, bytes }: InputFile,
  data: TemplateData,
  warn: (message: string) => void,
): FilledTemplate | undefined {
  const language = languageOf(path);
  if (!language && filledPath(path) !== path) {
    throw new InputError(`${path}: a template must be a .typ, .tex, .md, .html or .txt file.`);
  }
  return language && fillTemplate({ path, source: decodeText(bytes, path), language }, data, warn);
}

function templateData(report: Report): TemplateData {
  const figures = report.figures.map(({ id, settings }) => [nameOf(id), { settings }] as const);
  return {
    results: nested(report.results),
    settings: report.settings,
    tables: tablesOf(report),
    figures: Object.fromEntries(figures),
  };
}

/** The result of `subagging/linear` goes to `subagging.linear`. */
function nested(results: Report["results"]): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  for (const { id, product } of results.toSorted((a, b) => (a.id < b.id ? -1 : 1))) {
    const names = id.split("/");
    let owner = root;
    for (const [depth, name] of names.entries()) {
      const there = Object.hasOwn(owner, name) ? owner[name] : undefined;
      const last = depth === names.length - 1;
      if (there !== undefined && (last || !isObject(there))) {
        const place = `results.${names.slice(0, depth + 1).join(".")}`;
        throw new InputError(`${id}: another task's result is at ${place}. Rename one of them.`);
      }
      // A copy, since `there` may be another task's result.
      owner = (owner[name] = last ? product : { ...there }) as Record<string, unknown>;
    }
  }
  return root;
}
