import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, posix } from "node:path";
import type { Shell } from "zx";
import { isRecord, mapValues } from "./records.ts";
import { encodeResult } from "./result-json.ts";
import { announce } from "./run/leftovers.ts";
import { fileTask } from "./task.ts";
import type {
  Declaration,
  FileRefs,
  InputFile,
  Inputs,
  NeedRefs,
  OutputFiles,
  SettingRefs,
  Task,
} from "./task.ts";

/** What `command` is handed. Every path starts in the scratch folder where commands run. */
interface ShellInputs<S, F, N> {
  /** zx's `$`, which quotes what is put into a command. */
  readonly $: Shell;
  readonly settings: Inputs<S, F, N>["settings"];
  /** The copy of each input file or folder. */
  readonly files: Record<keyof F, string>;
  /** A JSON file for each need; for a task that makes files, a folder with them. */
  readonly needs: Record<keyof N, string>;
  /** Where to write each of the declared outputs, in their order. */
  readonly outputs: readonly string[];
  readonly warn: (message: string) => void;
}

/**
 * A task that makes files by running other programs. They run in a scratch folder that holds the
 * declared inputs and nothing else, so a file that was left undeclared is missed at once, and a
 * command that is interrupted leaves nothing in the output folder.
 */
export function shellTask<S extends SettingRefs, F extends FileRefs, N extends NeedRefs>(
  definition: Declaration<S, F, N> & {
    readonly outputs: readonly string[];
    readonly command: (inputs: ShellInputs<S, F, N>) => PromiseLike<unknown>;
  },
): Task<OutputFiles> {
  const { command, ...declaration } = definition;
  return fileTask<S, F, N>({
    ...declaration,
    async run({ settings, files, needs, warn }) {
      const { $ } = await import("zx");
      const cwd = mkdtempSync(join(tmpdir(), "pipeline-task-"));
      announce(cwd, true);
      try {
        const declared = definition.files;
        const references: FileRefs =
          (typeof declared === "function" ? declared({ settings }) : declared) ?? {};
        const outputs = definition.outputs.map((path) => `.outputs/${path}`);
        for (const path of outputs) mkdirSync(join(cwd, dirname(path)), { recursive: true });
        await command({
          $: $({
            cwd,
            verbose: true,
            spawn: spawnAnnounced as typeof spawn,
            stdio: ["ignore", "pipe", "pipe"],
          }),
          settings,
          files: mapValues(references, (reference, name) =>
            copyInput(cwd, name, reference, files[name]),
          ) as Record<keyof F, string>,
          needs: mapValues<unknown, string>(needs, (product, name) =>
            copyProduct(cwd, `.needs/${name}`, product),
          ) as Record<keyof N, string>,
          outputs,
          warn,
        });
        return Object.fromEntries(
          definition.outputs.map((path, i) => [path, readOutput(join(cwd, outputs[i]), path)]),
        );
      } finally {
        rmSync(cwd, { recursive: true, force: true });
        announce(cwd, false);
      }
    },
  });
}

function spawnAnnounced(...args: Parameters<typeof spawn>): ReturnType<typeof spawn> {
  const child = spawn(...args);
  const { pid } = child;
  if (pid === undefined) return child;
  announce(pid, true);
  return child.once("exit", () => announce(pid, false));
}

/** A file keeps its place in the project, so that scripts find one another. */
function copyInput(
  cwd: string,
  name: string,
  reference: FileRefs[string],
  input: InputFile | InputFile[],
): string {
  const declared = posix.normalize(typeof reference === "string" ? reference : reference.path);
  const isOutside = isAbsolute(declared) || declared.startsWith("../");
  const place = isOutside ? `.files/${name}/${basename(declared)}` : declared;
  if (Array.isArray(input)) {
    mkdirSync(join(cwd, place), { recursive: true });
    for (const file of input)
      write(join(cwd, place, posix.relative(declared, file.path)), file.bytes);
  } else {
    write(join(cwd, place), input.bytes);
  }
  // A program would take a name that starts with a dash for an option.
  return place.startsWith("-") ? `./${place}` : place;
}

function copyProduct(cwd: string, place: string, product: unknown): string {
  const files = filesIn(product);
  if (files.length === 0) {
    write(join(cwd, `${place}.json`), encodeResult(product));
    return `${place}.json`;
  }
  for (const [path, bytes] of files) write(join(cwd, place, path), bytes);
  return place;
}

/** The files of one task, a group or a selection, by their paths below the output folder. */
function filesIn(product: unknown): [string, Uint8Array][] {
  if (!isRecord(product) && !Array.isArray(product)) return [];
  return Object.entries<unknown>(product as Record<string, unknown>).flatMap(([path, value]) =>
    value instanceof Uint8Array ? [[path, value] as [string, Uint8Array]] : filesIn(value),
  );
}

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function readOutput(path: string, declared: string): Uint8Array {
  if (existsSync(path)) return readFileSync(path);
  throw new Error(`The command did not write ${declared}. Pass it the path in \`outputs\`.`);
}
