import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../common/errors.ts";
import { validate } from "../../common/validate.ts";
import { activationSchema, type Activation, type ActivationName } from "./activations.ts";
import type { Architecture } from "./propagation.ts";

/** An architecture as plain data, with each own activation replaced by where it is found. */
export interface PackedArchitecture {
  readonly layers: readonly number[];
  readonly activations: readonly (ActivationName | { module: string; exportName: string })[];
}

/** Returns nothing if an own activation has no `source`, and so cannot reach a thread. */
export function packArchitecture(architecture: Architecture): PackedArchitecture | undefined {
  const activations: PackedArchitecture["activations"][number][] = [];
  for (const activation of architecture.activations) {
    if (typeof activation === "string") {
      activations.push(activation);
      continue;
    }
    if (!activation.source) return undefined;
    const { module, exportName = "default" } = activation.source;
    const url = module.startsWith("file:") ? module : pathToFileURL(module).href;
    activations.push({ module: url, exportName });
  }
  return { layers: architecture.layers, activations };
}

export async function unpackArchitecture(packed: PackedArchitecture): Promise<Architecture> {
  const activations = await Promise.all(packed.activations.map(importActivation));
  return { layers: packed.layers, activations };
}

async function importActivation(
  packed: PackedArchitecture["activations"][number],
): Promise<Activation> {
  if (typeof packed === "string") return packed;
  const { module, exportName } = packed;
  const place = `The activation "${exportName}" of ${module}`;
  const exports = (await import(module).catch((error: unknown) => {
    throw new InputError(`${place} cannot be loaded: ${messageOf(error)}`);
  })) as Record<string, unknown>;
  return validate(activationSchema, exports[exportName], place);
}
