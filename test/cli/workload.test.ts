import { expect, test } from "vitest";
import { Workload } from "../../src/cli/workload.ts";

test("the time left is that of the waiting parts, shared among the threads", () => {
  const workload = new Workload();
  workload.hear({ type: "planned", tasks: 2 });
  for (const id of ["slow", "quick"]) workload.hear({ type: "queued", id, jobs: 11 });
  for (const id of ["slow", "quick"]) workload.hear({ type: "jobStarted", id });
  workload.hear({ type: "jobDone", id: "quick", seconds: 1 });
  expect(workload.secondsLeft()).toBeUndefined();
  workload.hear({ type: "jobDone", id: "slow", seconds: 5 });
  expect(workload.secondsLeft()).toBe((9 * 5 + 9 * 1) / 2);
});

test("tasks that wait their turn take time, though none like them has run", () => {
  const workload = new Workload();
  workload.hear({ type: "planned", tasks: 31 });
  workload.hear({ type: "queued", id: "study", jobs: 2 });
  workload.hear({ type: "jobStarted", id: "study" });
  workload.hear({ type: "jobDone", id: "study", seconds: 3 });
  expect(workload.secondsLeft()).toBe(15);
});
