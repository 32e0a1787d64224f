import type { AnyNode } from "acorn";
import { nameOf } from "./outside.ts";

const CHANGES_ITS_OBJECT =
  /^(add|clear|copyWithin|delete|fill|pop|push|reverse|set|shift|sort|splice|unshift)$/;
const CHANGES_ITS_ARGUMENT = /^(assign|defineProperty|defineProperties)$/;

/** The identifier whose value, or something inside it, a node changes: `a` in `a.b.push(1)`. */
export function changedBy(node: AnyNode): AnyNode | undefined {
  let target = targetOf(node);
  while (target?.type === "MemberExpression") target = target.object;
  return target;
}

function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "UnaryExpression" && node.operator === "delete") return node.argument;
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = nameOf(node.callee) ?? "";
  if (CHANGES_ITS_OBJECT.test(method)) return node.callee.object;
  return CHANGES_ITS_ARGUMENT.test(method) ? node.arguments[0] : undefined;
}
