/** Complex numbers as the texts that cells hold, such as "3-4i". The spelling is the same in every locale. */
import { Errors, type FormulaError } from "../../values/scalar.js";

/** The letter for the imaginary unit. */
export type Unit = "i" | "j";

/** A complex number. One that was spelled without an imaginary part has no unit. */
export interface Complex {
  readonly real: number;
  readonly imaginary: number;
  readonly unit?: Unit | undefined;
}

const MAGNITUDE = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?`;
const REAL = new RegExp(`^[-+]?${MAGNITUDE}`);
const IMAGINARY = new RegExp(`^([-+]?)(${MAGNITUDE})?([ij])$`);
const SIGNIFICANT_DIGITS = 15;

const numberOf = (digits: string): number => Number(digits.replace(",", "."));

function withImaginaryPart(real: number, text: string): Complex | undefined {
  const [, sign, digits = "1", unit] = IMAGINARY.exec(text) ?? [];
  return unit ? { real, imaginary: numberOf(sign + digits), unit: unit as Unit } : undefined;
}

/** Undefined if the text is no complex number. */
export function parseComplex(text: string): Complex | undefined {
  const real = REAL.exec(text)?.[0] ?? "";
  const remainder = text.slice(real.length);
  if (real === "" || /^[ij]$/.test(remainder)) return withImaginaryPart(0, text);
  if (remainder === "") return { real: numberOf(real), imaginary: 0 };
  return /^[-+]/.test(remainder) ? withImaginaryPart(numberOf(real), remainder) : undefined;
}

/** As C's "%.15g" spells it. */
function spellPart(value: number): string {
  const [digits, power] = value.toExponential(SIGNIFICANT_DIGITS - 1).split("e");
  const exponent = Number(power);
  if (exponent >= -4 && exponent < SIGNIFICANT_DIGITS) return String(Number(`${digits}e${exponent}`));
  return `${Number(digits)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** The text, with 15 digits in each part, or an error if a part is not finite. */
export function spellComplex({ real, imaginary, unit = "i" }: Complex): string | FormulaError {
  if (!Number.isFinite(real) || !Number.isFinite(imaginary)) return Errors.argument;
  if (imaginary === 0) return spellPart(real);
  const term = (Math.abs(imaginary) === 1 ? "" : spellPart(Math.abs(imaginary))) + unit;
  if (real === 0) return imaginary < 0 ? `-${term}` : term;
  return spellPart(real) + (imaginary < 0 ? "-" : "+") + term;
}
