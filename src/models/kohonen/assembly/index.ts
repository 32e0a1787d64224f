// The two loops of training a map. A row and a node's weights are each `stride` bytes of f64, a
// multiple of 16. Other arguments of type usize are byte addresses. The caller lays out the memory.

/**
 * The number of the node nearest to `row` (the first, in a tie); its squared distance is stored at
 * `found`. Nodes are read four at a time, since a single sum would wait on its own additions, so
 * the caller pads them to a multiple of four.
 */
export function nearest(weights: usize, count: i32, stride: usize, row: usize, found: usize): i32 {
  let least = Infinity;
  let best = 0;
  for (let node = 0; node < count; node += 4, weights += 4 * stride) {
    const zero = f64x2.splat(0);
    let a = zero, b = zero, c = zero, d = zero;
    for (let j: usize = 0; j < stride; j += 16) {
      const values = v128.load(row + j);
      a = addSquare(a, values, weights + j);
      b = addSquare(b, values, weights + stride + j);
      c = addSquare(c, values, weights + 2 * stride + j);
      d = addSquare(d, values, weights + 3 * stride + j);
    }
    const sumA = total(a), sumB = total(b), sumC = total(c), sumD = total(d);
    if (sumA < least) { least = sumA; best = node; }
    if (sumB < least) { least = sumB; best = node + 1; }
    if (sumC < least) { least = sumC; best = node + 2; }
    if (sumD < least) { least = sumD; best = node + 3; }
  }
  store<f64>(found, least);
  return best;
}

/**
 * Kohonen's rule, w ← w + rate · (row − w), where node k's rate is `rates[steps[to[k]]]`. `steps`
 * and `to` are the i32 arrays of a distance table, and `steps` starts at the winner's place in it.
 */
export function pull(
  weights: usize, count: i32, stride: usize, row: usize, rates: usize, steps: usize, to: usize,
): void {
  for (let node = 0; node < count; node++, weights += stride, to += 4) {
    const rate = load<f64>(rates + 8 * load<u32>(steps + 4 * load<u32>(to)));
    if (rate == 0) continue;
    const both = f64x2.splat(rate);
    for (let j: usize = 0; j < stride; j += 16) {
      const old = v128.load(weights + j);
      v128.store(weights + j, f64x2.add(old, f64x2.mul(both, f64x2.sub(v128.load(row + j), old))));
    }
  }
}

function addSquare(sum: v128, values: v128, weights: usize): v128 {
  const difference = f64x2.sub(values, v128.load(weights));
  return f64x2.add(sum, f64x2.mul(difference, difference));
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
