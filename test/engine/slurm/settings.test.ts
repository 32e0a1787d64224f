import { expect, test } from "vitest";
import { Settings } from "../../../src/engine/settings/settings.ts";
import { clusterSettings, targetSeconds } from "../../../src/engine/slurm/settings.ts";

const read = (...set: string[]) =>
  new Settings({ set: set.map((one) => `cluster.${one}`) }).valuesOf(clusterSettings);

test.each([
  ["2", 120],
  ["2:30", 150],
  ["1:02:03", 3723],
  ["1-2", 93_600],
  ["1-2:03", 93_780],
  ["1-2:03:04", 93_784],
])("a job aims at a quarter of the time limit %s at most", (time, seconds) => {
  expect(targetSeconds(read(`time=${time}`, "jobSeconds=1e6"))).toBe(seconds / 4);
});

test("a time of 0 is no limit", () => {
  expect([read("time=0"), read()].map(targetSeconds)).toEqual([60, 60]);
});

test.each([
  ["time=2h", "time must be minutes, or a time such as"],
  ["time=1.5", "time must be minutes, or a time such as"],
  ["memory=lots", 'memory must be megabytes, or a size such as "4G"'],
  ["maxJobs=0", "maxJobs must be at least 1"],
  ["partiton=long", 'Did you mean "partition"?'],
  ['sbatchArguments=["--qos long"]', "must be one option with its value"],
  ['sbatchArguments=["--job-name=mine"]', "how the build follows its jobs"],
  ['sbatchArguments=["-Jmine"]', "how the build follows its jobs"],
])("%s is refused", (assignment, message) => {
  expect(() => read(assignment)).toThrow(message);
});

test("options that only start like reserved ones are taken", () => {
  const options = ["--wait-all-nodes=1", "--exclusive", "--comment=two words"];
  expect(read(`sbatchArguments=${JSON.stringify(options)}`).sbatchArguments).toEqual(options);
});
