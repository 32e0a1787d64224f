/** Stand-ins for Slurm's commands. They note their calls and say what they are told; the test is the cluster. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { ArrayFolder } from "../../../src/engine/slurm/array-folder.ts";
import { HOME, until } from "../../cli/scratch.ts";

const COMMAND = `#!/bin/bash
printf '%s\\n' "$(printf '%s\\t' "$@")" >>"$0.calls"
env >"$0.env"
[ -e "$0.reply" ] && . "$0.reply"
exit 0
`;

export class FakeSlurm {
  folder = fs.mkdtempSync(join(HOME, "slurm-"));
  env = { PATH: `${this.folder}:${process.env.PATH}` };
  #states = new Map<string, string>();

  constructor() {
    for (const name of ["sbatch", "squeue", "scancel", "scontrol"]) {
      fs.writeFileSync(join(this.folder, name), COMMAND, { mode: 0o755 });
      fs.writeFileSync(join(this.folder, `${name}.calls`), "");
    }
    this.accept();
    this.listStates();
  }

  /** Sets what a command does, in bash. */
  reply(name: string, script: string) {
    fs.writeFileSync(join(this.folder, "draft"), script);
    fs.renameSync(join(this.folder, "draft"), join(this.folder, `${name}.reply`));
  }

  fail(name: string, message: string) {
    this.reply(name, `echo "${message}" >&2; exit 1`);
  }

  /** The nth array has the id 100 + n, and its jobs are pending until they are given a state. */
  accept(then = "echo $id") {
    this.reply(
      "sbatch",
      `id=$((99 + $(wc -l <"$0.calls"))) last=N/A
      for word; do case $word in --job-name=*) name=\${word#*=};; --array=*) last=\${word##*-};; esac; done
      for i in $([ $last = N/A ] && echo N/A || seq 0 $last); do echo "$name|$id|$i"; done >>"${this.folder}/jobs"
      ${then}`,
    );
  }

  /** As `STATE|reason`; "" takes the job off the list. */
  set(array: number, index: number, state: string) {
    this.#states.set(`${100 + array}|${index}`, state);
    this.listStates();
  }

  listStates() {
    const cases = [...this.#states].map(([job, state]) => `*"|${job}") state="${state}";;`);
    this.reply(
      "squeue",
      `[ -e "${this.folder}/jobs" ] && while read -r job; do
        case $job in ${cases.join(" ")} *) state="PENDING|Priority";; esac
        [ -z "$state" ] || echo "$job|$state"
      done <"${this.folder}/jobs"`,
    );
  }

  calls(name: string) {
    const lines = fs.readFileSync(join(this.folder, `${name}.calls`), "utf8").split("\n");
    return lines.slice(0, -1).map((line) => line.split("\t").slice(0, -1));
  }

  environmentOf = (name: string) => fs.readFileSync(join(this.folder, `${name}.env`), "utf8");

  /** The folder of the nth array, once it has been submitted. */
  async array(n: number) {
    await until(() => this.calls("sbatch").length > n);
    const chdir = this.calls("sbatch")[n].find((word) => word.startsWith("--chdir="))!;
    return new ArrayFolder(chdir.slice("--chdir=".length));
  }

  /** Waits until the build has acted on all that is true now. */
  async polled(times = 2) {
    const before = this.calls("squeue").length;
    await until(() => this.calls("squeue").length > before + times);
  }

  /** Runs a job's script as a node would. */
  async runJob(array: number, index: number, env: Record<string, string> = {}) {
    const folder = await this.array(array);
    const log = fs.openSync(join(folder.path, `${index}.log`), "w");
    const trace = join(fs.mkdtempSync(join(this.folder, "trace-")), "trace");
    fs.writeFileSync(trace, "");
    const child = spawn("bash", [folder.script], {
      cwd: folder.path,
      env: { PATH: process.env.PATH, SLURM_ARRAY_TASK_ID: String(index), TRACE: trace, ...env },
      stdio: ["ignore", log, log],
    });
    const [code] = await once(child, "exit");
    fs.closeSync(log);
    this.set(array, index, code === 0 ? "COMPLETED|None" : "FAILED|NonZeroExitCode");
    return fs.readFileSync(trace, "utf8").split("\n").slice(0, -1);
  }
}
