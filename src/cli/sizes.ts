import { InvalidArgumentError } from "commander";

const UNITS = ["B", "kB", "MB", "GB", "TB"];

/** The bytes of a size such as `500MB` or `2 G`. A kilobyte is 1,000 bytes. */
export function parseSize(text: string): number {
  const [, number, prefix] = /^(\d+(?:\.\d+)?) ?([kmgt]?)b?$/i.exec(text) ?? [];
  // A bare 500 is more likely meant as megabytes than as leave to empty the cache.
  if (number === undefined || (number === text && Number(number) > 0)) {
    throw new InvalidArgumentError("It must be 0 or a size with its unit, such as 500MB or 2GB.");
  }
  return Number(number) * 1000 ** (prefix === "" ? 0 : "kmgt".indexOf(prefix.toLowerCase()) + 1);
}

export function formatSize(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}
