import { Cholesky, dot, norm, paddedWidth } from "./dense.ts";

/** A step that lowers the linearised sum of squares as far as the trust region allows. */
export interface Step {
  readonly change: Float64Array;
  readonly length: number;
  /** The λ of (JᵀJ + λI) s = −Jᵀr. At 0 the region did not bind: this is Gauss–Newton's step. */
  readonly damping: number;
  /** The derivative of the sum of squares along `change`, and the fall that the model predicts. */
  readonly slope: number;
  readonly predictedFall: number;
}

/**
 * The share of itself that is added to each diagonal entry of JᵀJ: just above its rounding error.
 * It lets a singular Jacobian be factored, whatever the scales of the columns.
 */
const RIDGE = 1e-14;

/** A bound step is good enough once it spans this much of the radius. It never exceeds it. */
const SHORTEST = 0.8;
const MOST_TRIES = 12;

/**
 * Finds the damping at which the step fills the trust region, by Newton's method on 1 / ‖s(λ)‖
 * inside a shrinking bracket (Moré 1978), starting from `guess`. `gram` is that of [J r], and
 * `halfGradient` is Jᵀr. Returns nothing if the numbers overflow.
 */
export function trustRegionStep(
  gram: Float64Array,
  halfGradient: Float64Array,
  radius: number,
  guess: number,
): Step | undefined {
  const aim = (radius * (1 + SHORTEST)) / 2;
  let low = 0;
  let high = norm(halfGradient) / aim;
  let damping = Math.min(guess, high);
  let hasTriedUndamped = false;
  for (let tries = 1; ; tries++) {
    hasTriedUndamped ||= damping === 0;
    const factor = factorise(gram, halfGradient.length, damping);
    if (!factor) return undefined;
    const change = factor.backward(factor.forward(halfGradient.map((value) => -value)));
    const length = norm(change);
    const fits = length <= radius && (damping === 0 || length >= SHORTEST * radius);
    if (fits || tries === MOST_TRIES) {
      if (!Number.isFinite(length)) return undefined;
      return describe(halfGradient, change, damping, Math.min(1, radius / length));
    }
    if (length < aim) high = damping;
    else low = damping;
    const stiffness = length / norm(factor.forward(change));
    damping += (stiffness ** 2 * (length - aim)) / aim;
    if (damping <= 0 && low === 0 && !hasTriedUndamped) damping = 0;
    else if (!(damping > low && damping < high)) {
      damping = Math.max(high / 1000, Math.sqrt(low * high));
    }
  }
}

/** Factors JᵀJ + λI, with more of a ridge if rounding has left it indefinite. */
function factorise(gram: Float64Array, size: number, damping: number): Cholesky | undefined {
  const width = paddedWidth(size);
  const diagonal = new Float64Array(size);
  for (let ridge = RIDGE; ridge < 10; ridge *= 100) {
    for (let i = 0; i < size; i++) {
      // An unknown without effect has a zero row, so any positive pivot leaves it where it is.
      diagonal[i] = gram[i * width + i] * (1 + ridge) + damping || 1;
    }
    const factor = Cholesky.of(gram, diagonal);
    if (factor) return factor;
  }
  return undefined;
}

/** The step `share * full`, where `full` solves the damped equations. */
function describe(
  halfGradient: Float64Array,
  full: Float64Array,
  damping: number,
  share: number,
): Step {
  const descent = -dot(halfGradient, full);
  // By the damped equations, ‖Js‖² = −sᵀJᵀr − λ‖s‖².
  const curvature = descent - damping * dot(full, full);
  const change = full.map((value) => share * value);
  return {
    change,
    length: norm(change),
    damping,
    slope: -2 * share * descent,
    predictedFall: share * (2 * descent - share * curvature),
  };
}
