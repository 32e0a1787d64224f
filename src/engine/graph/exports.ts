import { declaresTasks } from "../definitions.ts";
import { remembered } from "../records.ts";

/** The exports of each task module, in the order of the project's list. */
export type Modules = readonly Readonly<Record<string, unknown>>[];

/** A task, a group or a list of them, which modules may export under several names. */
export interface ExportedTasks {
  /** The same in every thread that loads the same bundle. */
  readonly key: string;
  readonly value: unknown;
  readonly places: { readonly module: number; readonly name: string }[];
}

export function exportedTasks(modules: Modules): ExportedTasks[] {
  const found = new Map<unknown, ExportedTasks>();
  for (const [module, exports] of modules.entries()) {
    for (const name of Object.keys(exports).sort()) {
      const value = exports[name];
      if (!declaresTasks(value)) continue;
      const first = (): ExportedTasks => ({ key: `${module}:${name}`, value, places: [] });
      remembered(found, value, first).places.push({ module, name });
    }
  }
  return [...found.values()];
}
