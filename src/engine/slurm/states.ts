/** What the job states and reasons of squeue(1) mean for a build. */

export interface Ending {
  /** Completes "Slurm job 12_3 …". */
  readonly words: string;
  /** What to try if it keeps happening. */
  readonly advice?: string;
  readonly adviceWithoutLog?: string;
  /** The job may have done all its work, with files that have yet to show up here. */
  readonly mayHaveFinished?: boolean;
  /** Another try would end in the same way. */
  readonly isFinal?: boolean;
}

const SHARE_FOLDERS = "The nodes must see the project, the output folder and the cache.";

/** A job in any other state, such as SUSPENDED or COMPLETING, may still do something. */
const ENDINGS: Readonly<Record<string, Ending>> = {
  BOOT_FAIL: { words: "lost its node" },
  CANCELLED: { words: "was cancelled" },
  COMPLETED: {
    words: "ended, but its results did not show up",
    advice: SHARE_FOLDERS,
    mayHaveFinished: true,
  },
  DEADLINE: { words: "missed its deadline" },
  FAILED: { words: "crashed or could not start", adviceWithoutLog: SHARE_FOLDERS },
  NODE_FAIL: { words: "lost its node" },
  OUT_OF_MEMORY: { words: "ran out of memory", advice: "Raise cluster.memory.", isFinal: true },
  PREEMPTED: { words: "was preempted" },
  TIMEOUT: { words: "reached its time limit", advice: "Raise cluster.time." },
};

/** Slurm forgets a job MinJobAge after its end, and at once if it was cancelled while it waited. */
export const UNLISTED: Ending = { words: "left the queue with no result", mayHaveFinished: true };

export function endingOf(state: string): Ending | undefined {
  return ENDINGS[state];
}

const OBSTACLES: readonly (readonly [RegExp, string])[] = [
  [/^PartitionTimeLimit|MaxWall/, "cluster.time is more than is allowed"],
  [/^Partition(Down|Inactive)/, "the partition is not taking jobs"],
  [/^Partition(Config|NodeLimit)|^BadConstraints|Max.*PerJob/, "they ask for more than is allowed"],
  [/^Invalid(Account|QOS)|^(Account|QOS)NotAllowed/, "their account or QOS is not allowed"],
  [/^DependencyNeverSatisfied/, "a job that they depend on has failed"],
  [/^ReqNodeNotAvail/, "the nodes that they need are down or reserved"],
  [/held/i, "they are held"],
];

/** Why waiting jobs may never start. Undefined if they are only waiting for their turn. */
export function obstacleOf(reason: string): string | undefined {
  return OBSTACLES.find(([pattern]) => pattern.test(reason))?.[1];
}
