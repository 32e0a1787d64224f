import { describe, expect, test } from "vitest";
import { IMPORTS, Scratch } from "./scratch.ts";

// One project serves all, each test with a settings folder of its own.
const project = new Scratch({
  "tasks/echo.ts": `${IMPORTS}
    const general = defineSettings("general", z.object({
      nRepeat: z.int().min(1).default(100),
      sizes: z.array(z.number()).default([1, 2]),
      learner: z.string().default("cart"),
      tables: z.record(z.string(), z.strictObject({ file: z.string(), response: z.string() })).default({ b: { file: "b.csv", response: "y" } }),
    }));
    const other = defineSettings("other", z.object({ share: z.number().max(1).default(0.5) }));
    export const echo = task({ id: "echo", settings: { ...general.all(), ...other.all() }, run: ({ settings }) => settings });`,
});

function given(files: Record<string, string | Uint8Array>) {
  project.remove("settings");
  for (const [path, content] of Object.entries(files)) project.write(`settings/${path}`, content);
}

async function echoed(args = "") {
  await project.build(args);
  return project.json("out/results/echo.json");
}

describe("settings", () => {
  test("come from --set, then the profile, then the file, then the defaults", async () => {
    given({
      "general.json": '{ "$schema": "x", "formatVersion": 1, "nRepeat": 50, "learner": "file" }',
      "profiles/quick.json":
        '{ "general": { "nRepeat": 10, "learner": "profile", "tables": { "b": { "response": "z" } } } }',
      "cluster.json": '{ "partition": "long" }',
    });
    expect(
      await echoed(
        "--profile quick --set general.learner=ml-cart --set general.sizes[1]=7 --set other.share=.25",
      ),
    ).toEqual({
      formatVersion: 1,
      nRepeat: 10,
      learner: "ml-cart",
      sizes: [1, 7],
      tables: { b: { file: "b.csv", response: "z" } },
      share: 0.25,
    });
  });

  test("read alike in UTF-16, with a byte-order mark, comments, trailing commas and any order", async () => {
    const [a, b] = [
      '"a": { "file": "ä", "response": "y" }',
      '"b": { "response": "y", "file": "b" }',
    ];
    given({ "general.json": `{ "tables": { ${a}, ${b} } }` });
    expect((await echoed()).tables.a.file).toBe("ä");
    for (const encoding of ["utf16le", "utf8"] as const) {
      given({
        "general.json": Buffer.from(
          `\uFEFF{ /* c */ "tables": { ${b}, ${a}, }, // d\r\n}`,
          encoding,
        ),
      });
      expect((await project.build()).states.echo).toBe("fresh");
    }
  });

  test("that are wrong are all named at once, each with where it came from", async () => {
    given({
      "general.json": '{ "n_repeat": 5 }',
      "profiles/quick.json": '{ "general": { "sizes": "big" } }',
    });
    expect(
      (await project.refusal("build --profile quick --set other.share=2")).split(/\n */),
    ).toEqual([
      'error: settings/profiles/quick.json, under "general": sizes must be a list; found "big".',
      'settings/general.json: unknown key "n_repeat". Did you mean "nRepeat"?',
      "--set other.share=2: share must be at most 1; found 2.",
      "",
    ]);
  });

  test.each([
    [
      { "general.json": '{\n"nRepeat": 1,\n"nRepeat": 2 }' },
      "",
      /general.json, line 3.*already set on line 2/,
    ],
    [
      { "general.json": '{\n"nRepeat": 1\n"sizes": [] }' },
      "",
      /general.json, line 3.*comma is missing/,
    ],
    [{ "general.json": '{ "formatVersion": 2 }' }, "", /formatVersion 2, and this release reads 1/],
    [{ "general.json": "[]" }, "", /must hold one object/],
    [
      { "genral.json": "{}" },
      "",
      /genral.json: no task reads this file. Did you mean "general.json"/,
    ],
    [{ "profiles/quick.json": "{}" }, "--profile quik", /Did you mean "quick"/],
    [
      { "profiles/quick.json": '{ "nRepeat": 3 }' },
      "--profile quick",
      /"nRepeat" must be a settings file's name/,
    ],
    [{}, "--set genera.nRepeat=1", /no task reads settings named "genera". Did you mean "general"/],
    [{}, "--set nRepeat=1", /FILE.KEY=VALUE/],
    [{}, "--set general.sizes=[1,", /not valid JSON/],
    [{}, "--set general.sizes.5=1", /is a list of 2/],
    [{}, "--set general.nRepeat.x=1", /general.nRepeat is a single value/],
    [
      {},
      "--set general.tables.b.respons=x",
      /--set general.tables.b.respons=x: unknown key.*Did you mean "response"/,
    ],
  ])("are refused: %j %s", async (files, args, message) => {
    given(files);
    expect(await project.refusal(`build ${args}`.trim())).toMatch(message);
  });

  test("left over from a removed study get a notice", async () => {
    given({ "bygone.json": "{}", "profiles/quick.json": '{ "bygone": { "n": 1 } }' });
    expect((await project.build("--profile quick")).stderr).toContain(
      "bygone.json: no task reads this file.",
    );
  });

  test("have schemas for editors", async () => {
    given({});
    expect((await project.run("schemas --check")).exit).toBe(1);
    await project.run("schemas");
    expect((await project.run("schemas --check")).exit).toBe(0);
    const general = project.json("settings/schemas/general.json");
    expect(general).toMatchObject({
      additionalProperties: false,
      properties: { $schema: {}, nRepeat: { type: "integer", minimum: 1, default: 100 } },
    });
    expect(general.properties.tables.additionalProperties.required).toEqual(["file", "response"]);
    expect(project.read("settings/schemas/profile.json")).not.toContain("required");
  });
});
