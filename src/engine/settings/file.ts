import { InputError } from "../../common/errors.ts";
import { parseJsonc } from "../../common/jsonc.ts";
import { readIfPresent, shown } from "../disk.ts";
import { isRecord } from "../records.ts";

export const SETTINGS_FORMAT = 1;

/** The keys of a settings file or a profile, less those about the file itself. None if it is absent. */
export function readSettingsJson(path: string): Record<string, unknown> {
  const bytes = readIfPresent(path);
  if (!bytes) return {};
  const place = shown(path);
  const content = parseJsonc(bytes, place);
  if (!isRecord(content)) throw new InputError(`${place}: the file must hold one object, in { }.`);
  const { formatVersion = SETTINGS_FORMAT } = content;
  if (formatVersion !== SETTINGS_FORMAT) {
    const isNewer = typeof formatVersion === "number" && formatVersion > SETTINGS_FORMAT;
    throw new InputError(
      isNewer
        ? `${place}: the file has formatVersion ${formatVersion}, and this release reads ${SETTINGS_FORMAT}. Update bagging-pipeline.`
        : `${place}: formatVersion must be ${SETTINGS_FORMAT}; found ${JSON.stringify(formatVersion)}.`,
    );
  }
  delete content.formatVersion;
  delete content.$schema;
  return content;
}
