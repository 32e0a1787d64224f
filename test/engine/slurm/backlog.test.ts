import fc from "fast-check";
import { expect, test } from "vitest";
import { Backlog, type Part } from "../../../src/engine/slurm/backlog.ts";

function add(backlog: Backlog, count: number, taskId: string, expectedSeconds?: number, more = {}) {
  const request = { job: { taskId }, priority: 0, expectedSeconds, ...more };
  const parts = Array.from({ length: count }, () => ({ request, losses: 0 }) as Part);
  parts.forEach((part) => backlog.add(part));
  return parts;
}

const sizes = (backlog: Backlog, most = Infinity) =>
  backlog.takePacks(most).map((pack) => pack.length);

test("every part goes out once, in jobs that are neither too long nor needlessly short", () => {
  const tasks = fc.array(fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(200)), { minLength: 1 });
  const property = fc.property(tasks, fc.integer({ min: 1, max: 4 }), (tasks, cpus) => {
    const backlog = new Backlog(60, cpus);
    const parts = tasks.flatMap(([count, seconds], i) => add(backlog, count, `t${i}`, seconds));
    const packs = backlog.takePacks(Infinity);
    const length = (pack: Part[]) => pack.reduce((sum, p) => sum + p.request.expectedSeconds!, 0);
    expect(packs.flat().map((part) => parts.indexOf(part))).toEqual([...parts.keys()]);
    expect(backlog.size).toBe(0);
    for (const [i, pack] of packs.entries()) {
      if (pack.length > cpus) expect(length(pack)).toBeLessThanOrEqual(60 * cpus);
      if (i === packs.length - 1) continue;
      expect(pack.length).toBeGreaterThanOrEqual(cpus);
      expect(length([...pack, packs[i + 1][0]])).toBeGreaterThan(55 * cpus);
    }
  });
  fc.assert(property, { seed: 7 });
});

test("of a task that was never timed a few parts go first, and the rest by their timing", () => {
  const backlog = new Backlog(60, 1);
  add(backlog, 100, "slow");
  add(backlog, 100, "quick");
  expect(sizes(backlog)).toEqual([20]);
  expect(sizes(backlog)).toEqual([]);
  backlog.noteTiming("slow", 1.9);
  expect(sizes(backlog)).toEqual([31, 31, 28]);
  backlog.noteTiming("quick", 0);
  expect(sizes(backlog)).toEqual([90]);
});

test("a timing from this build overrules an earlier one", () => {
  const backlog = new Backlog(60, 1);
  add(backlog, 3, "grown", 0.1);
  backlog.noteTiming("grown", 100);
  expect(sizes(backlog)).toEqual([1, 1, 1]);
});

test("urgent parts go first, and a part that has lost a job goes alone", () => {
  const backlog = new Backlog(60, 1);
  const parts = add(backlog, 4, "plain", 25);
  const urgent = add(backlog, 2, "urgent", 25, { priority: Infinity });
  parts[3].losses = 1;
  expect(backlog.takePacks(2)).toEqual([[parts[3]], urgent]);
  expect(sizes(backlog, -1)).toEqual([]);
  expect(sizes(backlog)).toEqual([2, 1]);
});
