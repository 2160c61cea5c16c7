/** Whole numbers in other bases than ten (part 4, section 6.19). */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { INTEGER, NUMBER, optional, type Parameter, refined, TEXT } from "../../evaluator/parameters.js";
import { floor, truncate } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { GIVEN_NUMBER, NUMBER_IF_ANY, required } from "../math/parameters.js";

/** BIN2DEC and its kin have this many digits, whose first bit is the sign in two's complement. */
const WIDTH = 10;
/** The longest text that BASE pads to. */
const MAX_PADDING = 65_534;

const RADIX = refined(INTEGER, (radix) => (radix >= 2 && radix <= 36 ? radix : Errors.argument));
const RADIXES = { BIN: 2, OCT: 8, HEX: 16 };

/** It throws the error value for a character that is no digit. No digits at all are 0. */
function readDigits(digits: string, radix: number): number {
  let value = 0;
  for (const character of digits) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit)) throw Errors.argument;
    value = value * radix + digit;
  }
  return value;
}

function writeDigits(value: number, radix: number, length: number): string {
  return BigInt(value).toString(radix).toUpperCase().padStart(length, "0");
}

function signedDigits(radix: number): Parameter<number> {
  const span = radix ** WIDTH;
  const digits = refined(TEXT, (text) => {
    if (text.length > WIDTH) return Errors.argument;
    const value = readDigits(text, radix);
    return value >= span / 2 ? value - span : value;
  });
  return required(digits);
}

/** A negative number always has all ten digits. */
function writeSigned(value: number, radix: number, places: number | undefined): Scalar {
  const span = radix ** WIDTH;
  // LibreOffice cuts a fraction downwards for DEC2HEX, and towards zero for the others.
  const whole = radix === 16 ? floor(value) : truncate(value);
  const length = places === undefined ? undefined : Math.trunc(places);
  if (whole < -span / 2 || whole >= span / 2) return Errors.argument;
  if (length !== undefined && (length < 1 || length > WIDTH)) return Errors.argument;
  if (whole < 0) return writeDigits(whole + span, radix, WIDTH);
  const digits = writeDigits(whole, radix, length ?? 0);
  return digits.length > (length ?? WIDTH) ? Errors.argument : digits;
}

/** The conversions from one of the three bases to the others, and to and from ten. */
function conversionsOf([name, radix]: [string, number]): FunctionDefinition[] {
  const source = signedDigits(radix);
  const others = Object.entries(RADIXES).filter(([other]) => other !== name);
  return [
    define(`${name}2DEC`, [source], (value) => value),
    define(`DEC2${name}`, [GIVEN_NUMBER, NUMBER_IF_ANY], (value, places) => writeSigned(value, radix, places)),
    ...others.map(([other, target]) =>
      define(`${name}2${other}`, [source, NUMBER_IF_ANY], (value, places) => writeSigned(value, target, places)),
    ),
  ];
}

function toBase(value: number, radix: number, length: number): Scalar {
  const whole = floor(value);
  const padding = floor(length);
  return whole < 0 || padding < 0 || padding > MAX_PADDING ? Errors.argument : writeDigits(whole, radix, padding);
}

/** The marks that programmers put on hexadecimal and binary numbers are allowed (section 6.19.10). */
function fromBase(text: string, radix: number): number {
  const digits = text.replace(/^[ \t]+/, "");
  if (radix === 16) return readDigits(digits.replace(/^0?x|h$/gi, ""), radix);
  return readDigits(radix === 2 ? digits.replace(/b$/i, "") : digits, radix);
}

/** The functions of this family. */
export const BASE_FUNCTIONS = [
  define("BASE", [NUMBER, RADIX, optional(NUMBER, 0)], toBase),
  define("DECIMAL", [TEXT, RADIX], fromBase),
  ...Object.entries(RADIXES).flatMap(conversionsOf),
];
