import type { Settings } from "./settings.js";

/** A number as "&" and the text functions see it: up to 15 digits, without any format. */
export function numberToText(value: number, _settings: Settings): string {
  if (Number.isSafeInteger(value)) return String(value);
  return String(Number(value.toPrecision(15))).toUpperCase();
}
