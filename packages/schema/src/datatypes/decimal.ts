/** Decimal numbers of any length, exactly. */
export interface Decimal {
  readonly units: bigint;
  /** The digits after the point. The last of them is not 0. */
  readonly scale: number;
}

/** For text that has the form of one. */
export function parseDecimal(text: string): Decimal {
  const [whole = "", given = ""] = text.split(".");
  let scale = given.length;
  while (given[scale - 1] === "0") scale--;
  return {
    units: BigInt(whole.replace(/^([+-]?)/, (sign) => `${sign === "-" ? sign : ""}0`) + given.slice(0, scale)),
    scale,
  };
}

const scaled = ({ units, scale }: Decimal, to: number): bigint => units * 10n ** BigInt(to - scale);

export function compareDecimals(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  return Math.sign(Number(scaled(a, scale) - scaled(b, scale)));
}

export function plus({ units, scale }: Decimal, whole: bigint): Decimal {
  return { units: units + whole * 10n ** BigInt(scale), scale };
}

export const decimalKey = ({ units, scale }: Decimal): string => `${units}e-${scale}`;
