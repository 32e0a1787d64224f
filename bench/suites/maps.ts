import { readFileSync } from "node:fs";
import type { Rows } from "../../src/common/rows.ts";
import { DataSimulation } from "../../src/data/processes/data-simulation.ts";
import { KohonenSOM } from "../../src/models/kohonen/som.ts";
import { KohonenSOMTrainer } from "../../src/models/kohonen/trainer.ts";
import { fitStandardiser, standardise } from "../../src/models/standardise.ts";
import { cpuSeconds, withFile } from "../measure.ts";
import { runPeer } from "../peer.ts";
import type { BenchRow } from "../row.ts";

const SEEDS = 5;

export default async function* maps(): AsyncIterable<BenchRow> {
  const lines = readFileSync(new URL("../../data/boston.csv", import.meta.url), "utf8").split("\n");
  const boston = lines.slice(1, 507).map((line) => line.split(",").slice(0, 13).map(Number));
  yield await compare("Boston", boston, 8, 100);
  const { x } = new DataSimulation({ randomSeed: 1, nSize: 5000 }).waveformModel();
  yield await compare("5,000 waveforms", x, 16, 20);
}

/** Each side's least time and mean error over the seeds, with its default schedule. */
async function compare(name: string, raw: Rows, side: number, passes: number): Promise<BenchRow> {
  const x = standardise(name, fitStandardiser(raw, {}), raw);
  const shape = { dimension: x[0].length, rows: side, columns: side, grid: "hexagonal" } as const;
  const trainer = new KohonenSOMTrainer({ iterations: passes });
  let seconds = Infinity;
  let error = 0;
  for (let randomSeed = 1; randomSeed <= SEEDS; randomSeed++) {
    const som = new KohonenSOM({ ...shape, randomSeed });
    const taken = cpuSeconds(() => trainer.train(som, x));
    seconds = Math.min(seconds, taken);
    error += som.quantisationError(x) / SEEDS;
  }
  const peer = await withFile(x.map((row) => `${row.join(",")}\n`).join(""), (path) =>
    runPeer<{ seconds: number; error: number }>("maps.R", path, side, passes, SEEDS),
  );
  return {
    work: `Kohonen map of ${name}, ${side} × ${side}, ${passes} passes`,
    ours: `${seconds.toFixed(3)} s, error ${error.toFixed(2)}`,
    peers: `R kohonen ${peer.seconds.toFixed(3)} s, error ${peer.error.toFixed(2)}`,
    reached: `${(peer.seconds / seconds).toFixed(1)}× as fast`,
    target: "≥ 1×, error within 10 %",
    met: seconds <= peer.seconds && Math.abs(error / peer.error - 1) <= 0.1,
  };
}
