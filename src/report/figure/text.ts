/** Measuring text. Without a canvas, Vega would guess widths and cut labels short. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as OpenType from "opentype.js";
import { fontFile, type Face } from "./fonts.ts";

const loaded: Partial<Record<Face, OpenType.Font>> = {};

function fontOf(face: Face): OpenType.Font {
  return (loaded[face] ??= readFont(fontFile(face)));
}

function readFont(path: string): OpenType.Font {
  const opentype = createRequire(import.meta.url)("opentype.js") as typeof OpenType;
  // `lowMemory` reads a glyph when it is first used, which takes a third of the time.
  return opentype.parse(new Uint8Array(readFileSync(path)).buffer, { lowMemory: true });
}

/** The width of one line, without kerning. A character that the font lacks counts as a square. */
export function textWidth(text: string, fontSize: number, face: Face = "regular"): number {
  const font = fontOf(face);
  let units = 0;
  for (const character of text) {
    const glyph = font.charToGlyph(character);
    units += glyph.index ? (glyph.advanceWidth ?? 0) : font.unitsPerEm;
  }
  return (units / font.unitsPerEm) * fontSize;
}

/** The distinct visible characters of `text` that the font cannot draw. */
export function missingCharacters(text: string): string[] {
  const font = fontOf("regular");
  return [...new Set(text.replace(/[\s\p{Cf}]/gu, ""))].filter(
    (one) => !font.charToGlyphIndex(one),
  );
}

/** Breaks text into lines of at most `width`: between words where it can, else within one. */
export function wrapText(text: string, width: number, fontSize: number): string[] {
  const fits = (line: string): boolean => textWidth(line.trim(), fontSize) <= width;
  const words = text.replace(/\s+/g, " ").split(/(?<=[ _./-])/);
  const pieces = words.flatMap((word) =>
    fits(word) ? [word] : (word.match(/\P{M}\p{M}*|\p{M}+/gu) ?? []),
  );
  const lines = [""];
  for (const piece of pieces) {
    const last = lines.length - 1;
    if (lines[last].trim() === "" || fits(lines[last] + piece)) lines[last] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}
