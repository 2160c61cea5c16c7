/** Functions that the caller of a calculation brings. */
import { define, type FunctionDefinition, type Result } from "../evaluator/definition.js";
import { rest, VALUE } from "../evaluator/parameters.js";
import { checkArraySize, Matrix } from "../values/matrix.js";
import { Range, RangeList } from "../values/range.js";
import { Errors, errorNamed, FormulaError, type Scalar, Unsure } from "../values/scalar.js";
import { isScalar, type Value } from "../values/value.js";

type Plain = number | string | null;

function plain(value: Scalar): Plain {
  if (value instanceof FormulaError) throw value;
  return value;
}

/** One cell is its value, and more are a list of rows. A range ends with the last row that its sheet uses. */
function argumentOf(value: Value): Plain | Plain[][] {
  if (isScalar(value)) return plain(value);
  if (value instanceof RangeList) throw Errors.parameterList;
  if (value instanceof Range && value.rowCount * value.columnCount === 1) return plain(value.at(0, 0));
  const rowCount = value instanceof Range ? value.usedRowCount : value.rowCount;
  checkArraySize(rowCount * value.columnCount);
  return Array.from({ length: rowCount }, (_, row) =>
    Array.from({ length: value.columnCount }, (_, column) => plain(value.at(row, column))),
  );
}

function scalarOf(name: string, returned: unknown): Scalar {
  if (returned === null || typeof returned === "number" || typeof returned === "string") return returned;
  if (typeof returned === "boolean") return Number(returned);
  const { type, value } = Object(returned) as { type?: unknown; value?: unknown };
  if (type === "error" && typeof value === "string") return errorNamed(value);
  throw new Unsure(`calls ${name}, which returned no number, text, boolean, null, error value or list of rows`);
}

function resultOf(name: string, returned: unknown): Result {
  if (typeof returned === "boolean") return returned;
  if (!Array.isArray(returned) || !returned.every(Array.isArray)) return scalarOf(name, returned);
  const columnCount = returned.reduce((most, row) => Math.max(most, row.length), 0);
  return Matrix.build(returned.length, columnCount, (row, column) => scalarOf(name, returned[row]?.[column] ?? null));
}

/** An error among the arguments is the result. If the function throws, the formula is skipped. */
export function customFunction(
  name: string,
  calculate: (...values: (Plain | Plain[][])[]) => unknown,
): FunctionDefinition {
  return define(name.toUpperCase(), [rest(VALUE, 0)], (values) => {
    const given = values.map(argumentOf);
    let returned: unknown;
    try {
      returned = calculate(...given);
    } catch (error) {
      throw new Unsure(`calls ${name}, which threw: ${error instanceof Error ? error.message : String(error)}`);
    }
    return resultOf(name, returned);
  });
}
