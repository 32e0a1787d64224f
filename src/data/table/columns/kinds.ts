import { parseDate } from "./date-spelling.ts";
import { isUsualMissing } from "./missing.ts";
import { parseNumber } from "./number-spelling.ts";

/** What a cell looks like by itself, for finding the layout. A value is a number or a date. */
export function kindOf(text: string): "empty" | "missing" | "value" | "word" {
  if (text === "") return "empty";
  if (isUsualMissing(text)) return "missing";
  const isValue = parseNumber(text, ".") ?? parseNumber(text, ",") ?? parseDate(text);
  return isValue ? "value" : "word";
}
