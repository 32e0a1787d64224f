/** JSON Schemas, with which editors complete and check settings files. */
import { isRecord, mapValues } from "../records.ts";
import type { SettingsFile } from "../task.ts";
import { SETTINGS_FORMAT } from "./file.ts";
import { refusingUnknownKeys } from "./settings.ts";

const ABOUT_THE_FILE = {
  $schema: { type: "string" },
  formatVersion: { const: SETTINGS_FORMAT, description: "The version of this file's format." },
};

/** The text of each file of `settings/schemas/`, by its name. `profile.json` is for profiles. */
export function jsonSchemas(files: readonly SettingsFile<object>[]): Record<string, string> {
  // Draft 7 is the one that editors know best.
  const options = { io: "input", target: "draft-7", unrepresentable: "any" } as const;
  const schemas = Object.fromEntries(
    files.map(({ name, schema }) => [name, refusingUnknownKeys(schema).toJSONSchema(options)]),
  );
  const profile = {
    $schema: "http://json-schema.org/draft-07/schema#",
    type: "object",
    properties: mapValues(schemas, (schema) => partial({ ...schema, $schema: undefined })),
  };
  return Object.fromEntries(
    Object.entries({ ...schemas, profile }).map(([name, schema]) => {
      const whole = { ...schema, properties: { ...ABOUT_THE_FILE, ...schema.properties } };
      return [`${name}.json`, `${JSON.stringify(whole, null, 2)}\n`];
    }),
  );
}

/** A profile holds only what it changes, so nothing in it is required. */
function partial(schema: unknown): unknown {
  if (!isRecord(schema)) return schema;
  return mapValues(schema, (value, key) =>
    key === "required" && Array.isArray(value) ? undefined : partial(value),
  );
}
