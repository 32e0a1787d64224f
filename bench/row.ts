/** One measurement of ours beside a peer's, taken in the same run. */
export interface BenchRow {
  readonly work: string;
  /** Figures with their units, accuracy included, such as "0.11 s, MSPE 4.71". */
  readonly ours: string;
  readonly peers: string;
  /** What was reached and what is aimed at, such as "17.2× faster" and "≥ 15×". */
  readonly reached: string;
  readonly target: string;
  /** Absent for a row that is only for reference. */
  readonly met?: boolean;
}

/** The default export of each file in `suites/`. */
export type Suite = () => AsyncIterable<BenchRow>;
