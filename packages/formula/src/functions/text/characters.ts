/** Positions in texts count characters, and a character beyond the basic plane of Unicode is one, not two. */
import { NUMBER, type Parameter, refined } from "../../evaluator/parameters.js";
import { floor } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";

const SURROGATE = /[\ud800-\udfff]/;

function atLeast(least: number): Parameter<number> {
  return refined(NUMBER, (value) => {
    const whole = floor(value);
    return whole >= least && whole < 2 ** 31 ? whole : Errors.argument;
  });
}

/** How many characters or times, from 0. */
export const COUNT: Parameter<number> = atLeast(0);
/** Which character or occurrence, from 1. */
export const POSITION: Parameter<number> = atLeast(1);

/** How many characters a text has. */
export function lengthOf(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

/** The index in the string that has so many characters before it, or its end. */
export function indexAfter(text: string, count: number): number {
  if (!SURROGATE.test(text)) return Math.min(count, text.length);
  let index = 0;
  for (let passed = 0; passed < count && index < text.length; passed++)
    index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return index;
}

/** The position, from 1, of the character at an index in the string. */
export function positionAt(text: string, index: number): number {
  return lengthOf(text.slice(0, index)) + 1;
}
