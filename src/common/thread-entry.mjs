// Plain JavaScript, because a new thread cannot load TypeScript until tsx is registered in it.
let typeScript;

export default async function run({ module, exportName, input }) {
  try {
    if (/\.[cm]?ts$/.test(module)) {
      await (typeScript ??= import("tsx/esm/api").then((tsx) => tsx.register()));
    }
    const exports = await import(module);
    return { output: await exports[exportName](input) };
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error, name: error.name };
  }
}
