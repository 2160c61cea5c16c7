/** Numbers as texts, without any format. */
import { decimalSeparatorOf, unknownLocale } from "./locales.js";
import type { Settings } from "./settings.js";

const SIGNIFICANT_DIGITS = 15;
const MOST_DECIMALS = 20;

/** A number that is not negative, with so many decimal places. Beyond 15 significant digits, it has zeros. */
export function fixedDigits(value: number, decimals: number): string {
  const [mantissa = "", exponent] = value.toExponential(SIGNIFICANT_DIGITS - 1).split("e");
  const digits = mantissa.replace(".", "");
  const kept = Number(exponent) + 1 + decimals;
  const isRoundedUp = (digits[kept] ?? "0") >= "5";
  const rounded = String(Number(digits.slice(0, Math.max(kept, 0))) + Number(isRoundedUp));
  const scaled = Number.isSafeInteger(value) ? value + "0".repeat(decimals) : rounded.padEnd(value ? kept : 0, "0");
  const padded = scaled.padStart(decimals + 1, "0");
  return decimals === 0 ? padded : `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

/** LibreOffice rounds a number's shortest spelling, so a 16th digit of 5 rounds up even if it was rounded up itself. */
function pastTie(value: number): number {
  const spelled = value.toExponential();
  return /\.\d{14}5e/.test(spelled) ? Number(spelled.replace("5e", "9e")) : value;
}

function withDecimalPoint(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e15) return String(Number(value.toPrecision(SIGNIFICANT_DIGITS)));
  if (size >= 1e-14 && size < 1) return (value < 0 ? "-" : "") + fixedDigits(size, MOST_DECIMALS).replace(/0+$/, "");

  // Rounding the very largest numbers would make them infinite.
  const rounded = value.toExponential(SIGNIFICANT_DIGITS - 1);
  const [mantissa = "", exponent = ""] = (Number.isFinite(Number(rounded)) ? rounded : String(value)).split("e");
  return `${mantissa.replace(/\.?0+$/, "")}E${exponent[0]}${exponent.slice(1).padStart(3, "0")}`;
}

/** A number as "&" and the text functions see it: up to 15 digits, with the locale's decimal separator. */
export function numberToText(value: number, { locale }: Settings): string {
  if (Number.isSafeInteger(value)) return String(value);
  const text = withDecimalPoint(pastTie(value));
  const decimal = decimalSeparatorOf(locale);
  if (decimal === "." || !text.includes(".")) return text;
  if (decimal === undefined) throw unknownLocale(locale);
  return text.replace(".", decimal);
}
