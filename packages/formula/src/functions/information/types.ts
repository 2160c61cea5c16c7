/** What kind of thing a value is (part 4, section 6.13). */
import type { Context, Evaluate } from "../../evaluator/context.js";
import { type Compiler, define, defineForm } from "../../evaluator/definition.js";
import { lift } from "../../evaluator/operands.js";
import { ANY_SCALAR, ANY_VALUE, CELL, CONTEXT, IS_ARRAY, SCALAR } from "../../evaluator/parameters.js";
import { isEmptyCell } from "../../evaluator/references.js";
import { contains } from "../../syntax/address.js";
import type { Expression } from "../../syntax/tree.js";
import { Formats } from "../../values/format.js";
import { Matrix } from "../../values/matrix.js";
import { truncate } from "../../values/numbers.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import { storedFormulaOf } from "./formulas.js";

const TYPES = { number: 1, text: 2, logical: 4, formula: 8, error: 16, array: 64 } as const;

/** In the order of their numbers for ERROR.TYPE. */
const STANDARD_ERRORS: readonly Scalar[] = [
  Errors.null,
  Errors.divisionByZero,
  Errors.value,
  Errors.reference,
  Errors.name,
  Errors.number,
  Errors.notAvailable,
];

/** A formula is never blank, even if it hands on an empty cell. */
function isBlank(cell: Scalar | Range): boolean {
  return cell instanceof Range ? isEmptyCell(cell.cells, cell.row, cell.column) : cell === null;
}

function isOdd(value: number | string | null): boolean {
  if (typeof value === "string") throw Errors.parameterList;
  return truncate(value ?? 0) % 2 !== 0;
}

/** A logical value is a number with the logical format. Arrays keep no formats, so as in LibreOffice they have none. */
function compileIsLogical([node]: readonly Expression[], compiler: Compiler): Evaluate {
  const operand = compiler.operand(node as Expression);
  return (context) => {
    const value = operand(context);
    const isLogical = typeof value === "number" && context.format.kind === "logical";
    context.format = Formats.logical;
    return value instanceof Matrix ? lift([value], () => 0) : Number(isLogical);
  };
}

function typeOfScalar(value: Scalar): number {
  if (value instanceof FormulaError) return TYPES.error;
  return typeof value === "string" ? TYPES.text : TYPES.number;
}

/** As in LibreOffice, a cell with a formula has a type of its own, and only a cell can be logical. */
function typeOf(context: Context, isArray: boolean, given: Value): number | FormulaError {
  const isMany = given instanceof Range && given.rowCount * given.columnCount > 1;
  if (given instanceof Matrix || (isMany && isArray)) return TYPES.array;
  if (given instanceof RangeList) return TYPES.error;
  if (!(given instanceof Range)) return typeOfScalar(given);
  const row = given.rowCount === 1 ? given.row : context.row;
  const column = given.columnCount === 1 ? given.column : context.column;
  const value = new Range(given.cells, row, column, 1, 1);
  if (!contains(given, value)) return Errors.value;
  const content = value.at(0, 0);
  if (content instanceof FormulaError) return TYPES.error;
  if (storedFormulaOf(value, context.book)) return TYPES.formula;
  const isLogical = typeof content === "number" && value.cells.format(value.row, value.column).kind === "logical";
  return isLogical ? TYPES.logical : typeOfScalar(content);
}

/** The functions of this family. */
export const TYPE_FUNCTIONS = [
  define("ERROR.TYPE", [ANY_SCALAR], (value) => STANDARD_ERRORS.indexOf(value) + 1 || Errors.notAvailable),
  define("ERRORTYPE", [ANY_SCALAR], (value) => (value instanceof FormulaError ? value.code : Errors.notAvailable)),
  define("ISBLANK", [CELL], isBlank),
  define("ISERR", [ANY_SCALAR], (value) => value instanceof FormulaError && value !== Errors.notAvailable),
  define("ISERROR", [ANY_SCALAR], (value) => value instanceof FormulaError),
  define("ISEVEN", [SCALAR], (value) => !isOdd(value)),
  defineForm("ISLOGICAL", 1, 1, compileIsLogical),
  define("ISNA", [ANY_SCALAR], (value) => value === Errors.notAvailable),
  define("ISNONTEXT", [ANY_SCALAR], (value) => typeof value !== "string"),
  define("ISNUMBER", [ANY_SCALAR], (value) => typeof value === "number"),
  define("ISODD", [SCALAR], isOdd),
  define("ISREF", [ANY_VALUE], (value) => value instanceof Range || value instanceof RangeList),
  define("ISTEXT", [ANY_SCALAR], (value) => typeof value === "string"),
  define("N", [SCALAR], (value) => (typeof value === "number" ? value : 0)),
  define("NA", [], () => Errors.notAvailable),
  define("TYPE", [CONTEXT, IS_ARRAY, ANY_VALUE], typeOf),
];
