/**
 * The folder through which a build and the jobs of one array talk. It is written before sbatch is
 * called and has the array's name, so the next build finds the jobs whenever this one dies.
 */
import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { namesIn, readIfPresent, writeAtomically } from "../disk.ts";
import { seal, unseal } from "../hash.ts";
import type { Job, JobOutcome } from "../run/executor.ts";

const PLAN_FORMAT = 1;

/** What one job of the array is to do. */
export interface Plan {
  readonly parts: readonly Job[];
  readonly cpus: number;
  /** After this long it starts no more parts, and hands them back. */
  readonly mostSeconds: number;
  readonly fileWaitSeconds: number;
}

export class ArrayFolder {
  readonly path: string;
  readonly name: string;
  readonly script: string;
  readonly worker: string;
  readonly reports: string;

  constructor(path: string) {
    this.path = path;
    this.name = basename(path);
    this.script = join(path, "job.sh");
    this.worker = join(path, "worker.mjs");
    this.reports = join(path, "reports");
  }

  write(path: string, content: string): void {
    writeAtomically(path, content, this.reports);
  }

  writePlan(index: number, plan: Plan): void {
    this.write(this.#planPath(index), seal({ formatVersion: PLAN_FORMAT, ...plan }));
  }

  /** Undefined if it is absent, damaged or another release's. */
  plan(index: number): Plan | undefined {
    const plan = read<Plan & { formatVersion: number }>(this.#planPath(index));
    return plan?.formatVersion === PLAN_FORMAT ? plan : undefined;
  }

  /** False once the build has no more use for the job, or `clean` has been run. */
  hasPlan(index: number): boolean {
    return existsSync(this.#planPath(index));
  }

  /** Says how the part at some position in a plan went. */
  writeReport(index: number, position: number, outcome: JobOutcome): void {
    this.write(join(this.reports, `${index}-${position}`), seal(outcome));
  }

  /** The reports so far, from one listing of their folder however many jobs there are. */
  listReports(): Reports {
    const names = new Set(namesIn(this.reports));
    const pathOf = (name: string): string | false => names.has(name) && join(this.reports, name);
    return {
      outcome(index, position) {
        const path = pathOf(`${index}-${position}`);
        return path ? read<JobOutcome>(path) : undefined;
      },
      setupFailure(index) {
        const path = pathOf(`${index}-setup`);
        return path ? readIfPresent(path)?.toString().trim() : undefined;
      },
    };
  }

  /** What Slurm and the set-up lines printed. */
  log(index: number): string | undefined {
    return readIfPresent(join(this.path, `${index}.log`))
      ?.toString()
      .trim();
  }

  remove(): void {
    try {
      rmSync(this.path, { recursive: true, force: true });
    } catch {
      // A job that is on its way out still has a file open. The next build removes the rest.
    }
  }

  #planPath(index: number): string {
    return join(this.path, `${index}.plan`);
  }
}

export interface Reports {
  outcome(index: number, position: number): JobOutcome | undefined;
  /** What a job printed, if it failed before it got to its parts. */
  setupFailure(index: number): string | undefined;
}

function read<T>(path: string): T | undefined {
  return unseal<T>(readIfPresent(path)?.toString() ?? "");
}
