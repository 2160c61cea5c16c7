/** LINEST, LOGEST, TREND and GROWTH (part 4, sections 6.18.41, 6.18.42, 6.18.79 and 6.18.35). */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { ARRAY, CONTEXT, LOGICAL, omissible, TABLE } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { numberAt, numbersByColumn, numbersByRow, numbersOf } from "./dense.js";
import { dot, type Fit, leastSquares, varianceFactor } from "./least-squares.js";
import { defineRemembered, remembered } from "./remembered.js";

/** What is fitted in place of each known y, and the way back. */
interface Curve {
  straighten(y: number): number;
  bend(value: number): number;
}

const LINE: Curve = { straighten: (y) => y, bend: (value) => value };
const EXPONENTIAL: Curve = {
  straighten(y) {
    if (y <= 0) throw Errors.argument;
    return Math.log(y);
  },
  bend: Math.exp,
};

/** How the known x are laid out: as one variable in the shape of the known y, or with a variable in each column or row. */
type Layout = "single" | "columns" | "rows";

interface Model {
  readonly fit: Fit;
  readonly layout: Layout;
}

function layoutOf(y: Table, x: Table | undefined): Layout {
  if (!x || (x.rowCount === y.rowCount && x.columnCount === y.columnCount)) return "single";
  if (y.columnCount === 1 && x.rowCount === y.rowCount) return "columns";
  if (y.rowCount === 1 && x.columnCount === y.columnCount) return "rows";
  throw Errors.argument;
}

function variablesOf(x: Table, layout: Layout): Float64Array[] {
  if (layout === "single") return [numbersOf(x, Errors.argument)];
  return layout === "columns" ? numbersByColumn(x, Errors.argument) : numbersByRow(x, Errors.argument);
}

/** The known x where none are given: 1, 2, 3 and so on, one column after the other. */
function countingLike({ rowCount, columnCount }: Table): Matrix {
  return Matrix.build(rowCount, columnCount, (row, column) => column * rowCount + row + 1);
}

function modelOf(curve: Curve, y: Table, x: Table | undefined, hasIntercept: boolean): Model {
  const known = numbersOf(y, Errors.argument).map(curve.straighten);
  const layout = layoutOf(y, x);
  return { fit: leastSquares(variablesOf(x ?? countingLike(y), layout), known, hasIntercept), layout };
}

/** The four rows below the coefficients (table 29 of the standard). A perfect fit has no F statistic. */
function statisticsOf(fit: Fit, sampleSize: number, hasIntercept: boolean): Scalar[][] {
  const { slopes, means, explained, residual } = fit;
  const freedom = sampleSize - slopes.length - Number(hasIntercept);
  const isPerfect = freedom === 0 || residual === 0 || explained === 0;
  const variance = isPerfect ? 0 : residual / freedom;
  const slopeErrors = Array.from(slopes, (_, index) => {
    const unit = slopes.map((_, other) => Number(other === index));
    return Math.sqrt(variance * varianceFactor(fit, unit));
  });
  const interceptError = Math.sqrt(variance * (1 / sampleSize + varianceFactor(fit, means)));
  return [
    [...slopeErrors.reverse(), hasIntercept ? interceptError : Errors.notAvailable],
    [isPerfect ? 1 : explained / (explained + residual), Math.sqrt(variance)],
    [isPerfect ? Errors.notAvailable : explained / slopes.length / variance, freedom],
    [explained, isPerfect ? 0 : residual],
  ];
}

function estimating(curve: Curve) {
  return (y: Table, x: Table | undefined, hasIntercept: boolean, hasStatistics: boolean): Matrix => {
    const { fit } = modelOf(curve, y, x, hasIntercept);
    const coefficients = [fit.intercept, ...fit.slopes].reverse().map(curve.bend);
    const statistics = hasStatistics ? statisticsOf(fit, y.rowCount * y.columnCount, hasIntercept) : [];
    const rows = [coefficients, ...statistics];
    return Matrix.build(rows.length, coefficients.length, (row, column) => rows[row]?.[column] ?? Errors.notAvailable);
  };
}

function predict(curve: Curve, { fit, layout }: Model, x: Table): Matrix | FormulaError {
  const { slopes, intercept } = fit;
  const { rowCount, columnCount } = x;
  if (layout === "single") {
    const numbers = numbersOf(x, Errors.argument);
    return Matrix.build(rowCount, columnCount, (row, column) =>
      curve.bend(numberAt(numbers, column * rowCount + row) * numberAt(slopes, 0) + intercept),
    );
  }
  if ((layout === "columns" ? columnCount : rowCount) !== slopes.length) return Errors.argument;
  const points = layout === "columns" ? numbersByRow(x, Errors.argument) : numbersByColumn(x, Errors.argument);
  const valueAt = (row: number, column: number): number =>
    curve.bend(dot(points[row + column] as Float64Array, slopes) + intercept);
  return layout === "columns" ? Matrix.build(rowCount, 1, valueAt) : Matrix.build(1, columnCount, valueAt);
}

function predicting(curve: Curve) {
  return (context: Context, y: Table, x: Table | undefined, newX: Table | undefined, hasIntercept: boolean) => {
    const model = remembered(context, modelOf, curve, y, x, hasIntercept);
    return predict(curve, model, newX ?? x ?? countingLike(y));
  };
}

const ESTIMATE = [ARRAY, omissible(ARRAY), omissible(LOGICAL, true), omissible(LOGICAL, false)] as const;
const PREDICTION = [CONTEXT, TABLE, omissible(TABLE), omissible(TABLE), omissible(LOGICAL, true)] as const;

/** The functions of this family. */
export const REGRESSION_FUNCTIONS = [
  define("GROWTH", PREDICTION, predicting(EXPONENTIAL)),
  defineRemembered("LINEST", ESTIMATE, estimating(LINE)),
  defineRemembered("LOGEST", ESTIMATE, estimating(EXPONENTIAL)),
  define("TREND", PREDICTION, predicting(LINE)),
];
