/** Where jobs run. Tasks know nothing of it, and it knows nothing of tasks. */
import type { Guards } from "../code/guards.ts";
import type { StoredFile, StoredNeed } from "../plan/fingerprint.ts";
import type { Key } from "../store/store.ts";
import type { Block } from "../task.ts";

/**
 * One part, or one task. It is plain JSON, and all that it refers to is in the bundle and the store,
 * where nothing changes. So any process that sees those folders can do it, with plain Node:
 * `await (await import(pathToFileURL(job.bundle))).runJob(job)`.
 */
export interface Job {
  readonly bundle: string;
  readonly cache: string;
  /** Where what it prints is kept. The file exists only if it printed something or failed. */
  readonly log: string;
  readonly taskId: string;
  /** The entry that it leaves in the store. */
  readonly key: Key;
  /** The hash under which the store has the values of all settings. */
  readonly settings: string;
  readonly files: Readonly<Record<string, StoredFile | readonly StoredFile[]>>;
  readonly needs: Readonly<Record<string, StoredNeed>>;
  /** If any of these files has changed by the end of the job, nothing is stored. */
  readonly guards: Guards;
  readonly work:
    | { readonly kind: "part"; readonly block: Block }
    | {
        readonly kind: "task";
        readonly parts: readonly Key[];
        readonly outputs: readonly string[];
      };
}

export type JobOutcome =
  /** Its entry is in the store. */
  | { readonly status: "done"; readonly seconds: number }
  | { readonly status: "failed"; readonly message: string; readonly isInputError: boolean }
  /** It was no longer wanted, or the executor was closed. */
  | { readonly status: "withdrawn" };

export interface JobRequest {
  readonly job: Job;
  /** Higher goes first. */
  readonly priority: number;
  /** From earlier runs of the task, if there were any. */
  readonly expectedSeconds?: number;
  /** False once its task or the build has failed. It need not be started then. */
  readonly isWanted: () => boolean;
  readonly onStart: () => void;
}

export interface Executor {
  /**
   * Queues a job, however many are waiting. All the stale parts of a task are handed over in one
   * turn of the event loop. A rejection counts as a failure of the task.
   */
  run(request: JobRequest): Promise<JobOutcome>;
  /** Stops what is running and withdraws what is not. May be called more than once. */
  close(): Promise<void>;
}
