/** Parameters of the functions that came to LibreOffice as add-ins, and are stricter than its own. */
import { INTEGER, NUMBER, omissible, type Parameter, refined, scalarParameter } from "../../evaluator/parameters.js";
import { toNumber } from "../../values/convert.js";
import { Errors, FormulaError } from "../../values/scalar.js";

/** The same parameter, for which an argument that is left empty, as in "MROUND(15;)", is an error and not 0. */
export function required<T>(parameter: Parameter<T>): Parameter<T> {
  // An error that stands in for an argument is the result of the call, so the function never sees it.
  return omissible<T | FormulaError>(parameter, Errors.argument) as Parameter<T>;
}

/** A number that must be given. */
export const GIVEN_NUMBER: Parameter<number> = required(NUMBER);

/** A number that must be given, cut to a whole one of 32 bits. */
export const GIVEN_INTEGER: Parameter<number> = required(
  refined(INTEGER, (value) => (value >= -(2 ** 31) && value < 2 ** 31 ? value : Errors.argument)),
);

/** A number, or undefined for an empty cell, an empty text or no argument. Any other text must be a number. */
export const NUMBER_IF_ANY: Parameter<number | undefined> = omissible(
  scalarParameter((value, settings) => {
    if (value === null || value === "") return undefined;
    const number = toNumber(value, settings);
    return number instanceof FormulaError && typeof value === "string" ? Errors.argument : number;
  }),
);
