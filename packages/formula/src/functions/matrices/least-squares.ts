/** Fits a linear model by least squares. Householder's reflections keep the digits that the normal equations lose. */
import { Sum, subtract, sumOf } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import { checkWork, numberAt } from "./dense.js";

/** A variable depends on the others if they leave less than this part of it unexplained. */
const DEPENDENCE = 2 ** -48;

/** The model y = intercept + slope₁ × x₁ + slope₂ × x₂ + …, and how well it fits. */
export interface Fit {
  readonly slopes: Float64Array;
  readonly intercept: number;
  /** The mean of each variable, or zeros for a model without an intercept. */
  readonly means: Float64Array;
  /** The columns of the upper triangle R, for which RᵀR = XᵀX, where X has the variables less their means. */
  readonly triangle: readonly Float64Array[];
  /** The sums of squares that the model explains, and that it leaves. */
  readonly explained: number;
  readonly residual: number;
}

/** The sum of the products of two lists, from one index on. */
export function dot(a: Float64Array, b: Float64Array, first = 0): number {
  const sum = new Sum();
  for (let index = first; index < a.length; index++) sum.add(numberAt(a, index) * numberAt(b, index));
  return sum.value;
}

/** The length of a vector from one index on. Scaling keeps the squares from overflowing. */
function norm(vector: Float64Array, first = 0): number {
  const rest = vector.subarray(first);
  const scale = rest.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (scale === 0) return 0;
  const scaled = rest.map((value) => value / scale);
  return scale * Math.sqrt(dot(scaled, scaled));
}

/** Reflects all columns, so that the one at `step` has only zeros below the diagonal. Those zeros are not written. */
function reflect(columns: readonly Float64Array[], step: number, length: number): void {
  const pivot = columns[step] as Float64Array;
  const sign = numberAt(pivot, step) < 0 ? -1 : 1;
  const normal = pivot.map((value) => value / length);
  normal[step] = numberAt(normal, step) + sign;
  const halfSquare = Math.abs(numberAt(normal, step));
  for (const column of columns.slice(step + 1)) {
    const factor = dot(normal, column, step) / halfSquare;
    for (let row = step; row < column.length; row++)
      column[row] = numberAt(column, row) - factor * numberAt(normal, row);
  }
  pivot[step] = -sign * length;
}

/** Solves Rx = b, where R is an upper triangle. */
function solveUpper(triangle: readonly Float64Array[], right: Float64Array): Float64Array {
  const solution = right.slice(0, triangle.length);
  for (let row = triangle.length - 1; row >= 0; row--) {
    let value = numberAt(solution, row);
    for (let column = row + 1; column < triangle.length; column++)
      value -= numberAt(triangle[column] as Float64Array, row) * numberAt(solution, column);
    solution[row] = value / numberAt(triangle[row] as Float64Array, row) + 0;
  }
  return solution;
}

/** vᵀ(XᵀX)⁻¹v: the variance of a weighted sum of the slopes, in units of the variance of the residuals. */
export function varianceFactor({ triangle }: Fit, weights: Float64Array): number {
  const solution = weights.slice();
  for (const [index, column] of triangle.entries()) {
    let value = numberAt(solution, index);
    for (let row = 0; row < index; row++) value -= numberAt(column, row) * numberAt(solution, row);
    solution[index] = value / numberAt(column, index);
  }
  return dot(solution, solution);
}

/** The slopes and the triangle for several variables. It throws the error value if they depend on one another. */
function solve(variables: readonly Float64Array[], y: Float64Array, sizes: readonly number[]) {
  const columns = [...variables, y].map((column) => column.slice());
  for (const [step, size] of sizes.entries()) {
    const length = norm(columns[step] as Float64Array, step);
    if (length <= size * DEPENDENCE) throw Errors.value;
    reflect(columns, step, length);
  }
  const triangle = columns.slice(0, -1).map((column, index) => column.slice(0, index + 1));
  return { slopes: solveUpper(triangle, columns.at(-1) as Float64Array), triangle };
}

/** For one variable the plain formula is as good, and it is exact for small whole numbers. */
function solveSimple(x: Float64Array, y: Float64Array) {
  const square = dot(x, x);
  if (square === 0) throw Errors.value;
  return { slopes: Float64Array.of(dot(x, y) / square), triangle: [Float64Array.of(Math.sqrt(square))] };
}

/** Each variable has a number for each number of `y`. It throws the error value if there is no single best fit. */
export function leastSquares(variables: readonly Float64Array[], y: Float64Array, hasIntercept: boolean): Fit {
  if (y.length < variables.length + Number(hasIntercept)) throw Errors.argument;
  checkWork(y.length * variables.length ** 2);
  const meanOf = (numbers: Float64Array): number => (hasIntercept ? sumOf(numbers) / numbers.length : 0);
  const means = Float64Array.from(variables, meanOf);
  const meanOfY = meanOf(y);
  const centered = variables.map((x, index) => x.map((value) => subtract(value, numberAt(means, index))));
  const centeredY = y.map((value) => subtract(value, meanOfY));
  const sizes = variables.map((x) => norm(x));
  const { slopes, triangle } =
    centered.length === 1 ? solveSimple(centered[0] as Float64Array, centeredY) : solve(centered, centeredY, sizes);

  const fitted = centeredY.map((_, row) =>
    centered.reduce((sum, x, index) => sum + numberAt(x, row) * numberAt(slopes, index), 0),
  );
  const residuals = centeredY.map((value, row) => value - numberAt(fitted, row));
  const intercept = meanOfY - dot(means, slopes);
  return { slopes, intercept, means, triangle, explained: dot(fitted, fitted), residual: dot(residuals, residuals) };
}
