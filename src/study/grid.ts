/** `count` evenly spaced values. Both ends are exact. */
export function linspace(first: number, last: number, count: number): number[] {
  const step = (last - first) / (count - 1);
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? last : first + i * step));
}

/** first, first + step, … and `last`, even if the steps do not land on it. */
export function steps(first: number, last: number, step: number): number[] {
  const count = Math.ceil((last - first) / step) + 1;
  return Array.from({ length: count }, (_, i) => Math.min(first + i * step, last));
}
