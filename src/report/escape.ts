/** Escapes that keep any text plain text, on one line, in each language that a report is written in. */
import { SUPERSCRIPTS } from "./numbers.ts";

/**
 * Uses `\u{…}`, the one escape that means the same in Typst's markup, strings and maths. In maths
 * letters need it too, since a word there names a variable or a function.
 */
export function escapeTypst(text: string, { inMath = false } = {}): string {
  // A point or hyphen inside a word or number is harmless, and keeps the output readable.
  const special = inMath ? /[^\d.]|(?<!\d)\.|\.(?!\d)/gu : /(?!\b[.-]\b)[!-$&-+\-./:-@[-`{-~]/g;
  return oneLine(text).replace(special, (sign) => `\\u{${sign.codePointAt(0)!.toString(16)}}`);
}

const TEX_SIGNS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\texttt{\\char34}",
  "`": "\\texttt{\\char18}",
  // These would be taken for the options of a line break or a rule just before them.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  // A hyphen before another would join it in a dash.
  "-": "-{}",
  // pdfLaTeX lacks some of the signs in formatted numbers, or lacks them in maths.
  "\u00a0": "~",
  "−": "\\ensuremath{-}",
  "±": "\\ensuremath{\\pm}",
  "×": "\\ensuremath{\\times}",
  "∞": "\\ensuremath{\\infty}",
};

export function escapeTex(text: string): string {
  return oneLine(text)
    .replace(/[\\^~<>|"`[\]*\u00a0−±×∞{}$&#_%]|-(?=-)/g, (sign) => TEX_SIGNS[sign] ?? `\\${sign}`)
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, (raised) => {
      const digits = [...raised].map((sign) => (sign === "⁻" ? "-" : SUPERSCRIPTS.indexOf(sign)));
      return `\\ensuremath{^{${digits.join("")}}}`;
    });
}

/** For CommonMark and GitHub's extensions of it. */
export function escapeMarkdown(text: string): string {
  return oneLine(text)
    .trim()
    .replace(/[\\`*_[\]<>#|~&$^@]|^[-+=(]|!$|:(?=\S)|(?<=^\d+)[.)](?= |$)/g, "\\$&");
}

/** For text and quoted attributes. */
export function escapeHtml(text: string): string {
  return oneLine(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** Line breaks and other control characters become spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}
