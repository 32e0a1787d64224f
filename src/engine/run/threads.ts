import type { Piscina } from "piscina";
import { messageOf } from "../../common/errors.ts";
import { errorCode } from "../disk.ts";
import type { Executor, Job, JobOutcome, JobRequest } from "./executor.ts";
import { appendToLog } from "./log.ts";

interface Waiting {
  readonly request: JobRequest;
  readonly finish: (outcome: JobOutcome) => void;
}

/** Runs jobs on worker threads, which are started only when there is work for them. */
export class ThreadExecutor implements Executor {
  readonly #threads: number;
  /** By rising priority, so that the next to run is the last. */
  readonly #queue: Waiting[] = [];
  #pool?: Promise<Piscina<Job, JobOutcome>>;
  #running = 0;
  #isClosed = false;

  constructor(threads: number) {
    this.#threads = threads;
  }

  run(request: JobRequest): Promise<JobOutcome> {
    return new Promise((finish) => {
      let [low, high] = [0, this.#queue.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (this.#queue[middle].request.priority < request.priority) low = middle + 1;
        else high = middle;
      }
      this.#queue.splice(low, 0, { request, finish });
      if (this.#queue.length === 1) this.#startSoon();
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { finish } of this.#queue.splice(0)) finish({ status: "withdrawn" });
    await (await this.#pool)?.destroy();
  }

  /** Not at once: the build first hands over all that is ready, or hears of a failure. */
  #startSoon(): void {
    setImmediate(() => {
      while (this.#running < this.#threads && this.#queue.length > 0) {
        const { request, finish } = this.#queue.pop()!;
        if (this.#isClosed || !request.isWanted()) finish({ status: "withdrawn" });
        else void this.#start(request).then(finish);
      }
    });
  }

  async #start({ job, onStart }: JobRequest): Promise<JobOutcome> {
    this.#running++;
    try {
      const pool = await (this.#pool ??= this.#createPool(job.bundle));
      onStart();
      return await pool.run(job);
    } catch (error) {
      if (this.#isClosed) return { status: "withdrawn" };
      const cause =
        errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY" ? "it ran out of memory" : messageOf(error);
      const message = `Its thread died: ${cause}`;
      appendToLog(job.log, `${message}\n`);
      return { status: "failed", message, isInputError: false };
    } finally {
      this.#running--;
      this.#startSoon();
    }
  }

  async #createPool(bundle: string): Promise<Piscina<Job, JobOutcome>> {
    const { Piscina } = await import("piscina");
    const pool = new Piscina<Job, JobOutcome>({
      filename: bundle,
      name: "runJob",
      minThreads: 0,
      maxThreads: this.#threads,
      idleTimeout: Infinity,
      recordTiming: false,
      // The bundle is plain JavaScript, so threads are spared the start of tsx.
      execArgv: [],
    });
    // A thread that dies between jobs has failed none of them, and is replaced.
    return pool.on("error", () => {});
  }
}
