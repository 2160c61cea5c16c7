/** Functions that make an array of numbers from nothing. */
import { type Context, drawRandom } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CONTEXT, INTEGER, LOGICAL, NUMBER, omissible } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { add, ceiling } from "../../values/numbers.js";
import { Errors, type FormulaError } from "../../values/scalar.js";
import { defineRemembered } from "../matrices/remembered.js";

const COUNT = omissible(INTEGER, 1);

function sequence(rowCount: number, columnCount: number, start: number, step: number): Matrix {
  return Matrix.build(rowCount, columnCount, (row, column) => add(start, (row * columnCount + column) * step));
}

/** Whole numbers may equal either limit, and both limits are rounded up first, as for RANDBETWEEN. */
function randomArray(
  context: Context,
  rowCount: number,
  columnCount: number,
  least: number,
  greatest: number,
  isWhole: boolean,
): Matrix | FormulaError {
  if (least > greatest) return Errors.argument;
  const start = isWhole ? ceiling(least) : least;
  const width = isWhole ? ceiling(greatest) - start + 1 : greatest - start;
  return Matrix.build(rowCount, columnCount, () => {
    const offset = drawRandom(context) * width;
    return start + (isWhole ? Math.floor(offset) : offset);
  });
}

/** The functions of this family. */
export const MAKING_FUNCTIONS = [
  define(
    "RANDARRAY",
    [CONTEXT, COUNT, COUNT, omissible(NUMBER, 0), omissible(NUMBER, 1), omissible(LOGICAL, false)],
    randomArray,
  ),
  defineRemembered("SEQUENCE", [COUNT, COUNT, omissible(NUMBER, 1), omissible(NUMBER, 1)], sequence),
];
