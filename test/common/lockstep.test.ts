import { expect, test } from "vitest";
import { runInLockstep } from "../../src/common/lockstep.ts";

const target = { module: new URL("lockstep-member.ts", import.meta.url).href, exportName: "addUp" };

test("every thread sees every other's value in every round", async () => {
  const outputs = await runInLockstep<unknown, any>(target, { rounds: 1000 }, 3, 3);
  expect(outputs.map(({ total }) => total)).toEqual(Array(3).fill(500_500 * 6));
  expect(new Set(outputs.map(({ threadId }) => threadId)).size).toBe(3);
  expect(outputs.flatMap(({ share }) => share)).toEqual([0, 3, 3, 6, 6, 10]);
});

test("a failure ends the threads that are waiting for it", async () => {
  const run = runInLockstep(target, { rounds: 10, failAt: 5 }, 2, 2);
  await expect(run).rejects.toThrow("Rank 1 gave up.");
});
