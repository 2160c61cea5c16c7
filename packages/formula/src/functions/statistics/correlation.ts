/** The functions of two variables that are measured in pairs: covariance, correlation and the line of regression. */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { ARRAY, NUMBER } from "../../evaluator/parameters.js";
import { subtract } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { mean, squaredDeviations, sumOver } from "./measures.js";
import { remembered } from "./remembered.js";
import { pairsOf } from "./samples.js";

/** The means of both variables, and the sums of the squares and products of their deviations. */
interface Scatter {
  readonly count: number;
  readonly meanX: number;
  readonly meanY: number;
  readonly squaresX: number;
  readonly squaresY: number;
  readonly products: number;
}

function scatterOf(tableY: Table, tableX: Table): Scatter {
  return remembered("scatter", [tableY, tableX], () => {
    const { first: ys, second: xs } = pairsOf(tableY, tableX);
    if (xs.length === 0) throw Errors.value;
    const meanX = mean(xs);
    const meanY = mean(ys);
    const products = sumOver(xs, (x, index) => subtract(x, meanX) * subtract(ys[index] as number, meanY));
    return {
      count: xs.length,
      meanX,
      meanY,
      squaresX: squaredDeviations(xs),
      squaresY: squaredDeviations(ys),
      products,
    };
  });
}

function sampleCovariance({ products, count }: Scatter): number {
  if (count < 2) throw Errors.value;
  return products / (count - 1);
}

function correlation({ products, squaresX, squaresY }: Scatter): number {
  if (squaresX === 0 || squaresY === 0) throw Errors.divisionByZero;
  // Written so, it cannot overflow, and is exactly 1 for a variable and itself.
  const coefficient = products / squaresX / Math.sqrt(squaresY / squaresX);
  return Math.max(-1, Math.min(coefficient, 1));
}

function slope({ products, squaresX }: Scatter): number {
  if (squaresX === 0) throw Errors.divisionByZero;
  return products / squaresX;
}

function predicted(x: number, scatter: Scatter): number {
  return scatter.meanY + slope(scatter) * (x - scatter.meanX);
}

function forecast(x: number, tableY: Table, tableX: Table): number {
  return predicted(x, scatterOf(tableY, tableX));
}

function standardError(scatter: Scatter): number {
  if (scatter.count < 3) throw Errors.value;
  const residual = subtract(scatter.squaresY, slope(scatter) * scatter.products);
  return Math.sqrt(Math.max(residual, 0) / (scatter.count - 2));
}

function definePaired(name: string, measure: (scatter: Scatter) => number): FunctionDefinition {
  return define(name, [ARRAY, ARRAY], (tableY, tableX) => measure(scatterOf(tableY, tableX)));
}

/** The functions of this family. */
export const CORRELATION_FUNCTIONS = [
  definePaired("CORREL", correlation),
  definePaired("COVAR", ({ products, count }) => products / count),
  definePaired("COVARIANCE.P", ({ products, count }) => products / count),
  definePaired("COVARIANCE.S", sampleCovariance),
  define("FORECAST", [NUMBER, ARRAY, ARRAY], forecast),
  define("FORECAST.LINEAR", [NUMBER, ARRAY, ARRAY], forecast),
  definePaired("INTERCEPT", (scatter) => predicted(0, scatter)),
  definePaired("PEARSON", correlation),
  definePaired("RSQ", (scatter) => correlation(scatter) ** 2),
  definePaired("SLOPE", slope),
  definePaired("STEYX", standardError),
];
