/** The order of values, for the comparison operators, lookups and sorting. */
import { nearlyEqual } from "./numbers.js";
import type { Settings } from "./settings.js";

/** A scalar that is no error. */
export type Comparable = number | string | null;

const collators = new Map<string, Intl.Collator>();

/** Equal for texts that differ only in letter case. */
export function foldCase(text: string): string {
  return text.toLowerCase();
}

/** Negative, 0 or positive, in the alphabetical order of a locale. */
export function compareTexts(a: string, b: string, locale: string, isCaseSensitive: boolean): number {
  if (a === b) return 0;
  const key = isCaseSensitive ? locale : `${locale} `;
  const collator =
    collators.get(key) ?? new Intl.Collator(locale, { sensitivity: isCaseSensitive ? "variant" : "accent" });
  collators.set(key, collator);
  return collator.compare(a, b);
}

/** Negative, 0 or positive. Numbers that are nearly equal are equal. */
export function compareNumbers(a: number, b: number): number {
  if (nearlyEqual(a, b)) return 0;
  return a < b ? -1 : 1;
}

/** As "<" orders them: numbers come before texts, and an empty cell is 0 beside a number and "" beside a text. */
export function compare(a: Comparable, b: Comparable, settings: Settings): number {
  const left = a ?? (typeof b === "string" ? "" : 0);
  const right = b ?? (typeof a === "string" ? "" : 0);
  if (typeof left === "number") return typeof right === "number" ? compareNumbers(left, right) : -1;
  return typeof right === "number" ? 1 : compareTexts(left, right, settings.locale, settings.caseSensitive);
}

/** As "=" has it. */
export function areEqual(a: Comparable, b: Comparable, settings: Settings): boolean {
  if (typeof a !== "string" || typeof b !== "string") return compare(a, b, settings) === 0;
  return a === b || (!settings.caseSensitive && foldCase(a) === foldCase(b));
}
