import { OdfError, shown } from "@odfsmith/xml";

/** A length with its unit, such as "2.5cm". */
export type Length = `${number}${"cm" | "mm" | "in" | "pt" | "pc" | "px"}`;

const MILLIMETRES: Readonly<Record<string, number>> = {
  cm: 10,
  mm: 1,
  in: 25.4,
  pt: 25.4 / 72,
  pc: 25.4 / 6,
  px: 25.4 / 96,
};

/** The size of a length such as "2.5cm", or NaN for what is not a length. */
export function millimetres(length: string | undefined): number {
  const [, number, unit = ""] = /^(-?(?:\d+\.?\d*|\.\d+))(cm|mm|in|pt|pc|px)$/.exec(length ?? "") ?? [];
  return Number(number) * (MILLIMETRES[unit] ?? Number.NaN);
}

/** Returns a length that is above zero, and throws `invalid-value` otherwise. `what` names the option in the error. */
export function checkLength(what: string, length: string, mayBeZero = false): string {
  const size = typeof length === "string" ? millimetres(length) : Number.NaN;
  if (size > 0 || (mayBeZero && size === 0)) return length;
  throw new OdfError(
    "invalid-value",
    `${what} must be a ${mayBeZero ? "" : "positive "}length with a unit, such as "2.5cm", not ${shown(length)}`,
  );
}

/** A size in millimetres as a length, to a hundredth of a millimetre, which is as fine as office suites go. */
export function lengthOf(size: number): Length {
  return `${Math.round(size * 100) / 1000 + 0}cm`;
}

/** Like `checkLength`, for a place, which may lie before the edge of its page. Gives millimetres. */
export function checkPlace(what: string, length: string): number {
  const size = typeof length === "string" ? millimetres(length) : Number.NaN;
  return Number.isNaN(size) ? millimetres(checkLength(what, length, true)) : size;
}
