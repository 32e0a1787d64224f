/** Turns packs of parts into job arrays. */
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { InputError } from "../../common/errors.ts";
import { workspacePath, type Project } from "../project.ts";
import { ArrayFolder } from "./array-folder.ts";
import type { Part } from "./backlog.ts";
import { arrayLimit, submit } from "./commands.ts";
import { JobArray } from "./job-array.ts";
import { explainRefusal, wasUnanswered } from "./refusals.ts";
import { batchScript, workerProgram } from "./script.ts";
import { targetSeconds, type ClusterSettings } from "./settings.ts";

export class Submitter {
  readonly #project: Pick<Project, "root" | "out">;
  readonly #settings: ClusterSettings;
  readonly #signal: AbortSignal;
  #arrayLimit?: number;
  #worker?: string;
  #hasSubmitted = false;

  constructor(
    project: Pick<Project, "root" | "out">,
    settings: ClusterSettings,
    signal: AbortSignal,
  ) {
    this.#project = project;
    this.#settings = settings;
    this.#signal = signal;
  }

  /** How many packs `submit` takes at once. */
  async mostPacks(): Promise<number> {
    this.#arrayLimit ??= await arrayLimit(this.#signal);
    return Math.max(1, this.#arrayLimit);
  }

  /**
   * If sbatch got no answer, the array counts as submitted until squeue shows otherwise. Undefined
   * if it was too large: `mostPacks` is lower then. Any other refusal is an InputError.
   */
  async submit(packs: readonly (readonly Part[])[]): Promise<JobArray | undefined> {
    const folder = await this.#prepare(packs);
    const size = this.#arrayLimit === 0 ? undefined : packs.length;
    const reply = await submit(folder, size, this.#settings, this.#signal);
    const array = JobArray.of(folder, packs, this.#settings.cpus ?? 1);
    if (reply.ok) {
      this.#hasSubmitted = true;
      // A site's wrapper may print more than the id.
      array.id = /^(\d+)(;.*)?$/m.exec(reply.stdout)?.[1];
      return array;
    }
    const wasNeverReached = !this.#hasSubmitted && reply.stderr.includes("connect failure");
    if (wasUnanswered(reply) && !wasNeverReached) {
      array.complaint = reply.stderr.trim();
      return array;
    }
    folder.remove();
    if (!size || !/invalid job array/i.test(reply.stderr))
      throw new InputError(explainRefusal(reply));
    // scontrol did not give the limit.
    this.#arrayLimit = Math.floor(size / 2);
    return undefined;
  }

  async #prepare(packs: readonly (readonly Part[])[]): Promise<ArrayFolder> {
    const { root, out } = this.#project;
    const { cpus = 1, fileWaitSeconds } = this.#settings;
    const name = `bagging-${randomBytes(6).toString("hex")}`;
    const folder = new ArrayFolder(join(workspacePath(out, "slurm"), name));
    const mostSeconds = 2 * targetSeconds(this.#settings);
    folder.write(folder.script, await batchScript(folder, root, this.#settings));
    folder.write(folder.worker, (this.#worker ??= await workerProgram()));
    for (const [index, pack] of packs.entries()) {
      const parts = pack.map(({ request }) => request.job);
      folder.writePlan(index, { parts, cpus, mostSeconds, fileWaitSeconds });
    }
    return folder;
  }
}
