/**
 * tsx rewrites any module that holds an `import()`, on every run, and for a bundle that takes about
 * as long as all the rest of a build with nothing to do. So a small module makes those calls.
 */
import { parse, tokTypes } from "acorn";

export const LOADER_FILE = "load.mjs";

/** As long as `import`, so that the source map stays true. */
const LOADER = "__load";

export const LOADER_IMPORT = `import { ${LOADER} } from "./${LOADER_FILE}";`;
export const LOADER_CODE = `export const ${LOADER} = (specifier, options) => import(specifier, options);\n`;

export function withoutLazyImports(code: string): string {
  if (!code.includes("import(")) return code;
  const pieces: string[] = [];
  let from = 0;
  parse(code, {
    ecmaVersion: "latest",
    sourceType: "module",
    onToken({ type, start, end }) {
      if (type !== tokTypes._import || code[end] !== "(") return;
      pieces.push(code.slice(from, start));
      from = end;
    },
  });
  return [...pieces, code.slice(from)].join(LOADER);
}
