/** φ, the standard normal density. */
function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ, the standard normal distribution function, to about 14 digits, far into the lower tail too. */
export function normalCdf(x: number): number {
  if (x > 2) return 1 - upperTail(x);
  if (x < -2) return upperTail(-x);
  // Φ(x) = ½ + φ(x) (x + x³/3 + x⁵/(3·5) + …)
  let sum = 0;
  for (let term = x, k = 3; k < 64; term *= (x * x) / k, k += 2) sum += term;
  return 0.5 + normalDensity(x) * sum;
}

/** 1 − Φ(x) = φ(x) / (x + 1/(x + 2/(x + …))), Laplace's continued fraction, for x ≥ 2. */
function upperTail(x: number): number {
  let fraction = x;
  for (let k = 120; k > 0; k--) fraction = x + k / fraction;
  return normalDensity(x) / fraction;
}

/**
 * E g(Z) for a standard normal Z and a smooth, bounded g. On such integrands the trapezoid rule
 * converges exponentially: steps of ¼ out to ±9 leave only rounding error.
 */
export function normalExpectation(g: (z: number) => number): number {
  let sum = 0;
  let mass = 0;
  for (let z = -9; z <= 9; z += 0.25) {
    sum += g(z) * normalDensity(z);
    mass += normalDensity(z);
  }
  return sum / mass;
}
