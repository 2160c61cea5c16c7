/** What kind of thing a number is. It travels beside each value, so that a sum of euros is euros. */

/** "general" says nothing, and "number" is any format that only lays out digits. */
export type FormatKind =
  "general" | "number" | "logical" | "percentage" | "currency" | "date" | "dateTime" | "time" | "duration";

/** The formats of cells are the host's own objects, and come back to it with the results that inherit them. */
export interface Format {
  readonly kind: FormatKind;
  /** The decimal places of the number that it shows, for precision as shown. */
  readonly decimals?: number | undefined;
}

/** The formats that functions and operators give, where no cell's format is passed on. */
export const Formats = {
  general: { kind: "general" },
  logical: { kind: "logical" },
  percentage: { kind: "percentage" },
  currency: { kind: "currency" },
  date: { kind: "date" },
  dateTime: { kind: "dateTime" },
  time: { kind: "time" },
  duration: { kind: "duration" },
  /** Of the 0 that a formula gives for an empty cell. As in LibreOffice, that result still equals "". */
  blank: { kind: "general" },
} as const satisfies Record<string, Format>;

const isTime = ({ kind }: Format): boolean => kind === "time" || kind === "duration";
const isDate = ({ kind }: Format): boolean => kind === "date" || kind === "dateTime";

/** The format of a sum or a difference. */
export function formatOfSum(left: Format, right: Format): Format {
  if (left === right && left.kind === "general") return Formats.general;
  if (left.kind === "currency") return left;
  if (right.kind === "currency") return right;
  if (isDate(left) && isDate(right))
    return left.kind === "dateTime" && right.kind === "dateTime" ? Formats.duration : Formats.general;
  if (isTime(left) && isTime(right)) return Formats.duration;

  const date = [left, right].find(isDate);
  const time = [left, right].find(isTime);
  if (date) return time && date.kind === "date" ? Formats.dateTime : date;
  return time ?? [left, right].find(({ kind }) => kind === "percentage") ?? Formats.general;
}

/** The format of a product. */
export function formatOfProduct(left: Format, right: Format): Format {
  if (left.kind === "currency") return left;
  return right.kind === "currency" ? right : Formats.general;
}

/** The format of a quotient: euros for each piece are euros, but euros for each euro are a ratio. */
export function formatOfQuotient(left: Format, right: Format): Format {
  return left.kind === "currency" && right.kind !== "currency" ? left : Formats.general;
}

/** The format of a number that is worked out from another one, as a total or a negation is. */
export function passedOn(format: Format): Format {
  return format.kind === "logical" || format.kind === "general" ? Formats.general : format;
}
