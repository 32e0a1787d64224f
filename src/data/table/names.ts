import { InputError } from "../../common/errors.ts";
import { suggest } from "../../common/suggest.ts";
import { quote, quoteSome } from "./wording.ts";

/** Removes differences that nobody can see: runs and kinds of space, and how an accent is stored. */
export function tidy(text: string): string {
  return text
    .normalize()
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** What two spellings have in common if they differ only in letter case or spacing. */
export function fold(text: string): string {
  return tidy(text).toLowerCase();
}

/**
 * Returns a function that gives the position of the column that `option` asks for: the one spelled
 * exactly so, or else in another letter case. An unknown name is an error with a suggestion.
 */
export function columnFinder(
  place: string,
  names: readonly string[],
): (asked: string, option: string) => number {
  const exact = new Map(names.map((name, position) => [name, position]));
  return (asked, option) => {
    const position = exact.get(tidy(asked));
    if (position !== undefined) return position;
    const alike = names.filter((name) => fold(name) === fold(asked));
    if (alike.length === 1) return names.indexOf(alike[0]);
    const hint =
      alike.length > 1
        ? ` It could be any of ${quoteSome(alike)}; spell it exactly.`
        : suggest(asked, names) || ` The columns are ${quoteSome(names, 30)}.`;
    throw new InputError(
      `${place}: there is no column ${quote(asked)}, which the option ${option} names.${hint}`,
    );
  };
}
