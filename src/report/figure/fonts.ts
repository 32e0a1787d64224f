/** The figures' typeface comes from npm, so that no machine's own fonts change a byte. */
import { createRequire } from "node:module";

/** The others have Arimo's letter widths, for an SVG opened where Arimo is not installed. */
export const FONT_FAMILY = "Arimo, Liberation Sans, Arial, Helvetica, sans-serif";

export type Face = "regular" | "bold" | "italic";

/** The path of one face's TrueType file. */
export function fontFile(face: Face): string {
  switch (face) {
    case "regular":
      return createRequire(import.meta.url).resolve(
        "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf",
      );
    case "bold":
      return createRequire(import.meta.url).resolve(
        "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf",
      );
    case "italic":
      return createRequire(import.meta.url).resolve(
        "@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf",
      );
  }
}

/** The paths of all faces, for whatever draws a figure's SVG. */
export function fontFiles(): string[] {
  return [fontFile("regular"), fontFile("bold"), fontFile("italic")];
}
