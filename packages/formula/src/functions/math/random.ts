/** Random numbers, which the seed of the calculation decides. The .NV forms are those that LibreOffice does not renew on every edit. */
import { type Context, drawRandom } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CONTEXT, IS_ARRAY, NUMBER } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { ceiling, roundMagnitude } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";

/** Each cell of a matrix formula gets a number of its own. */
function draw(context: Context, isArray: boolean, scale: (fraction: number) => number): Value {
  const next = (): number => scale(drawRandom(context));
  const { rowCount, columnCount } = context;
  return isArray && rowCount * columnCount > 1 ? Matrix.build(rowCount, columnCount, next) : next();
}

function fraction(context: Context, isArray: boolean): Value {
  return draw(context, isArray, (drawn) => drawn);
}

/** As in LibreOffice, a bound with a fraction is rounded away from zero. */
function between(context: Context, isArray: boolean, bottom: number, top: number): Value {
  const least = roundMagnitude(bottom, 0, ceiling);
  const greatest = roundMagnitude(top, 0, ceiling);
  if (least > greatest) return Errors.argument;
  return draw(context, isArray, (drawn) => Math.min(least + Math.floor(drawn * (greatest - least + 1)), greatest));
}

/** The functions of this family. */
export const RANDOM_FUNCTIONS = [
  define("RAND", [CONTEXT, IS_ARRAY], fraction),
  define("RAND.NV", [CONTEXT, IS_ARRAY], fraction),
  define("RANDBETWEEN", [CONTEXT, IS_ARRAY, NUMBER, NUMBER], between),
  define("RANDBETWEEN.NV", [CONTEXT, IS_ARRAY, NUMBER, NUMBER], between),
];
