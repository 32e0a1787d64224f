/**
 * Reduces a declaration to what it means. Comments, layout, types, the names of variables, paths
 * on this machine and tasks' descriptions all drop out.
 */
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { AnyNode, Literal } from "acorn";
import { shortHash } from "../hash.ts";
import { remembered } from "../records.ts";
import type { PackageUse } from "./bundle.ts";
import { assetOf, isCreateRequire, nameOf, requiredBy } from "./outside.ts";
import { isTopLevel, stem, type Binding, type Program, type Unit } from "./program.ts";
import { callsTaskMaker, engineFunctionOf, keyOf, onlyDescribes } from "./task-calls.ts";
import { changedBy } from "./writes.ts";

export interface Meaning {
  readonly hash: string;
  /** The top-level names that it mentions, in order. The hash knows them by that order alone. */
  readonly uses: readonly Binding[];
  readonly changes: ReadonlySet<Binding>;
  readonly packages: readonly PackageUse[];
  readonly assets: readonly string[];
  /** It passes on its module's URL, through which a thread can call any of the module's exports. */
  readonly exposesModule: boolean;
}

const LAYOUT = new Set(["start", "end", "range", "raw", "shorthand"]);

/** With `partsOnly`, the `run` of the task that the unit declares is left out: parts do not need it. */
export function meaningOf(unit: Unit, program: Program, partsOnly = false): Meaning {
  const path = resolve(program.root, unit.file);
  const url = pathToFileURL(path).href;
  const tokens: string[] = [];
  const locals = new Map<object, number>();
  const uses = new Map<Binding, number>();
  const changes = new Set<Binding>();
  const packages: PackageUse[] = [];
  const assets: string[] = [];
  const explained = new Set<AnyNode>();
  let exposesModule = false;

  const mention = (name: Binding): string => `use ${remembered(uses, name, () => uses.size)}`;

  function identifierToken(node: AnyNode & { name: string }): string {
    const variable = program.variableOf.get(node);
    if (!variable) return `name ${node.name}`;
    if (isTopLevel(variable)) return mention(variable.name);
    if (variable.defs.length === 0) return `name ${node.name}`;
    return `local ${remembered(locals, variable, () => locals.size)}`;
  }

  function literalToken(node: Literal): string {
    const { value } = node;
    if (typeof value !== "string") return `${typeof value} ${String(value)}`;
    if (value === url || value === path || value === dirname(path)) {
      exposesModule ||= !explained.has(node);
      return value === url ? "own url" : value === path ? "own path" : "own folder";
    }
    const imported = program.specifiers.get(value);
    if (imported === undefined) return JSON.stringify(value);
    if (typeof imported === "string") return mention(program.exports.get(imported)!);
    packages.push(imported);
    return `package ${imported.specifier}`;
  }

  function noteOutside(node: AnyNode): void {
    const changed = program.variableOf.get(changedBy(node) ?? node);
    if (node.type !== "Identifier" && changed && isTopLevel(changed)) changes.add(changed.name);
    if (node.type !== "CallExpression" && node.type !== "NewExpression") return;
    const reached = assetOf(node, path) ?? requiredBy(node, path, program);
    if (typeof reached === "string") assets.push(reached);
    else if (reached) packages.push(reached);
    if (reached || isCreateRequire(node)) node.arguments.forEach((given) => explained.add(given));
  }

  /** The node without what does not count. */
  function trimmed(node: AnyNode): object {
    if (node.type === "Property" && !node.computed) return { ...node, key: keyOf(node) };
    if (node.type !== "CallExpression") return node;

    // A task depends on the values of its settings, not on how they are checked.
    if (engineFunctionOf(node, program) === "defineSettings") return { ...node, arguments: [] };
    const [definition, ...others] = node.arguments;
    if (definition?.type !== "ObjectExpression") return node;
    const properties = definition.properties.filter((property) => {
      const key = keyOf(property);
      if (key === "description") return !onlyDescribes(node, program);
      return !(key === "run" && partsOnly && callsTaskMaker(node, program));
    });
    return { ...node, arguments: [{ ...definition, properties }, ...others] };
  }

  function visit(value: unknown): void {
    if (Array.isArray(value)) {
      tokens.push(`list ${value.length}`);
      return value.forEach(visit);
    }
    const node = value as AnyNode | null | undefined;
    if (!node?.type) return void tokens.push(JSON.stringify(value));
    if (node.type === "Identifier") return void tokens.push(identifierToken(node));
    if (node.type === "Literal") return void tokens.push(literalToken(node));
    noteOutside(node);
    const fields = trimmed(node) as Record<string, unknown>;
    for (const key of Object.keys(fields).sort()) if (!LAYOUT.has(key)) visit(fields[key]);
  }

  const { node } = unit;
  if (unit.importedFrom) {
    tokens.push(node.type === "ImportSpecifier" ? `import ${nameOf(node.imported)}` : node.type);
    visit(unit.importedFrom);
  } else {
    // A function or a class can be asked for its name.
    if (isCallable(node)) tokens.push(stem(unit.declares[0]));
    visit(node);
  }
  return {
    hash: shortHash(tokens.join("\n")),
    uses: [...uses.keys()],
    changes,
    packages,
    assets,
    exposesModule,
  };
}

/** Whether a declaration is of a function or a class. */
export function isCallable(node: AnyNode): boolean {
  const value = node.type === "VariableDeclarator" ? node.init : node;
  return /Function|Class/.test(value?.type ?? "");
}
