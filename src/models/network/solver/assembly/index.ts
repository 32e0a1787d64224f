// The two dense loops of the least-squares solver. Matrices are row-major f64, with `width` a
// multiple of 4, and arguments of type usize are byte addresses. The caller lays out the memory.

/**
 * Adds AᵀA to the lower triangle of `gram`, for the `count` rows of A at `rows`. Blocks of 4 × 4
 * sums stay in registers; those on the diagonal also write a few places above it.
 */
export function addGram(rows: usize, count: i32, width: i32, gram: usize): void {
  const stride = <usize>width << 3;
  const end = rows + <usize>count * stride;
  for (let i: usize = 0; i < stride; i += 32) {
    for (let j: usize = 0; j <= i; j += 32) {
      const zero = f64x2.splat(0);
      let left0 = zero, left1 = zero, left2 = zero, left3 = zero;
      let right0 = zero, right1 = zero, right2 = zero, right3 = zero;
      for (let row = rows; row < end; row += stride) {
        const left = v128.load(row + j);
        const right = v128.load(row + j, 16);
        let factor = v128.load64_splat(row + i);
        left0 = addProduct(left0, factor, left);
        right0 = addProduct(right0, factor, right);
        factor = v128.load64_splat(row + i, 8);
        left1 = addProduct(left1, factor, left);
        right1 = addProduct(right1, factor, right);
        factor = v128.load64_splat(row + i, 16);
        left2 = addProduct(left2, factor, left);
        right2 = addProduct(right2, factor, right);
        factor = v128.load64_splat(row + i, 24);
        left3 = addProduct(left3, factor, left);
        right3 = addProduct(right3, factor, right);
      }
      const block = gram + (i >> 3) * stride + j;
      addFour(block, left0, right0);
      addFour(block + stride, left1, right1);
      addFour(block + 2 * stride, left2, right2);
      addFour(block + 3 * stride, left3, right3);
    }
  }
}

/**
 * Overwrites the lower triangle of the leading `size` rows of `matrix` with its Cholesky factor.
 * Returns false, leaving rubbish, if the matrix is not positive definite.
 */
export function factorise(matrix: usize, size: i32, width: i32): bool {
  const stride = <usize>width << 3;
  const end = matrix + <usize>size * stride;
  // Column by column, so that the products of one column do not wait for each other.
  for (let pivotRow = matrix, j: usize = 0; pivotRow < end; pivotRow += stride, j += 8) {
    const square = load<f64>(pivotRow + j) - dot(pivotRow, pivotRow, j);
    if (!(square > 0)) return false;
    const pivot = sqrt<f64>(square);
    store<f64>(pivotRow + j, pivot);
    for (let row = pivotRow + stride; row < end; row += stride) {
      store<f64>(row + j, (load<f64>(row + j) - dot(row, pivotRow, j)) / pivot);
    }
  }
  return true;
}

function dot(a: usize, b: usize, bytes: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let k: usize = 0;
  for (; k + 32 <= bytes; k += 32) {
    low = addProduct(low, v128.load(a + k), v128.load(b + k));
    high = addProduct(high, v128.load(a + k, 16), v128.load(b + k, 16));
  }
  const pair = f64x2.add(low, high);
  let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  for (; k < bytes; k += 8) sum += load<f64>(a + k) * load<f64>(b + k);
  return sum;
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function addFour(at: usize, left: v128, right: v128): void {
  v128.store(at, f64x2.add(v128.load(at), left));
  v128.store(at, f64x2.add(v128.load(at, 16), right), 16);
}
