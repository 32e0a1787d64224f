import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT, IMPORTS, Scratch } from "./scratch.ts";

test("the job summary lists what a build reported, with messages as plain text", async () => {
  const project = new Scratch({
    "tasks/all.ts": `${IMPORTS}
      export const good = task({ id: "good", run: () => 1 });
      export const bad = task({ id: "bad", run() { throw new Error("a | <b>"); } });`,
  });
  project.write("build.json", (await project.run("build --keep-going --json")).stdout);
  const summary = execFileSync(process.execPath, [
    join(CHECKOUT, ".github/summary.mjs"),
    project.path("build.json"),
  ]).toString();
  expect(summary).toContain("Tasks: 1 failed, 1 ran.");
  expect(summary).toContain("| bad | failed | 0.0 | a &#124; &#60;b&#62; |");
});
