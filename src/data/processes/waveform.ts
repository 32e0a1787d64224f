import type { Sampler } from "../../random/stream.ts";
import type { Sample } from "./regression.ts";

/** The two peaks that each class mixes. */
const PEAKS = [
  [7, 15],
  [7, 11],
  [15, 11],
];

export const WAVEFORM_COLUMNS = 21;
export const WAVEFORM_CLASSES = 3;

/** Breiman's waveforms: a random mixture of two triangular waves, plus standard normal noise. */
export function drawWaveforms(sampler: Sampler, n: number): Sample {
  const y = Array.from({ length: n }, () => sampler.integer(WAVEFORM_CLASSES));
  const x = y.map((label) => {
    const [a, b] = PEAKS[label];
    const u = sampler.uniform();
    const row: number[] = [];
    for (let i = 1; i <= WAVEFORM_COLUMNS; i++) {
      row.push(u * wave(a, i) + (1 - u) * wave(b, i) + sampler.normal());
    }
    return row;
  });
  return { x, y };
}

function wave(peak: number, i: number): number {
  return Math.max(6 - Math.abs(i - peak), 0);
}
