/** Operations on the bits of whole numbers below 2^48 (part 4, section 6.6), and the packing of a colour into one. */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { NUMBER, optional, type Parameter, refined } from "../../evaluator/parameters.js";
import { floor } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";

/** JavaScript's operators have only 32 bits, so they take a number in two halves. */
const HALF = 2 ** 24;

function wholeBelow(limit: number): Parameter<number> {
  return refined(NUMBER, (value) => {
    const whole = floor(value);
    return whole >= 0 && whole < limit ? whole : Errors.argument;
  });
}

const BITS = wholeBelow(HALF * HALF);
const CHANNEL = wholeBelow(256);

function bitwise(name: string, operate: (a: number, b: number) => number): FunctionDefinition {
  return define(name, [BITS, BITS], (a, b) => operate(a / HALF, b / HALF) * HALF + operate(a % HALF, b % HALF));
}

function shiftLeft(bits: number, places: number): number {
  return bits === 0 ? 0 : Math.floor(bits * 2 ** places);
}

function color(red: number, green: number, blue: number, alpha: number): number {
  return ((alpha * 256 + red) * 256 + green) * 256 + blue;
}

/** The functions of this family. */
export const BIT_FUNCTIONS = [
  bitwise("BITAND", (a, b) => a & b),
  bitwise("BITOR", (a, b) => a | b),
  bitwise("BITXOR", (a, b) => a ^ b),
  define("BITLSHIFT", [BITS, NUMBER], (bits, places) => shiftLeft(bits, floor(places))),
  define("BITRSHIFT", [BITS, NUMBER], (bits, places) => shiftLeft(bits, -floor(places))),
  define("COLOR", [CHANNEL, CHANNEL, CHANNEL, optional(CHANNEL, 0)], color),
];
