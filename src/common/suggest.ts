import { distance } from "fastest-levenshtein";

/** ` Did you mean "…"?` for the nearest known word, or "" when none is near. */
export function suggest(word: string, known: Iterable<string>): string {
  const typed = plain(word);
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(typed, plain(candidate));
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}

/** Case and word separators count for nothing, so `n_repeat` finds `nRepeat`. */
function plain(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, "");
}
