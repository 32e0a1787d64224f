import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { InputError } from "./errors.ts";
import { decodeText, lineOfOffset } from "./text.ts";

const STRING = String.raw`"(?:[^"\\\r\n]|\\.)*"`;
const STRING_OR_COMMENT = new RegExp(String.raw`(${STRING})|//[^\r\n]*|/\*[^]*?\*/`, "g");
const STRING_OR_TRAILING_COMMA = new RegExp(String.raw`(${STRING}|[[{]\s*,)|,(?=\s*[\]}])`, "g");
const STRINGS = new RegExp(STRING, "g");
const MOST_DEPTH = 100;

/**
 * The value of a JSON file in any encoding, which may have comments and trailing commas.
 * A syntax error or a repeated key is an InputError with its line. `__proto__` is a key like any other.
 */
export function parseJsonc(bytes: Uint8Array, place: string): unknown {
  const text = decodeText(bytes, place);
  // Every build reads its settings, so the full parser is loaded only to explain a fault.
  const json = text.replace(STRING_OR_COMMENT, "$1 ").replace(STRING_OR_TRAILING_COMMA, "$1");
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw explain(text, place);
  }
  // Outside strings, a colon follows each key. A repeated key leaves the value a key short.
  const written = json.replace(STRINGS, "").split(":").length - 1;
  if (countKeys(value, place, 0) !== written) throw explain(text, place);
  return value;
}

function countKeys(value: unknown, place: string, depth: number): number {
  if (typeof value !== "object" || value === null) return 0;
  if (depth === MOST_DEPTH) {
    throw new InputError(`${place}: lists and objects are nested more than ${MOST_DEPTH} deep.`);
  }
  const children: unknown[] = Object.values(value);
  let count = Array.isArray(value) ? 0 : children.length;
  for (const child of children) count += countKeys(child, place, depth + 1);
  return count;
}

/** The first fault in text that is known to have one. */
function explain(text: string, place: string): InputError {
  if (text.replace(STRING_OR_COMMENT, "$1").trim() === "") {
    return new InputError(`${place}: the file is empty. Write {} for no settings.`);
  }
  const jsonc = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;
  let first: InputError | undefined;
  const report = (offset: number, cause: string): void => {
    const column =
      offset - Math.max(...["\n", "\r"].map((end) => text.lastIndexOf(end, offset - 1)));
    first ??= new InputError(
      `${place}, line ${lineOfOffset(text, offset)}, column ${column}: ${cause}.`,
    );
  };
  const open: Map<string, number>[] = [];
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: () => void open.push(new Map()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty: (key, offset) => {
      const keys = open[open.length - 1];
      const earlier = keys.get(key);
      if (earlier === undefined) return void keys.set(key, offset);
      const line = lineOfOffset(text, earlier);
      report(offset, `the key ${JSON.stringify(key)} is already set on line ${line}; keep one`);
    },
    onError: (code, offset, length) => {
      report(offset, causeOf(jsonc.printParseErrorCode(code), text.slice(offset, offset + length)));
    },
  };
  try {
    jsonc.visit(text, visitor, { allowTrailingComma: true });
  } catch (error) {
    // The parser recurses, and runs out of stack in thousands of unclosed brackets.
    if (!(error instanceof RangeError)) throw error;
  }
  return first ?? new InputError(`${place}: this is not valid JSON.`);
}

function causeOf(code: string, token: string): string {
  const found = token === "" ? "the end of the file" : token.slice(0, 40);
  const causes: Record<string, string> = {
    InvalidSymbol: causeOfSymbol(found),
    InvalidNumberFormat: `${found} is not a number`,
    UnexpectedEndOfNumber: `the number ${found} needs a digit at its end`,
    PropertyNameExpected: `expected a key in double quotes, but found ${found}`,
    ValueExpected: `expected a value, but found ${found}`,
    ColonExpected: `expected a colon after the key, but found ${found}`,
    CommaExpected: /^\d/.test(token)
      ? `a comma is missing before ${found}, or a number has a leading zero or a space in it`
      : `a comma is missing before ${found}`,
    CloseBraceExpected: `a closing } is missing before ${found}`,
    CloseBracketExpected: `a closing ] is missing before ${found}`,
    EndOfFileExpected: `found ${found} after the end of the value; check the brackets above`,
    UnexpectedEndOfComment: "this comment has no closing */",
    UnexpectedEndOfString: "this text has no closing quote on its line",
    InvalidCharacter: "this text holds a tab or another control character; write a tab as \\t",
  };
  return causes[code] ?? "this text has a lone backslash; write \\\\, or / in a path";
}

function causeOfSymbol(found: string): string {
  if (/^['‘’“”„]/.test(found)) return `${found} needs straight double quotes (")`;
  if (found.startsWith("#")) return "a comment starts with //, not #";
  if (/^(true|false|null)$/i.test(found)) return `write ${found} as ${found.toLowerCase()}`;
  if (/^[+-]?\.\d|^\+\d/.test(found)) return `write ${found} as ${Number.parseFloat(found)}`;
  if (/^[\s\p{C}]/u.test(found)) {
    const code = found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return `there is an invisible character (U+${code}) here; replace it with a plain space`;
  }
  return `${found} is not a JSON value; keys and text need double quotes`;
}
