/** Typesetting with the Typst compiler, from files held in memory. */
import { readFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import type * as Typst from "@myriaddreamin/typst-ts-node-compiler";
import { InputError } from "../common/errors.ts";

export interface TypstDocument {
  /** The text of the main file. It finds `format`, "pdf" or "html", in `sys.inputs`. */
  readonly source: string;
  /** All that it can read, by path from the main file's folder. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Paths of font files, besides those inside Typst. */
  readonly fonts?: readonly string[];
  /** Names a line of one of `files`, counted from 1, in a message. Default: `path:line`. */
  readonly locate?: (path: string, line: number) => string;
  /** Hears Typst's warnings. */
  readonly warn?: (message: string) => void;
}

/** The same document gives the same bytes. A fault in it is an InputError with file and line. */
export async function typesetPdf(document: TypstDocument): Promise<Uint8Array> {
  const compiler = await openCompiler(document);
  const compiled = compiler.compile({ mainFilePath: MAIN, inputs: { format: "pdf" } });
  // A document that leaves its date to Typst would otherwise carry the time of the build.
  return compiler.pdf(checked(compiler, compiled, document), { creationTimestamp: 0 });
}

/** As `typesetPdf`, giving a whole HTML page. */
export async function typesetHtml(document: TypstDocument): Promise<string> {
  const compiler = await openCompiler(document);
  const compiled = compiler.tryHtml({ mainFilePath: MAIN, inputs: { format: "html" } });
  return checked(compiler, compiled, document).html();
}

// No such folder exists, so Typst finds no file but those it is given.
const ROOT = /* @__PURE__ */ resolve("/bagging-pipeline-typst-root");
const MAIN = /* @__PURE__ */ join(ROOT, "main.typ");

async function openCompiler({ source, files, fonts }: TypstDocument): Promise<Typst.NodeCompiler> {
  const { NodeCompiler } = await import("@myriaddreamin/typst-ts-node-compiler");
  const fontBlobs = (fonts ?? []).map((path) => readFileSync(path));
  const compiler = NodeCompiler.create({ workspace: ROOT, fontArgs: [{ fontBlobs }] });
  // Typst's memo is global, and would grow with every rebuild under `watch`.
  compiler.evictCache(10);
  for (const [path, content] of Object.entries(files ?? {})) {
    compiler.mapShadow(join(ROOT, path), Buffer.from(content));
  }
  compiler.mapShadow(MAIN, Buffer.from(source));
  return compiler;
}

interface Compiled<T> {
  readonly result: T | null;
  takeWarnings(): Typst.NodeError | null;
  takeError(): Typst.NodeError | null;
}

interface Diagnostic {
  message: string;
  path: string;
  range: { start: { line: number } } | null;
}

function checked<T>(
  compiler: Typst.NodeCompiler,
  compiled: Compiled<T>,
  { locate = (path, line) => `${path}:${line}`, warn }: TypstDocument,
): T {
  const describe = (problem: Typst.NodeError | null): string[] => {
    const found = problem ? (compiler.fetchDiagnostics(problem) as Diagnostic[]) : [];
    const lines = found
      .filter(({ message }) => !message.startsWith("html export is under active development"))
      .map(({ message, path, range }) => {
        if (!range || resolve(path) === MAIN) return `Typst: ${message}`;
        const place = locate(relative(ROOT, path).replaceAll(sep, "/"), range.start.line + 1);
        return `${place}: ${message}`;
      });
    return [...new Set(lines)].map((line) => line.replaceAll(ROOT + sep, ""));
  };
  const warnings = describe(compiled.takeWarnings());
  const errors = describe(compiled.takeError());
  const { result } = compiled;
  if (!result) throw new InputError(errors.join("\n"));
  for (const warning of warnings) warn?.(warning);
  return result;
}
