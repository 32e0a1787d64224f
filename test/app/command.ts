/** The real command line of the checkout, run in scratch folders. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import { $ } from "zx";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const HOME = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "app-test-")));
afterAll(() => fs.rmSync(HOME, { recursive: true, force: true }));

export class Folder {
  root = fs.mkdtempSync(join(HOME, "folder "));

  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  path = (path: string) => join(this.root, path);
  read = (path: string) => fs.readFileSync(this.path(path), "utf8");
  list = (path = ".") => fs.readdirSync(this.path(path)).sort();

  write(path: string, content: string | Uint8Array) {
    fs.mkdirSync(dirname(this.path(path)), { recursive: true });
    fs.writeFileSync(this.path(path), content);
  }

  /** `bagging-pipeline`, with this as the working directory. */
  run(...args: string[]) {
    const bin = join(CHECKOUT, "src/app/bin.mjs");
    return $({ cwd: this.root, quiet: true, nothrow: true })`${process.execPath} ${bin} ${args}`;
  }

  async succeed(...args: string[]) {
    const output = await this.run(...args);
    expect(output.exitCode, output.stderr).toBe(0);
    return output;
  }

  /** The message of a command that must be refused, and leave the folder as it was. */
  async refusal(...args: string[]) {
    const before = this.list();
    const { exitCode, stdout, stderr } = await this.run(...args);
    expect({ exitCode, stdout, files: this.list() }, stderr).toEqual({
      exitCode: 2,
      stdout: "",
      files: before,
    });
    expect(stderr).not.toMatch(/^\s+at /m);
    return stderr;
  }
}
