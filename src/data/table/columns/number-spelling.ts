import type { DecimalMark } from "../sources/grid.ts";

export interface SpelledNumber {
  readonly value: number;
  /** "%", a currency, a unit of measure, or "". */
  readonly unit: string;
  /** Whether its digits come in groups. */
  readonly grouped: boolean;
}

const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|kr\.?|zł|Kč`;
const PARTS = new RegExp(
  String.raw`^([-+]?)\s*(${CURRENCY})?\s*([-+]?)(\(?)([\d.,](?:[\d.,'’\s]*[\d.,])?)(?:e([-+]?\d+))?\s*(%|${CURRENCY})?(\)?)$`,
  "iu",
);
const MEASURE =
  /(?<=\d)\s*([kmcµμn]?[gm]|[mµμ][lLs]|m²|km²|km\/h|min|k?Wh?|°[CF]?|lbs?|ft|(?<= )[hslL])$/;
const ACCOUNTING_ZERO = new RegExp(String.raw`^(${CURRENCY})\s*-$|^-\s*(${CURRENCY})$`, "u");

/** Groups of three, or of two and then three as in India, all with the same separator. */
const DIGITS = {
  ".": /^(\d*|[1-9]\d{0,2}([,'’\s])(?:(?:\d{3}\2)*|(?:\d{2}\2)+)\d{3})(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.'’\s])(?:\d{3}\2)*\d{3})(?:,(\d*))?$/,
};

/** No number is this long, and the patterns need not be tried on prose. */
const MOST_CHARACTERS = 400;

/**
 * A number as people and spreadsheets write it, with this decimal mark: in groups, with any minus
 * sign or an accountant's brackets, with a currency or a common unit, or as a percentage (12% is 0.12).
 */
export function parseNumber(text: string, mark: DecimalMark): SpelledNumber | undefined {
  if (text.length > MOST_CHARACTERS) return undefined;
  if (/^[-+−]?(inf|infinity|∞)$/i.test(text)) return { value: Infinity, unit: "", grouped: false };
  if (!/[\d０-９-]/.test(text)) return undefined;
  const zero = ACCOUNTING_ZERO.exec(text);
  if (zero) return { value: 0, unit: zero[1] ?? zero[2], grouped: false };
  const measure = MEASURE.exec(text);
  if (measure) {
    const number = parseNumber(text.slice(0, measure.index), mark);
    return number?.unit === "" ? { ...number, unit: measure[1] } : undefined;
  }
  const parts = PARTS.exec(plainSigns(text));
  if (!parts) return undefined;
  const [, outerSign, before, innerSign, open, digits, exponent = "0", after, close] = parts;
  const sign = outerSign + innerSign + open;
  const spelled = DIGITS[mark].exec(digits);
  if (!spelled || sign.length > 1 || open.length !== close.length || (before && after))
    return undefined;
  const [, whole, separator, fraction = ""] = spelled;
  if (whole + fraction === "") return undefined;
  // Shifting the exponent, unlike dividing by 100, gives the very double that 0.12 does.
  const power = Number(exponent) - (after === "%" ? 2 : 0);
  const size = Number(`${whole.replace(/\D/g, "")}.${fraction}e${power}`);
  if (Number.isNaN(size)) return undefined;
  return {
    value: sign === "-" || sign === "(" ? -size : size,
    unit: before ?? after ?? "",
    grouped: separator !== undefined,
  };
}

/** Gives full-width figures and each kind of minus their ASCII form, and puts the sign first. */
function plainSigns(text: string): string {
  return text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–‐‑]/g, "-")
    .replace(/^\((\D{1,4}?)(?=\d)/, "$1(")
    .replace(/^(\d[\d.,]+)-$/, "-$1");
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}
