/** Recognises the ways in which code reaches files and packages without importing them. */
import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { AnyNode } from "acorn";
import { isWithin } from "../disk.ts";
import type { PackageUse } from "./bundle.ts";
import { stem, type Program } from "./program.ts";

/** The file or folder of `new URL("./x", import.meta.url)` in the module at `path`. */
export function assetOf(node: AnyNode, path: string): string | undefined {
  if (node.type !== "NewExpression" || nameOf(node.callee) !== "URL") return undefined;
  const [target, base] = node.arguments;
  if (textOf(base) !== pathToFileURL(path).href) return undefined;
  // Where the name is computed, as in `./scripts/${name}`, the whole folder counts.
  const start = target.type === "TemplateLiteral" ? target.quasis[0].value.cooked : undefined;
  const url = new URL(textOf(target) ?? start?.replace(/[^/]*$/, "") ?? ".", pathToFileURL(path));
  if (url.protocol !== "file:") return undefined;
  const asset = resolve(fileURLToPath(url));
  // A folder around the module is a landmark, not an input: it may well hold the outputs.
  return isWithin(asset, dirname(path)) ? undefined : asset;
}

/** What `createRequire(import.meta.url)("x")` or its `.resolve("x")` loads: a package or a file. */
export function requiredBy(
  node: AnyNode,
  path: string,
  program: Program,
): PackageUse | string | undefined {
  if (node.type !== "CallExpression") return undefined;
  const specifier = textOf(node.arguments[0]);
  if (specifier === undefined || isBuiltin(specifier)) return undefined;
  const { callee } = node;
  const loader =
    callee.type === "MemberExpression" && nameOf(callee) === "resolve" ? callee.object : callee;
  const declaration = program.variableOf.get(loader)?.defs[0]?.node as AnyNode | undefined;
  const made = declaration?.type === "VariableDeclarator" ? declaration.init : loader;
  if (!made || !isCreateRequire(made)) return undefined;
  return specifier.startsWith(".")
    ? resolve(dirname(path), specifier)
    : { specifier, from: dirname(path) };
}

export function isCreateRequire(node: AnyNode): boolean {
  return node.type === "CallExpression" && stem(nameOf(node.callee) ?? "") === "createRequire";
}

/** The name of a variable, or of the property in `a.b`. */
export function nameOf(node: AnyNode): string | undefined {
  if (node.type === "MemberExpression" && !node.computed) return nameOf(node.property);
  return node.type === "Identifier" ? node.name : undefined;
}

function textOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isPlainTemplate = node?.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlainTemplate ? (node.quasis[0].value.cooked ?? undefined) : undefined;
}
