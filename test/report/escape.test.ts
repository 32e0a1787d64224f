import fc from "fast-check";
import { expect, it } from "vitest";
import { escapeMarkdown, oneLine } from "../../src/report/escape.ts";
import { fillTemplate } from "../../src/report/template/fill.ts";
import { languageOf } from "../../src/report/template/languages.ts";
import { typesetHtml } from "../../src/report/typst.ts";
import { AWKWARD } from "./awkward.ts";

const signs = fc.constantFrom(..."\\#$*_`<>@[](){}\"'/-+=~.:;,&^|!?% \n\u2028ab1é😀");
const names = [
  ...AWKWARD,
  ...fc.sample(fc.string({ unit: signs, minLength: 1 }), { seed: 1, numRuns: 300 }),
].filter((name) => name.trim());

/** Fills `line` for each name, and asks Typst for the plain text of what it defines as `it`. */
async function compiled(line: string) {
  const source = `
#let plain(it) = { if type(it) == str { it } else if it.has("text") { it.text }
  else if it.has("children") { it.children.map(plain).join(default: "") }
  else if it.func() == math.equation { plain(it.body) }
  else if it == [ ] { " " } else { panic(it) } }
{{#each names}}
${line}
#html.elem("i", attrs: (title: "x" + array(bytes(plain(it))).map(str).join("-")))
{{/each}}`;
  const template = { path: "a.typ", source, language: languageOf("a.typ")! };
  const { text } = fillTemplate(template, { names, n: 50, tables: {}, figures: {} }, () => {});
  const page = await typesetHtml({ source: text });
  return [...page.matchAll(/title="x([\d-]*)"/g)].map(([, bytes]) =>
    Buffer.from(bytes.split("-").map(Number)).toString(),
  );
}

const squeezed = (texts: string[]) => texts.map((text) => oneLine(text).replace(/ +/g, " ").trim());

it.each([
  ["markup", "#let it = [{{this}}]"],
  ["the start of a line", "#let it = [\n{{this}}\n]"],
  ["markup right after code", '#let none-at-all = ""\n#let it = [#(none-at-all){{this}}]'],
  ["a string", '#let it = "{{this}}"'],
  ["maths", "#let it = ${{this}}$"],
  ["maths after a comment with a dollar sign", "// $\n#let it = ${{this}}$"],
  ["a string in maths", '#let it = $"{{this}}"$'],
])("text stays text in Typst: %s", async (_, line) => {
  expect(squeezed(await compiled(line))).toEqual(squeezed(names));
});

it("a number that ends a sentence at the start of a line begins no list in Typst", async () => {
  expect(new Set(await compiled("#let it = [{{n}}. Next]"))).toEqual(new Set(["50. Next"]));
});

it("Markdown gets a backslash before every sign that could begin markup, and keeps the text", () => {
  for (const name of names) {
    const escaped = escapeMarkdown(name);
    expect(escaped.replace(/\\(.)/g, "$1")).toBe(oneLine(name).trim());
    expect(escaped.replace(/\\./g, "x")).not.toMatch(/[\\`*_[\]<>#|~&$\n]|^[-+=]|^\d+[.)] |:\/\//);
  }
});
