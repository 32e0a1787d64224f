/** Recognises the calls that declare tasks. */
import type { AnyNode, CallExpression, Literal, ObjectExpression, ObjectPattern } from "acorn";
import { nameOf } from "./outside.ts";
import { isTopLevel, stem, type Program, type Unit } from "./program.ts";

const TASK_MAKERS = new Set(["task", "fileTask", "shellTask"]);
const MOST_WRAPPERS = 5;

/** The name of the engine's function that is called, such as `task`. */
export function engineFunctionOf(call: CallExpression, program: Program): string | undefined {
  const unit = calledUnit(call, program);
  return unit?.isOpaque ? stem(unit.declares[0]) : undefined;
}

export function callsTaskMaker(call: CallExpression, program: Program): boolean {
  return TASK_MAKERS.has(engineFunctionOf(call, program) ?? "");
}

/**
 * Whether the `description` in a call's first argument can only end up as that of a task. It does
 * in the engine's functions, and in `function wrap({ a, ...rest }) { return task({ ...rest }); }`.
 */
export function onlyDescribes(call: CallExpression, program: Program, depth = 0): boolean {
  if (callsTaskMaker(call, program)) return true;
  const node = calledUnit(call, program)?.node;
  const pattern = node?.type === "FunctionDeclaration" ? node.params[0] : undefined;
  if (!node || pattern?.type !== "ObjectPattern" || depth === MOST_WRAPPERS) return false;
  const rest = pattern.properties.find((property) => property.type === "RestElement");
  const named = pattern.properties.filter((property) => property !== rest).map(keyOf);
  if (!rest || named.includes(undefined) || named.includes("description")) return false;

  const harmless = new Set<object>([rest.argument]);
  for (const inner of descendantsOf(node)) {
    if (nameOf(inner) === "arguments") return false;
    if (inner.type === "MemberExpression" && !inner.computed && nameOf(inner) !== "description")
      harmless.add(inner.object);
    if (inner.type !== "CallExpression" || inner.arguments[0]?.type !== "ObjectExpression")
      continue;
    if (!onlyDescribes(inner, program, depth + 1)) continue;
    for (const property of inner.arguments[0].properties) {
      if (property.type === "SpreadElement") harmless.add(property.argument);
    }
  }
  return (
    program.variableOf
      .get(rest.argument)
      ?.references.every(({ identifier }) => harmless.has(identifier)) ?? false
  );
}

/** The key of a property, however it is quoted; undefined for a computed one or a spread. */
export function keyOf(
  property: (ObjectExpression | ObjectPattern)["properties"][number],
): string | undefined {
  if (property.type !== "Property" || property.computed) return undefined;
  return nameOf(property.key) ?? String((property.key as Literal).value);
}

function calledUnit({ callee }: CallExpression, program: Program): Unit | undefined {
  const variable = program.variableOf.get(callee);
  return variable && isTopLevel(variable) ? program.unitOf.get(variable.name) : undefined;
}

function descendantsOf(node: AnyNode): AnyNode[] {
  const nodes = [node];
  for (const parent of nodes) {
    for (const child of Object.values(parent).flat() as (AnyNode | null | undefined)[])
      if (child?.type) nodes.push(child);
  }
  return nodes;
}
