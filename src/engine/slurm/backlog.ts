/** The parts that are waiting to be sent, and how they are packed into jobs. */
import { remembered } from "../records.ts";
import type { JobOutcome, JobRequest } from "../run/executor.ts";

/** A request that has not been answered yet. */
export interface Part {
  readonly request: JobRequest;
  readonly finish: (outcome: JobOutcome) => void;
  /** How many jobs have ended while it was their turn to run it. */
  losses: number;
  hasStarted: boolean;
}

/** For a task that has never been timed. If that is far too short, the job hands parts back. */
const GUESSED_SECONDS = 1;
/** So many of its parts go out on that guess. The rest wait for the first to be timed. */
const MOST_ON_A_GUESS = 10;
/** For reading a part's inputs, and writing its result and its report. */
const HANDLING_SECONDS = 0.02;

export class Backlog {
  readonly #seconds: number;
  readonly #cpus: number;
  readonly #timings = new Map<string, { seconds: number; count: number }>();
  /** By task, the parts that were chosen to go out on a guess. */
  readonly #pioneers = new Map<string, Set<Part>>();
  readonly #parts = new Set<Part>();

  /** For jobs of about so many seconds, on so many CPUs. */
  constructor(seconds: number, cpus: number) {
    this.#seconds = seconds;
    this.#cpus = cpus;
  }

  get size(): number {
    return this.#parts.size;
  }

  add(part: Part): void {
    this.#parts.add(part);
  }

  /** What a part took in this build counts for more than what earlier builds expect. */
  noteTiming(taskId: string, seconds: number): void {
    const timing = remembered(this.#timings, taskId, () => ({ seconds: 0, count: 0 }));
    timing.seconds += seconds;
    timing.count++;
  }

  /** Takes out the parts that meet a condition. */
  remove(condition: (part: Part) => boolean): Part[] {
    return [...this.#parts].filter((part) => condition(part) && this.#parts.delete(part));
  }

  /** Takes out the parts of at most so many jobs, the most urgent first. */
  takePacks(most: number): Part[][] {
    const parts = [...this.#parts].sort((a, b) => b.request.priority - a.request.priority || 0);
    // It may be what ended its last job, so it has the time limit to itself and holds up no other.
    const packs = parts.filter(({ losses }) => losses > 0).map((part) => [part]);
    let pack: Part[] = [];
    let load = 0;
    for (const part of parts) {
      const expected = part.losses > 0 ? undefined : this.#expectedSeconds(part);
      if (expected === undefined) continue;
      const seconds = expected + HANDLING_SECONDS;
      if (pack.length >= this.#cpus && load + seconds > this.#seconds * this.#cpus) {
        [pack, load] = [[], 0];
      }
      if (pack.length === 0) packs.push(pack);
      pack.push(part);
      load += seconds;
    }
    const taken = packs.slice(0, Math.max(0, most));
    for (const part of taken.flat()) this.#parts.delete(part);
    return taken;
  }

  /** Undefined for a part that has to wait until its task has been timed. */
  #expectedSeconds(part: Part): number | undefined {
    const { job, expectedSeconds } = part.request;
    const timing = this.#timings.get(job.taskId);
    if (timing) return timing.seconds / timing.count;
    if (expectedSeconds !== undefined) return expectedSeconds;
    const pioneers = remembered(this.#pioneers, job.taskId, () => new Set<Part>());
    if (pioneers.size < Math.max(MOST_ON_A_GUESS, this.#cpus)) pioneers.add(part);
    return pioneers.has(part) ? GUESSED_SECONDS : undefined;
  }
}
