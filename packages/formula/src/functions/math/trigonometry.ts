/** The circular and hyperbolic functions (part 4, section 6.16). Outside its domain, each gives #NUM! unless it says otherwise. */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { NUMBER } from "../../evaluator/parameters.js";
import { Errors, type Scalar } from "../../values/scalar.js";

/** From this angle on, neighbouring numbers lie many turns apart, and LibreOffice gives no result. */
const LARGEST_ANGLE = 2 ** 63;

function ofNumber(name: string, calculate: (value: number) => Scalar): FunctionDefinition {
  return define(name, [NUMBER], calculate);
}

function ofAngle(name: string, calculate: (angle: number) => number): FunctionDefinition {
  return ofNumber(name, (angle) => (Math.abs(angle) > LARGEST_ANGLE ? Errors.value : calculate(angle)));
}

/** The functions of this family. */
export const TRIGONOMETRIC_FUNCTIONS = [
  define("PI", [], () => Math.PI),
  ofNumber("DEGREES", (radians) => radians * (180 / Math.PI)),
  ofNumber("RADIANS", (degrees) => degrees * (Math.PI / 180)),

  ofAngle("SIN", Math.sin),
  ofAngle("COS", Math.cos),
  ofAngle("TAN", Math.tan),
  ofAngle("COT", (angle) => 1 / Math.tan(angle)),
  ofAngle("SEC", (angle) => 1 / Math.cos(angle)),
  ofAngle("CSC", (angle) => 1 / Math.sin(angle)),

  ofNumber("ASIN", Math.asin),
  ofNumber("ACOS", Math.acos),
  ofNumber("ATAN", Math.atan),
  ofNumber("ACOT", (value) => Math.atan2(1, value)),
  define("ATAN2", [NUMBER, NUMBER], (x, y) => Math.atan2(y, x)),

  ofNumber("SINH", Math.sinh),
  ofNumber("COSH", Math.cosh),
  ofNumber("TANH", Math.tanh),
  ofNumber("COTH", (value) => 1 / Math.tanh(value)),
  ofNumber("SECH", (value) => 1 / Math.cosh(value)),
  ofNumber("CSCH", (value) => 1 / Math.sinh(value)),

  ofNumber("ASINH", Math.asinh),
  ofNumber("ACOSH", (value) => (value < 1 ? Errors.argument : Math.acosh(value))),
  ofNumber("ATANH", (value) => (Math.abs(value) >= 1 ? Errors.argument : Math.atanh(value))),
  ofNumber("ACOTH", (value) => (Math.abs(value) <= 1 ? Errors.argument : Math.atanh(1 / value))),
];
