/** For the files of data/ that hold other people's figures, with the settings behind them. */
import type { InputFile } from "bagging-pipeline/engine";

export function readPublished<T>({ bytes }: InputFile): T {
  return JSON.parse(new TextDecoder().decode(bytes)) as T;
}

/** "nRepeat is 20 here and 100 there", for each of their settings that is not ours. */
export function differences(theirs: object, ours: Readonly<Record<string, unknown>>): string[] {
  const show = (value: unknown): string =>
    Array.isArray(value) ? `[${value.join(", ")}]` : String(value);
  return Object.entries(theirs)
    .filter(([key, value]) => show(ours[key]) !== show(value))
    .map(([key, value]) => `${key} is ${show(ours[key])} here and ${show(value)} there`);
}
