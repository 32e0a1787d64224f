/** Stable partition of a list of rows, four at a time and without a branch. */
import { Row } from "./records";

/**
 * For each of the 16 ways in which four rows can stay or move: the byte shuffle that packs those
 * that stay, the one that packs those that move, and the bytes that each group fills.
 */
const PATTERN_BYTES: u32 = 64;
const PATTERNS = memory.data(16 * 64, 64);
const STAYING: u32 = 0;
const MOVING: u32 = 16;
const STAYING_BYTES: u32 = 32;
const MOVING_BYTES: u32 = 36;

export function preparePatterns(): void {
  for (let bits: u32 = 0; bits < 16; bits++) {
    const pattern = PATTERNS + bits * PATTERN_BYTES;
    store<u32>(pattern + STAYING_BYTES, writeShuffle(pattern + STAYING, ~bits));
    store<u32>(pattern + MOVING_BYTES, writeShuffle(pattern + MOVING, bits));
  }
}

function writeShuffle(shuffle: usize, lanes: u32): u32 {
  let filled: u32 = 0;
  for (let byte: u32 = 0; byte < 16; byte++) {
    store<u8>(shuffle + byte, byte);
    if ((lanes >> (byte >> 2)) & 1) store<u8>(shuffle + filled++, byte);
  }
  return filled;
}

/**
 * Deals `size` rows into two lists by their `moves` flag. `staying` may be `source` itself.
 * Up to three stale entries past the end are dealt too. They land past the ends of the new lists,
 * and are harmless because every entry of a list, stale or not, is a row's address or zero.
 */
export function partition(source: usize, size: u32, staying: usize, moving: usize): void {
  const end = source + (size << 2);
  do {
    const bits =
      u32(load<Row>(source, 0).moves) +
      (u32(load<Row>(source, 4).moves) << 1) +
      (u32(load<Row>(source, 8).moves) << 2) +
      (u32(load<Row>(source, 12).moves) << 3);
    const pattern = bits * PATTERN_BYTES;
    const four = v128.load(source);
    v128.store(staying, i8x16.swizzle(four, v128.load(pattern, PATTERNS + STAYING)));
    v128.store(moving, i8x16.swizzle(four, v128.load(pattern, PATTERNS + MOVING)));
    staying += load<u32>(pattern, PATTERNS + STAYING_BYTES);
    moving += load<u32>(pattern, PATTERNS + MOVING_BYTES);
    source += 16;
  } while (source < end);
}
