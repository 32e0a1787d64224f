import { asDot, type Box } from "./text.ts";

/** Laid out by Graphviz, compiled to WebAssembly, so nothing else need be installed. */
export async function asSvg(boxes: readonly Box[]): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(asDot(boxes), { format: "svg" }).trimEnd();
}
