/** Products and sums over many numbers (part 4, section 6.16). */
import { define } from "../../evaluator/definition.js";
import { refined, rest, VALUE } from "../../evaluator/parameters.js";
import { Sum } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { tablesIn, type Value } from "../../values/value.js";
import { folding } from "./fold.js";
import { GIVEN_NUMBER, NUMBER_OR_TABLE, required } from "./parameters.js";

/** Texts in ranges and arrays are passed over, but one that is given directly is an error. */
const TERMS = refined(VALUE, (value) => (typeof value === "string" ? Errors.value : (value ?? 0)));

/** Undefined if there is no number. */
const productOf = folding<number | undefined>({
  start: undefined,
  step: (product, value) => (typeof value === "number" ? (product ?? 1) * value : product),
  join: (first, second) => (second === undefined ? first : (first ?? 1) * second),
});

const squaresOf = folding({
  start: new Sum(),
  step(sum, value) {
    const next = sum.copy();
    if (typeof value === "number") next.add(value * value);
    return next;
  },
  join(first, second) {
    const both = first.copy();
    both.include(second);
    return both;
  },
});

/** The coefficients are read row by row, and an empty cell or a text among them is 0. */
function powerSeries(x: number, firstExponent: number, step: number, given: Value): Scalar {
  const [coefficients, another] = tablesIn(given);
  if (!coefficients || another) return Errors.parameterList;
  if (x === 0 && firstExponent === 0) return Errors.value;
  const sum = new Sum();
  coefficients.forEach((coefficient, row, column) => {
    if (typeof coefficient === "string") return;
    if (typeof coefficient !== "number") throw coefficient;
    sum.add(coefficient * x ** (firstExponent + step * (row * coefficients.columnCount + column)));
  });
  return sum.value;
}

/** The functions of this family. */
export const SERIES_FUNCTIONS = [
  define("PRODUCT", [rest(TERMS, 0)], (values) => productOf(values) ?? 0, { format: "inherited" }),
  define("SUMSQ", [rest(TERMS, 0)], (values) => squaresOf(values).value, { format: "inherited" }),
  define("SERIESSUM", [GIVEN_NUMBER, GIVEN_NUMBER, GIVEN_NUMBER, required(NUMBER_OR_TABLE)], powerSeries),
];
