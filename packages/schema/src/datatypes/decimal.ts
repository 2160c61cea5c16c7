/** A decimal number of any length, exactly: `units` divided by ten to the power of `scale`. */
export interface Decimal {
  readonly units: bigint;
  /** The digits after the point. The last of them is not 0. */
  readonly scale: number;
}

/** For text that has the form of one. */
export function parseDecimal(text: string): Decimal {
  const [whole = "", fraction = ""] = text.replace(/^[+-]/, "").split(".");
  let scale = fraction.length;
  while (fraction[scale - 1] === "0") scale--;
  const size = BigInt(`0${whole}${fraction.slice(0, scale)}`);
  return { units: text.startsWith("-") ? -size : size, scale };
}

const scaled = ({ units, scale }: Decimal, to: number): bigint => units * 10n ** BigInt(to - scale);

/** Gives -1 if `a` is less, 1 if it is greater, and else 0. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  return Math.sign(Number(scaled(a, scale) - scaled(b, scale)));
}

/** Adds a whole number, which leaves the digits after the point as they are. */
export function plus({ units, scale }: Decimal, whole: bigint): Decimal {
  return { units: units + whole * 10n ** BigInt(scale), scale };
}

/** The same for equal numbers, however they were written. */
export const decimalKey = ({ units, scale }: Decimal): string => `${units}e-${scale}`;
