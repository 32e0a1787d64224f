import type * as z from "zod";
import { InputError, messageOf } from "../common/errors.ts";
import { validate } from "../common/validate.ts";

/** The version of the saved-model format that this release writes, and the newest that it reads. */
const VERSION = 1;
const FORMAT = "bagging-pipeline-model";

/** What every model's `toJSON` returns. `model` is plain JSON: no NaN, no typed arrays. */
export interface SavedModel {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** The class that wrote it. */
  readonly kind: string;
  readonly model: unknown;
}

export function sealModel(kind: string, model: unknown): SavedModel {
  return { format: FORMAT, version: VERSION, kind, model };
}

export function isSavedModel(value: unknown): value is SavedModel {
  const { format, version, kind } = (value ?? {}) as Partial<SavedModel>;
  return (
    format === FORMAT && Number.isInteger(version) && version! >= 1 && typeof kind === "string"
  );
}

/** Reads the envelope of a saved model, from JSON text, its UTF-8 bytes or its parsed value. */
export function readEnvelope(saved: unknown): SavedModel {
  const text = saved instanceof Uint8Array ? new TextDecoder().decode(saved) : saved;
  const envelope = typeof text === "string" ? parse(text) : text;
  if (!isSavedModel(envelope)) {
    throw new InputError(
      `This is not a saved model: it needs "format": "${FORMAT}", a "version" and a "kind".`,
    );
  }
  const { version, kind } = envelope;
  if (version > VERSION) {
    throw new InputError(
      `The saved ${kind} has format version ${version}, and this release reads up to ` +
        `version ${VERSION}. Upgrade bagging-pipeline to open it.`,
    );
  }
  return envelope;
}

/** The checked content of a saved model of the given kind. */
export function openModel<T>(saved: unknown, kind: string, schema: z.ZodType<T>): T {
  const envelope = readEnvelope(saved);
  if (envelope.kind !== kind) {
    throw new InputError(`The saved model is a ${envelope.kind}, not a ${kind}.`);
  }
  return validate(schema, envelope.model, `The saved ${kind} is damaged`);
}

function parse(text: string): unknown {
  if (/^[^{\n]*\.json$/i.test(text)) {
    throw new InputError(
      `${JSON.stringify(text)} is a file's name. Pass its content, as readFileSync gives it.`,
    );
  }
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new InputError(`The saved model is damaged: it is not valid JSON (${messageOf(error)}).`);
  }
}
