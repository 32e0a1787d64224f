import { Command, CommanderError } from "commander";
import { isInputError, messageOf } from "../common/errors.ts";
import { errorCode } from "../engine/disk.ts";
import { printError } from "./terminal.ts";

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

/** A program to add commands to. A command that does not succeed sets `process.exitCode`. */
export function createProgram(name: string, description: string): Command {
  return new Command(name).description(description).exitOverride();
}

/** Runs the command in `process.argv`. Only a fault in this package gets a stack trace. */
export async function runProgram(program: Command): Promise<void> {
  // A reader such as `head` may close the pipe, which is no reason to stop a build half way.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (errorCode(error) !== "EPIPE") process.exitCode = EXIT.failed;
    });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError)
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    else process.exitCode = reportError(error);
  }
}

/** Prints an error that the user can act on, and returns its exit status. Throws any other. */
export function reportError(error: unknown): number {
  if (errorCode(error) === "ABORT_ERR") return EXIT.interrupted;
  const isSystemError = error instanceof Error && "syscall" in error;
  if (!isInputError(error) && !isSystemError) throw error;
  printError(withAdvice(messageOf(error)));
  return isSystemError ? EXIT.failed : EXIT.badInput;
}

export function withAdvice(message: string): string {
  if (!/\b(ENOSPC|EDQUOT)\b/.test(message)) return message;
  return `${message}\nThe disk is full. Make room and build again; finished work is kept.`;
}

/** Runs `action` with a signal that Ctrl-C or SIGTERM aborts. A second one ends the process. */
export async function interruptibly<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const names = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  let firstAt = 0;
  const stop = (): void => {
    firstAt ||= Date.now();
    // npx and tsx pass on a signal that the terminal has sent here too.
    if (Date.now() - firstAt > ECHO_MS) process.exit(EXIT.interrupted);
    controller.abort();
  };
  for (const name of names) process.on(name, stop);
  try {
    return await action(controller.signal);
  } finally {
    if (!controller.signal.aborted) for (const name of names) process.off(name, stop);
  }
}

const ECHO_MS = 500;
