import { IMPORTS, Scratch } from "./scratch.ts";

export const ALL_JOBS = ["count", "figure", "sum", "sum 0", "sum 10", "sum 20"];

/** `figure` shows `sum`, which is in three parts, and `count`, which reads a file. */
export function smallStudy(files: Record<string, string | Uint8Array> = {}) {
  return new Scratch({
    "settings/general.json": '{ "nRepeat": 30, "scale": 2 }',
    "data/wörter list.txt": "one\ntwo\n",
    "lib/outer.ts": `import { inner } from "./inner.ts"; export const outer = (i: number) => inner(i);`,
    "lib/inner.ts": `export const inner = (i: number) => i + 0;\nexport const unused = () => "old";\n`,
    "tasks/study.ts": `${IMPORTS}
      import { outer } from "../lib/outer.ts";
      export const general = defineSettings("general", z.object({
        nRepeat: z.int().min(1).default(30).describe("Repetitions."),
        scale: z.number().default(2),
        randomSeed: z.int().default(7),
      }));
      export const sum = task({
        id: "study/sum",
        description: "Adds up",
        settings: general.pick("scale", "randomSeed"),
        parts: {
          count: general.key("nRepeat"),
          run({ settings }, { start, end }) {
            trace("sum " + start);
            return Float64Array.from({ length: end - start }, (_, i) => settings.scale * outer(start + i));
          },
        },
        run(_, parts) {
          trace("sum");
          return { total: [...parts].flatMap((part) => [...part]).reduce((a, b) => a + b, 0) };
        },
      });
      export const count = task({
        id: "study/count",
        files: { words: "data/wörter list.txt" },
        run({ files }) {
          trace("count");
          return { bytes: files.words.bytes.length * 1 };
        },
      });`,
    "tasks/figure.ts": `${IMPORTS}
      import { count, sum } from "./study.ts";
      const plotting = defineSettings("plotting", z.object({
        colors: z.object({ tree: z.string(), bagging: z.string() }).default({ tree: "red", bagging: "blue" }),
      }));
      export const figure = fileTask({
        id: "figure",
        settings: plotting.all(),
        needs: { sum, count },
        outputs: ["figures/plot.txt"],
        run({ settings: { colors }, needs }) {
          trace("figure");
          return { "figures/plot.txt": [needs.sum.total, needs.count.bytes, colors.tree, colors.bagging].join(" ") };
        },
      });`,
    ...files,
  });
}
