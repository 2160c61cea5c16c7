/** Parameters of the functions that came to LibreOffice as add-ins, and are stricter than its own. */
import { NUMBER, omissible, type Parameter, refined, scalarParameter, VALUE } from "../../evaluator/parameters.js";
import { toNumber } from "../../values/convert.js";
import { Range } from "../../values/range.js";
import { Errors, FormulaError } from "../../values/scalar.js";
import { isScalar, type Value } from "../../values/value.js";

/** The same parameter, for which an argument that is left empty, as in "MROUND(15;)", is an error and not 0. */
export function required<T>(parameter: Parameter<T>): Parameter<T> {
  // An error that stands in for an argument is the result of the call, so the function never sees it.
  return omissible<T | FormulaError>(parameter, Errors.argument) as Parameter<T>;
}

/** A number that must be given. */
export const GIVEN_NUMBER: Parameter<number> = required(NUMBER);

/** Ranges and arrays come whole. Anything else, a single cell too, converts to a number. */
export const NUMBER_OR_TABLE: Parameter<Value> = refined(VALUE, (value, { settings }) => {
  const isOneCell = value instanceof Range && value.rowCount * value.columnCount === 1;
  const single = isOneCell ? value.at(0, 0) : value;
  return isScalar(single) ? toNumber(single, settings) : single;
});

/** A number, or undefined for an empty text or no argument. Any other text must be a number. */
export const NUMBER_IF_ANY: Parameter<number | undefined> = omissible(
  scalarParameter((value, settings) => {
    if (value === "") return undefined;
    const number = toNumber(value, settings);
    return number instanceof FormulaError && typeof value === "string" ? Errors.argument : number;
  }),
);
