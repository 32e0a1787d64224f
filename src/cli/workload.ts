import type { BuildEvent } from "../engine/run/events.ts";

interface Queued {
  jobs: number;
  done: number;
  running: number;
  seconds: number;
  readonly secondsPerJob?: number;
}

/** Counts as one more timed task without parts, since the first may all be trivial. About what a figure takes. */
const GUESSED_SECONDS = 0.5;

/** Follows a build's events to tell what is running and how long the rest will take. */
export class Workload {
  total = 0;
  finished = 0;
  readonly queued = new Map<string, Queued>();
  #jobsDone = 0;
  #mostAtOnce = 1;
  #running = 0;
  /** Of the tasks that had no parts, which is what those that are not yet queued are like. */
  readonly #single = { count: 0, seconds: 0 };

  hear(event: BuildEvent): void {
    if (event.type === "planned") this.total = event.tasks;
    if (event.type === "queued") {
      this.queued.set(event.id, {
        jobs: event.jobs,
        done: 0,
        running: 0,
        seconds: 0,
        secondsPerJob: event.secondsPerJob,
      });
    }
    if (event.type === "finished") {
      this.finished++;
      this.#running -= this.queued.get(event.task.id)?.running ?? 0;
      this.queued.delete(event.task.id);
    }
    if (event.type !== "jobStarted" && event.type !== "jobDone") return;
    const task = this.queued.get(event.id)!;
    const step = event.type === "jobStarted" ? 1 : -1;
    task.running += step;
    this.#running += step;
    this.#mostAtOnce = Math.max(this.#mostAtOnce, this.#running);
    if (event.type === "jobStarted") return;
    task.done++;
    task.seconds += event.seconds;
    this.#jobsDone++;
    if (task.jobs > 1) return;
    this.#single.count++;
    this.#single.seconds += event.seconds;
  }

  /** Undefined until every task with parts has been timed, now or in an earlier build. */
  secondsLeft(): number | undefined {
    if (this.#jobsDone === 0) return undefined;
    const typical = (this.#single.seconds + GUESSED_SECONDS) / (this.#single.count + 1);
    let seconds = (this.total - this.finished - this.queued.size) * typical;
    for (const { jobs, done, running, seconds: spent, secondsPerJob } of this.queued.values()) {
      const each = done > 0 ? spent / done : (secondsPerJob ?? (jobs === 1 ? typical : undefined));
      if (each === undefined) return undefined;
      // A merge takes next to no time, and a running job is half done on average.
      seconds += each * Math.max(0, jobs - (jobs > 1 ? 1 : 0) - done - running / 2);
    }
    return seconds / this.#mostAtOnce;
  }
}
