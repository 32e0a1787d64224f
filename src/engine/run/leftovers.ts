/**
 * A thread that is stopped runs no `finally`. So it announces the programs and scratch folders that
 * it has open, and the main thread clears up what was never closed.
 */
import { rmSync } from "node:fs";
import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";

const CHANNEL = "bagging-pipeline leftovers";

/** A process id or the path of a folder. */
type Resource = number | string;

export function announce(resource: Resource, isOpen: boolean): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage([resource, isOpen]);
  channel.close();
}

/** Starts listening. Call the function that is returned once the threads have ended. */
export function watchForLeftovers(): () => Promise<void> {
  const channel = new BroadcastChannel(CHANNEL).unref();
  const open = new Set<Resource>();
  const hear = (message: unknown): void => {
    const [resource, isOpen] = message as [Resource, boolean];
    if (isOpen) open.add(resource);
    else open.delete(resource);
  };
  channel.onmessage = (event) => hear(event.data);
  return async () => {
    const next = (): { message: unknown } | undefined =>
      receiveMessageOnPort(channel as unknown as MessagePort);
    for (let waiting = next(); waiting; waiting = next()) hear(waiting.message);
    channel.close();
    for (const resource of [...open].reverse()) {
      if (typeof resource === "string")
        rmSync(resource, { recursive: true, force: true, maxRetries: 3 });
      // zx also ends the program's children. It fails if all have ended already.
      else await (await import("zx")).kill(resource).catch(() => {});
    }
  };
}
