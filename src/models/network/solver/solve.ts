import { InputError } from "../../../common/errors.ts";
import type { Rows, Vector } from "../../../common/rows.ts";
import { validate } from "../../../common/validate.ts";
import { checkRows, checkVector } from "../../checks.ts";
import { addGram, dot, paddedWidth } from "./dense.ts";
import { levenbergMarquardt, type Solution } from "./levenberg-marquardt.ts";
import { solverOptions, type SolverOptions } from "./options.ts";

export interface LeastSquaresProblem {
  /** The residuals at a point. Away from the start, NaN or Infinity makes the solver step back. */
  residuals(point: Float64Array): Vector;
  /** A row per residual, with its derivative by each unknown. */
  jacobian(point: Float64Array): Rows;
  readonly start: Vector;
}

const PLACE = "solveLeastSquares";

/** Minimises a sum of squared residuals, with the solver and options of `LeastSquaresTrainer`. */
export function solveLeastSquares(
  problem: LeastSquaresProblem,
  options: SolverOptions = {},
): Solution {
  const settings = validate(solverOptions, options, PLACE);
  const count = checkProblem(problem);
  const size = problem.start.length;
  const width = paddedWidth(size);
  const cells = new Float64Array(count * width);

  function value(point: Float64Array): number {
    const residuals = Float64Array.from(problem.residuals(point));
    return dot(residuals, residuals);
  }

  function gram(point: Float64Array): Float64Array {
    const residuals = problem.residuals(point);
    problem.jacobian(point).forEach((row, i) => {
      cells.set(row, i * width);
      cells[i * width + size] = residuals[i];
    });
    const sums = new Float64Array(width * width);
    addGram(cells, width, sums);
    return sums;
  }

  return levenbergMarquardt({ value, gram }, Float64Array.from(problem.start), settings);
}

/** Tries the problem at its start, and returns the number of residuals. */
function checkProblem(problem: LeastSquaresProblem): number {
  if (typeof problem?.residuals !== "function" || typeof problem.jacobian !== "function") {
    throw new InputError(`${PLACE}: the problem needs the functions residuals and jacobian.`);
  }
  checkVector(PLACE, problem.start, problem.start?.length, { name: "start" });
  if (problem.start.length === 0) throw new InputError(`${PLACE}: start has no values.`);
  const start = Float64Array.from(problem.start);
  const residuals = problem.residuals(start);
  checkVector(PLACE, residuals, residuals?.length, { name: "residuals(start)" });
  const jacobian = problem.jacobian(start);
  checkRows(PLACE, jacobian, { name: "jacobian(start)", columns: start.length });
  if (jacobian.length !== residuals.length) {
    throw new InputError(
      `${PLACE}: jacobian(start) has ${jacobian.length} rows, ` +
        `but there are ${residuals.length} residuals.`,
    );
  }
  return residuals.length;
}
