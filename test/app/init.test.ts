import { realpathSync } from "node:fs";
import { expect, test } from "vitest";
import { dependencyOn } from "../../src/app/init/dependency.ts";
import { CHECKOUT, Folder } from "./command.ts";

test("a new folder gets the study, and depends on the package by its path", async () => {
  const folder = new Folder();
  const { stdout } = await folder.succeed("init", "my study");
  expect(folder.list("my study").join(" ")).toBe(
    ".gitignore data package.json paper pipeline.ts settings tasks tsconfig.json",
  );
  const { type, dependencies } = JSON.parse(folder.read("my study/package.json"));
  expect(type).toBe("module");
  const path = dependencies["bagging-pipeline"].replace(/^file:/, "my study/");
  expect(realpathSync(folder.path(path))).toBe(realpathSync(CHECKOUT));
  expect(stdout).toContain('cd "my study"\n  npm install\n  npx tsx pipeline.ts build');
});

test("what is there stays, and a second run changes nothing", async () => {
  const json = { name: "mine", type: "commonjs", devDependencies: { tsx: "4" } };
  const folder = new Folder({
    "package.json": JSON.stringify(json, null, "\t"),
    "settings/general.json": "{}",
  });
  const { stdout } = await folder.succeed("init", ".");
  expect(stdout).toContain("Kept as you have them: settings/general.json\n");
  expect(stdout).toContain('set "type" to "module", in place of "commonjs"');
  expect(folder.read("settings/general.json")).toBe("{}");
  const text = folder.read("package.json");
  expect(JSON.parse(text)).toMatchObject({ ...json, type: "module" });
  expect(Object.keys(JSON.parse(text).dependencies)).toEqual(["bagging-pipeline", "zod"]);
  expect(text).toBe(JSON.stringify(JSON.parse(text), null, "\t"));

  expect((await folder.succeed("init", ".")).stdout).toContain("No file of the study is missing");
  expect(folder.read("package.json")).toBe(text);
});

test.each([
  [{ "package.json": '{\n"name": }' }, /package\.json, line 2/],
  [{ "package.json": "[]" }, "must hold an object"],
  [{ paper: "" }, "paper is a file, where init needs a folder"],
  [{ "lib/old.js": 'require("fs");' }, "would break the CommonJS file lib/old.js"],
])("in a folder with %j nothing is written", async (files, message) => {
  expect(await new Folder(files).refusal("init", ".")).toMatch(message);
});

test("a project's command, given to the package, says where it belongs", async () => {
  expect(await new Folder().refusal("build", "--json")).toContain("npx tsx pipeline.ts build");
});

test.each([
  ["file:../it.tgz", "file:../../it.tgz"],
  ["git+https://example.org/it.git#v1", "git+https://example.org/it.git#v1"],
  ["file:../gone.tgz", "file:../node_modules/it"],
  ["^1.0.0", "file:../node_modules/it"],
])("a package installed as %s is depended on as %s", (source, expected) => {
  const folder = new Folder({
    "it.tgz": "",
    "host/package.json": JSON.stringify({ dependencies: { it: source } }),
  });
  const own = {
    folder: folder.path("host/node_modules/it"),
    name: "it",
    version: "1.0.0",
    dependencies: {},
  };
  expect(dependencyOn(own, folder.path("host/study"))).toBe(expected);
});
