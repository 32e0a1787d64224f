/** Sorts each column once. Every tree filters and partitions these lists, which keeps the order. */
import { columnValues, nColumns, nRows, rowNumbered, scratch, sortedLists, xOf } from "./memory";
import { f64At } from "./records";

/** Whether any column holds a value twice. If not, no node has to look for equal values. */
export let hasEqualValues = false;

/** An item is a value and the address of its row, moved as one vector. */
const ITEM_BYTES: u32 = 16;

export function sortColumns(): void {
  for (let column: u32 = 0; column < nColumns; column++) sortColumn(column);
}

function sortColumn(column: u32): void {
  const values = columnValues(column);
  for (let i: u32 = 0; i < nRows; i++) {
    store<f64>(scratch + i * ITEM_BYTES, xOf(values, rowNumbered(i)));
    store<usize>(scratch + i * ITEM_BYTES, changetype<usize>(rowNumbered(i)), 8);
  }
  const items = mergeSort(scratch, scratch + nRows * ITEM_BYTES, nRows * ITEM_BYTES);
  const list = sortedLists + column * nRows * 4;
  for (let i: u32 = 0; i < nRows; i++) {
    store<usize>(list + i * 4, load<usize>(items + i * ITEM_BYTES, 8));
    if (i > 0 && f64At(items, 2 * i) == f64At(items, 2 * i - 2)) hasEqualValues = true;
  }
}

/** Stable. Returns the one of the two buffers that holds the result. */
function mergeSort(source: usize, target: usize, bytes: usize): usize {
  for (let run: usize = ITEM_BYTES; run < bytes; run <<= 1) {
    for (let start: usize = 0; start < bytes; start += 2 * run) {
      const middle = min(start + run, bytes);
      merge(source + start, source + middle, source + min(middle + run, bytes), target + start);
    }
    const merged = target;
    target = source;
    source = merged;
  }
  return source;
}

function merge(left: usize, middle: usize, end: usize, target: usize): void {
  let right = middle;
  for (; left < middle && right < end; target += ITEM_BYTES) {
    const takesRight = usize(load<f64>(right) < load<f64>(left));
    v128.store(target, v128.load(select(right, left, takesRight)));
    right += takesRight * ITEM_BYTES;
    left += (takesRight ^ 1) * ITEM_BYTES;
  }
  for (; left < middle; left += ITEM_BYTES, target += ITEM_BYTES)
    v128.store(target, v128.load(left));
  for (; right < end; right += ITEM_BYTES, target += ITEM_BYTES)
    v128.store(target, v128.load(right));
}
