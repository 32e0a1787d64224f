import { fileURLToPath } from "node:url";
import { $ } from "zx";

/** Debian's packages belong to its own interpreter, which need not be the first on the PATH. */
const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** Runs a Python or R script of `peers/` on one thread, and returns the JSON that it prints. */
export async function runPeer<T>(script: string, ...args: (string | number)[]): Promise<T> {
  const path = fileURLToPath(new URL(`peers/${script}`, import.meta.url));
  const interpreter = script.endsWith(".py") ? PYTHON : "Rscript";
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const output = await $({ env, quiet: true })`${interpreter} ${path} ${args}`;
  return JSON.parse(output.stdout) as T;
}
