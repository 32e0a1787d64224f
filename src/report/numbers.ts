/** Numbers as a reader wants them: plain text, the same on every machine and in every locale. */

/**
 * Two decimals from 1 to 100, three significant digits below, and a power of ten at the extremes.
 * A number that is exact with fewer digits, as most settings are, keeps just those.
 */
export function formatNumber(value: number): string {
  if (!isOrdinary(value)) return scientific(value);
  const decimals = decimalsFor(value);
  // The last digits may be rounding error, as in 100 × 0.07.
  const exact = String(Number(value.toPrecision(14))).split(".")[1] ?? "";
  return formatFixed(value, Math.min(exact.length, decimals));
}

/** With thousands separators and a true minus sign, which zero never has. NaN is "n/a". */
export function formatFixed(value: number, decimals: number): string {
  if (!(Math.abs(value) < 1e21)) return scientific(value);
  const digits = Math.abs(value).toFixed(decimals);
  const grouped = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return value < 0 && Number(digits) > 0 ? `−${grouped}` : grouped;
}

/** A value and, unless that is absent or NaN, its standard error. */
export interface Estimate {
  readonly value: number;
  readonly se?: number;
}

/**
 * "4.83 ± 0.02" for each estimate. They share one number of decimals, so that a column lines up:
 * `least` or what the largest needs, and more if a standard error would otherwise print as zero.
 * Values too far apart for that are each formatted alone.
 */
export function formatEstimates(estimates: readonly Estimate[], least?: number): string[] {
  const sizes = estimates
    .map(({ value, se }) => Math.max(Math.abs(value), se || 0))
    .filter((size) => size > 0);
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  const smallest = sizes.reduce((a, b) => Math.min(a, b), largest);
  const shared = isOrdinary(largest) && (least !== undefined || largest <= 1000 * smallest);
  const whole = estimates.every(({ value, se }) => se === undefined && !(value % 1));
  let decimals = least ?? (whole ? 0 : Math.max(decimalsFor(largest), firstDigit(smallest)));
  const most = decimals + 2;
  for (const { se } of estimates) {
    if (se) decimals = Math.min(Math.max(decimals, firstDigit(2 * se)), most);
  }
  const format = shared ? (value: number) => formatFixed(value, decimals) : formatNumber;
  return estimates.map(({ value, se }) =>
    se === undefined || Number.isNaN(se)
      ? format(value)
      : `${format(value)}\u00a0±\u00a0${format(se)}`,
  );
}

function isOrdinary(value: number): boolean {
  const size = Math.abs(value);
  return size === 0 || (size >= 1e-5 && size < 1e12);
}

function decimalsFor(value: number): number {
  const size = Math.abs(value);
  if (size >= 1000) return 0;
  if (size >= 100) return 1;
  return size >= 1 ? 2 : firstDigit(size) + 2;
}

/** The decimal place of the first digit: 2 for 0.03, and −1 for 40. */
function firstDigit(size: number): number {
  return -Number(size.toExponential(2).split("e")[1]);
}

function scientific(value: number): string {
  if (Number.isNaN(value)) return "n/a";
  const sign = value < 0 ? "−" : "";
  if (!Number.isFinite(value)) return `${sign}∞`;
  const [digits, exponent] = Math.abs(value).toExponential(2).split("e");
  const raised = String(Number(exponent)).replace(/./g, (digit) =>
    digit === "-" ? "⁻" : SUPERSCRIPTS[Number(digit)],
  );
  return `${sign}${digits}\u00a0×\u00a010${raised}`;
}

export const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
