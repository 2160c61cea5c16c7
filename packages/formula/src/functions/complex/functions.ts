/** The functions of complex numbers (part 4, section 6.8). A result has the unit, "i" or "j", of the first argument that has one. */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { omissible, refined, rest, SCALAR, VALUE } from "../../evaluator/parameters.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import { folding } from "../math/fold.js";
import { GIVEN_NUMBER, required } from "../math/parameters.js";
import * as math from "./arithmetic.js";
import { type Complex, parseComplex, spellComplex } from "./notation.js";

type Operation = (a: Complex, b: Complex) => Complex;

function toComplex(value: number | string | null): Complex {
  const complex = typeof value === "string" ? parseComplex(value) : { real: value ?? 0, imaginary: 0 };
  if (!complex) throw Errors.argument;
  return complex;
}

const COMPLEX = required(refined(SCALAR, toComplex));
/** An empty cell is 0 (section 6.3.10), which has no powers in the standard (6.8.17). LibreOffice agrees for that cell. */
const BASE = required(refined(SCALAR, (value) => toComplex(value ?? "")));

function compose(real: number, imaginary: number, suffix: number | string | null): Scalar {
  const unit = suffix === "" ? "i" : suffix;
  return unit === "i" || unit === "j" ? spellComplex({ real, imaginary, unit }) : Errors.argument;
}

function unary(name: string, calculate: (z: Complex) => Complex): FunctionDefinition {
  return define(name, [COMPLEX], (z) => spellComplex({ ...calculate(z), unit: z.unit }));
}

function keepingUnit(operation: Operation): Operation {
  return (a, b) => ({ ...operation(a, b), unit: a.unit ?? b.unit });
}

function binary(name: string, operation: Operation): FunctionDefinition {
  const combine = keepingUnit(operation);
  return define(name, [COMPLEX, COMPLEX], (a, b) => spellComplex(combine(a, b)));
}

/** Empty cells and empty texts are passed over, and nothing at all gives 0. */
function overAll(name: string, operation: Operation): FunctionDefinition {
  const combine = keepingUnit(operation);
  const join = (a: Complex | undefined, b: Complex | undefined): Complex | undefined =>
    a && b ? combine(a, b) : (a ?? b);
  const reduce = folding<Complex | undefined>({
    start: undefined,
    step: (state, value) => (value === "" ? state : join(state, toComplex(value))),
    join,
  });
  return define(name, [rest(required(VALUE))], (values) => spellComplex(reduce(values) ?? toComplex(0)));
}

function angleOf(z: Complex): number | FormulaError {
  return math.modulus(z) === 0 ? Errors.argument : math.argument(z);
}

/** The functions of this family. */
export const COMPLEX_FUNCTIONS = [
  define("COMPLEX", [GIVEN_NUMBER, GIVEN_NUMBER, omissible(SCALAR, "")], compose),
  define("IMREAL", [COMPLEX], (z) => z.real),
  define("IMAGINARY", [COMPLEX], (z) => z.imaginary),
  define("IMABS", [COMPLEX], math.modulus),
  define("IMARGUMENT", [COMPLEX], angleOf),
  unary("IMCONJUGATE", math.conjugate),

  overAll("IMSUM", math.plus),
  overAll("IMPRODUCT", math.times),
  binary("IMSUB", (a, b) => math.plus(a, math.scaled(b, -1))),
  binary("IMDIV", math.over),

  define("IMPOWER", [BASE, GIVEN_NUMBER], (z, exponent) => spellComplex({ ...math.raised(z, exponent), unit: z.unit })),
  unary("IMSQRT", math.squareRoot),
  unary("IMEXP", math.exponential),
  unary("IMLN", math.logarithm),
  unary("IMLOG10", (z) => math.scaled(math.logarithm(z), Math.LOG10E)),
  unary("IMLOG2", (z) => math.scaled(math.logarithm(z), Math.LOG2E)),

  unary("IMSIN", math.sine),
  unary("IMCOS", math.cosine),
  unary("IMTAN", math.tangent),
  unary("IMCOT", (z) => math.reciprocal(math.tangent(z))),
  unary("IMSEC", (z) => math.reciprocal(math.cosine(z))),
  unary("IMCSC", (z) => math.reciprocal(math.sine(z))),
  unary("IMSINH", math.hyperbolicSine),
  unary("IMCOSH", math.hyperbolicCosine),
  unary("IMSECH", (z) => math.reciprocal(math.hyperbolicCosine(z))),
  unary("IMCSCH", (z) => math.reciprocal(math.hyperbolicSine(z))),
];
