/** Splits a bundle into its top-level declarations and statements, each with its source file. */
import { join, resolve } from "node:path";
import { parse, type AnyNode, type Comment, type Identifier } from "acorn";
import { analyze, type Variable } from "eslint-scope";
import { isWithin } from "../disk.ts";
import type { ReadableBundle } from "./bundle.ts";
import { ownPackageFolder } from "./sources.ts";

/** A top-level name. The bundler has made them all distinct. */
export type Binding = string;

export interface Unit {
  /** From the project's folder. */
  readonly file: string;
  readonly node: AnyNode;
  /** None for a statement that is there for its effect. */
  readonly declares: readonly Binding[];
  /** The engine's and the bundler's own code is known by name, and never looked into. */
  readonly isOpaque: boolean;
  /** The specifier, if the node is one name of an import. */
  readonly importedFrom?: AnyNode;
}

export interface Program extends Pick<ReadableBundle, "imports" | "specifiers"> {
  readonly root: string;
  readonly units: readonly Unit[];
  readonly unitOf: ReadonlyMap<Binding, Unit>;
  readonly exports: ReadonlyMap<string, Binding>;
  /** The variable that an identifier names; none for a global or a property. */
  readonly variableOf: ReadonlyMap<object, Variable>;
}

export function parseProgram(root: string, bundle: ReadableBundle): Program {
  const comments: Comment[] = [];
  const tree = parse(bundle.text, {
    ecmaVersion: "latest",
    sourceType: "module",
    ranges: true,
    onComment: comments,
  });
  const scopes = analyze(tree as never, {
    ecmaVersion: 2022,
    sourceType: "module",
    ignoreEval: true,
  });
  const variableOf = new Map<object, Variable>();
  for (const variable of scopes.scopes.flatMap((scope) => scope.variables)) {
    for (const identifier of variable.identifiers) variableOf.set(identifier, variable);
    for (const { identifier } of variable.references) variableOf.set(identifier, variable);
  }
  const declared = (node: AnyNode): Binding[] =>
    scopes
      .getDeclaredVariables(node as never)
      .filter(isTopLevel)
      .map(({ name }) => name);

  // esbuild heads the code of each file with a comment that names it.
  const headings = comments.filter(
    ({ value, start }) =>
      bundle.imports.has(value.slice(1)) && (start === 0 || bundle.text[start - 1] === "\n"),
  );
  const units: Unit[] = [];
  const exports = new Map<string, Binding>();
  let [file, isOpaque, next] = ["", true, 0];
  for (const node of tree.body) {
    for (; next < headings.length && headings[next].start < node.start; next++) {
      file = headings[next].value.slice(1);
      isOpaque = isEngineFile(resolve(root, file));
    }
    if (node.type === "ExportNamedDeclaration") {
      for (const { exported, local } of node.specifiers) {
        exports.set((exported as Identifier).name, (local as Identifier).name);
      }
    } else if (node.type === "ImportDeclaration" && node.specifiers.length > 0) {
      for (const name of node.specifiers) {
        units.push({
          file,
          isOpaque,
          node: name,
          declares: [name.local.name],
          importedFrom: node.source,
        });
      }
    } else {
      for (const part of node.type === "VariableDeclaration" ? node.declarations : [node]) {
        units.push({ file, isOpaque, node: part, declares: declared(part) });
      }
    }
  }
  const unitOf = new Map(
    units.flatMap((unit) => unit.declares.map((name) => [name, unit] as const)),
  );
  return {
    root,
    units,
    unitOf,
    exports,
    variableOf,
    imports: bundle.imports,
    specifiers: bundle.specifiers,
  };
}

export function isTopLevel(variable: Variable): boolean {
  return variable.scope.type === "module";
}

/** A name without the number that the bundler adds when another file has the same one. */
export function stem(name: string): string {
  return name.replace(/\d+$/, "");
}

function isEngineFile(path: string): boolean {
  return ["src", "dist"].some((folder) =>
    isWithin(join(ownPackageFolder(), folder, "engine"), path),
  );
}
