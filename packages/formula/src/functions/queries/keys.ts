/** Keys for finding equal values in a `Map`. Equal values share a key, but what shares a key need not be equal. */
import type { Scalar } from "../../values/scalar.js";

/** A number without its last bits, or a text in upper case. */
export type Key = number | string;

/** Twice what `nearlyEqual` forgives. */
const MARGIN = 2 ** -47;

/** Rounds to 44 bits, by Veltkamp's splitting. */
function keyOfNumber(value: number): number {
  const scaled = value * (2 ** 9 + 1);
  return scaled - (scaled - value);
}

/** Texts with one key are equal but for their case. As in LibreOffice, that makes "ß" equal to "ss". */
export function keyOfText(text: string): string {
  return text.toUpperCase();
}

/** The key that a cell is filed under. An error goes by its name. */
export function keyOf(value: NonNullable<Scalar>): Key {
  if (typeof value === "number") return keyOfNumber(value);
  return keyOfText(typeof value === "string" ? value : value.name);
}

/** The keys of all numbers that are nearly equal to one. */
export function keysNear(value: number): Key[] {
  const lower = keyOfNumber(value * (1 - MARGIN));
  const upper = keyOfNumber(value * (1 + MARGIN));
  return Object.is(lower, upper) ? [lower] : [lower, upper];
}
