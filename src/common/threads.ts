import { InputError } from "./errors.ts";

/** A function that a thread can find: pass `import.meta.url` and the name of an export. */
export interface ThreadFunction {
  readonly module: string;
  readonly exportName: string;
}

/** What `thread-entry.mjs` sends back. An error loses its name on the way, so that goes apart. */
type Reply<Output> = { output: Output } | { error: Error; name: string };

/**
 * Calls a function once per input on up to `threads` worker threads, and returns the outputs in
 * the order of the inputs. Both must survive a structured clone. The threads end with the call.
 */
export async function mapOnThreads<Input, Output>(
  target: ThreadFunction,
  inputs: readonly Input[],
  threads: number,
  onOutput?: (output: Output, index: number) => void,
): Promise<Output[]> {
  const { Piscina } = await import("piscina");
  const size = Math.max(1, Math.min(threads, inputs.length));
  const pool = new Piscina<ThreadFunction & { input: Input }, Reply<Output>>({
    filename: new URL("./thread-entry.mjs", import.meta.url).href,
    minThreads: size,
    maxThreads: size,
  });
  try {
    return await Promise.all(
      inputs.map(async (input, index) => {
        const reply = await pool.run({ ...target, input });
        if ("error" in reply) {
          throw reply.name === "InputError" ? new InputError(reply.error.message) : reply.error;
        }
        onOutput?.(reply.output, index);
        return reply.output;
      }),
    );
  } finally {
    await pool.destroy();
  }
}
