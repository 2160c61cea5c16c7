/** Roman numerals (part 4, sections 6.19.2 and 6.19.17). */
import { define } from "../../evaluator/definition.js";
import { NUMBER, optional, TEXT } from "../../evaluator/parameters.js";
import { floor } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";

interface Numeral {
  readonly letters: string;
  readonly value: number;
}

const LARGEST = 3999;
const MOST_CONCISE = 4;
/** From the largest down. Those at even places are the powers of ten. */
const LETTERS: readonly Numeral[] = Object.entries({ M: 1000, D: 500, C: 100, L: 50, X: 10, V: 5, I: 1 }).map(
  ([letters, value]) => ({ letters, value }),
);

/**
 * The letters and the pairs that a form allows, from the largest down. The classic form 0 subtracts from a letter only
 * the next power of ten below it, and each further form may reach one letter lower.
 */
function numeralsOf(form: number): Numeral[] {
  return LETTERS.flatMap((letter, place) => {
    const classic = place + 2 - (place % 2);
    const pairs = LETTERS.slice(classic, classic + form + 1).map(({ letters, value }) => ({
      letters: letters + letter.letters,
      value: letter.value - value,
    }));
    return [letter, ...pairs.reverse()];
  });
}

function toRoman(value: number, conciseness: number): Scalar {
  const form = floor(conciseness);
  let left = floor(value);
  if (left < 0 || left > LARGEST || form < 0 || form > MOST_CONCISE) return Errors.argument;
  let text = "";
  for (const numeral of numeralsOf(form)) {
    text += numeral.letters.repeat(Math.floor(left / numeral.value));
    left %= numeral.value;
  }
  return text;
}

/** A letter is subtracted if a larger one stands anywhere after it. */
function fromRoman(text: string): Scalar {
  if (!/^[MDCLXVI]*$/i.test(text)) return Errors.argument;
  let total = 0;
  let largest = 0;
  for (const character of [...text.toUpperCase()].reverse()) {
    const value = LETTERS.find(({ letters }) => letters === character)?.value ?? 0;
    total += value < largest ? -value : value;
    largest = Math.max(largest, value);
  }
  return total;
}

/** The functions of this family. */
export const ROMAN_FUNCTIONS = [
  define("ROMAN", [NUMBER, optional(NUMBER, 0)], toRoman),
  define("ARABIC", [TEXT], fromRoman),
];
