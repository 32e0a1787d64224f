const [SPACE, QUOTE, PLUS, MINUS, ZERO, SMALL_E] = [32, 34, 43, 45, 48, 101];

/** A double holds every whole number of this many digits, and each of these powers, exactly. */
const EXACT_DIGITS = 15;
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/**
 * The correctly rounded value of bytes that spell a number such as -12.5e3, and otherwise NaN.
 * `mark` is the byte of the decimal mark, or -1 to accept none.
 */
export function plainNumberAt(bytes: Buffer, start: number, end: number, mark: number): number {
  while (start < end && bytes[start] <= SPACE) start++;
  while (start < end && bytes[end - 1] <= SPACE) end--;
  if (bytes[start] === QUOTE && bytes[end - 1] === QUOTE) {
    start++;
    end--;
  }
  const negative = bytes[start] === MINUS;
  let whole = 0;
  let digits = 0;
  let markAt = -1;
  let at = negative ? start + 1 : start;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      digits++;
    } else if (bytes[at] === mark && markAt < 0) markAt = at;
    else break;
  }
  if (digits === 0 || (at < end && !isExponent(bytes, at, end))) return NaN;
  if (at < end || digits > EXACT_DIGITS) {
    return Number(bytes.toString("latin1", start, end).replace(",", "."));
  }
  const value = markAt < 0 ? whole : whole / POWERS[end - markAt - 1];
  return negative ? -value : value;
}

/** Only the start is checked: `Number` refuses the rest if it is not digits. */
function isExponent(bytes: Buffer, at: number, end: number): boolean {
  if ((bytes[at] | 0x20) !== SMALL_E || at + 1 === end) return false;
  const next = bytes[at + 1];
  return next === PLUS || next === MINUS || (next >= ZERO && next <= ZERO + 9);
}
