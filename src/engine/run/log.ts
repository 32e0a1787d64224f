import { appendFileSync } from "node:fs";
import { dirname } from "node:path";
import { inFolder } from "../disk.ts";

/** A log that cannot be written, as on a full disk, must not hide what it was to report. */
export function appendToLog(log: string, text: string | Uint8Array): void {
  try {
    inFolder(dirname(log), () => appendFileSync(log, text));
  } catch {
    return;
  }
}

/** Sends what this thread prints to a log, until the function that is returned is called. */
export function printToLog(log: string): () => void {
  const streams = [process.stdout, process.stderr];
  for (const stream of streams) {
    stream.write = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
      appendToLog(log, text);
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
  return () => streams.forEach((stream) => Reflect.deleteProperty(stream, "write"));
}
