/** settings/cluster.json. It says where parts run, so the executor reads it and no task does. */
import * as z from "zod";
import { defineSettings } from "../task.ts";

/** sbatch's six ways to write a time. */
const TIME = /^(\d+-)?\d+(:\d+){0,2}$/;
const TIME_RULE = 'must be minutes, or a time such as "2:30:00" or "1-12" (days-hours)';
const MEMORY_RULE = 'must be megabytes, or a size such as "4G"';

/** Options that would take a job out of the build's sight, or make sbatch wait or do nothing. */
const RESERVED_OPTION =
  /^(-[aDeJMoQW]|--(array|chdir|clusters?|error|job-name|output|quiet|test-only|wait|wrap)(=|$))/;

const name = z.union([z.string().min(1), z.int()], "must be a name");

const schema = z.object({
  partition: name.optional().describe("The partition, or several with commas between them."),
  account: name.optional().describe("The account to charge."),
  time: z
    .union([z.int().min(0), z.string().regex(TIME, TIME_RULE)], TIME_RULE)
    .optional()
    .describe('The time limit of a job: minutes, "hours:minutes:seconds" or "days-hours".'),
  memory: z
    .union([z.int().min(0), z.string().regex(/^\d+([KMGT]B?)?$/i, MEMORY_RULE)], MEMORY_RULE)
    .optional()
    .describe('The memory of a job: megabytes, or a size such as "4G".'),
  cpus: z
    .int()
    .min(1)
    .max(1024)
    .optional()
    .describe("The CPUs of a job, which runs that many parts at once."),
  sbatchArguments: z
    .array(
      z
        .string()
        .regex(/^-[^\s=]+(=|$)/, 'must be one option with its value, such as "--qos=long"')
        .refine(
          (option) => !RESERVED_OPTION.test(option),
          "must not be an option that decides how the build follows its jobs",
        ),
    )
    .optional()
    .describe('More options for sbatch, such as "--qos=long".'),
  setup: z
    .array(z.string())
    .optional()
    .describe('Lines of bash that each job runs first, such as "module load R".'),
  maxJobs: z
    .int()
    .min(1)
    .optional()
    .describe("The most jobs that a build has in the queue at once, waiting or running."),
  jobSeconds: z
    .number()
    .positive()
    .default(60)
    .describe("Parts are packed into jobs of about this length."),
  retries: z
    .int()
    .min(0)
    .max(100)
    .default(2)
    .describe("How often a part is sent again after its job was cancelled, timed out or was lost."),
  pollSeconds: z
    .number()
    .min(0.1)
    .max(3600)
    .optional()
    .describe("The time between calls of squeue. Unset, it grows from 2 to 30 seconds."),
  fileWaitSeconds: z
    .number()
    .min(0)
    .default(90)
    .describe("How long a file may take to show up on another machine."),
});

export const clusterSettings = defineSettings("cluster", schema);

export type ClusterSettings = z.output<typeof schema>;

/** The length to aim at. It leaves room under the time limit, since estimates can be far out. */
export function targetSeconds({ jobSeconds, time = 0 }: ClusterSettings): number {
  return Math.min(jobSeconds, (secondsOf(String(time)) || Infinity) / 4);
}

function secondsOf(time: string): number {
  const fields = time.split(/[-:]/).map(Number);
  const clock = fields.length === 3 ? [3600, 60, 1] : [60, 1];
  const units = time.includes("-") ? [86_400, 3600, 60, 1] : clock;
  return fields.reduce((sum, field, i) => sum + field * units[i], 0);
}
