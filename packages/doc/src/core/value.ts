/** The one value model of the library, the command line and the changes. It is JSON. */
import { OdfError, shown, storableText } from "@odfsmith/xml";

/** What a cell holds. It is plain JSON, and assigning it to another cell loses nothing. `null` is empty. */
export type CellValue =
  | null
  | string
  | number
  | boolean
  /** 0.25 is 25%. */
  | { readonly type: "percentage"; readonly value: number }
  /** `currency` is an ISO 4217 code. Some files leave it out. */
  | { readonly type: "currency"; readonly value: number; readonly currency?: string }
  /** "2026-03-01" or "2026-03-01T14:30:00", as stored, so that no time zone shifts it. */
  | { readonly type: "date"; readonly value: string }
  /** An ISO 8601 duration, such as "PT14H30M00S". */
  | { readonly type: "time"; readonly value: string }
  /** Such as "#DIV/0!". */
  | { readonly type: "error"; readonly value: string };

/** A `Date` counts by its UTC fields. A string is always text, whatever it starts with. */
export type CellInput = CellValue | Date | bigint;

/** What to do with text that XML cannot hold. */
export interface TextOptions {
  /** Writes U+FFFD in place of control characters and lone surrogates, which are otherwise refused. */
  readonly replaceInvalidCharacters?: boolean;
}

/** Returns the text as it can be stored. Throws for what is no string, and for characters that XML cannot hold. */
export function checkText(text: string, options: TextOptions): string {
  if (typeof text !== "string") throw new OdfError("invalid-value", `${shown(text)} is not a string`);
  return storableText(text, options.replaceInvalidCharacters ? "\ufffd" : undefined);
}

/** The errors that a formula can spell (part 4, section 5.12). */
export const STANDARD_ERROR = /^#(?:DIV\/0!|NAME\?|N\/A|NULL!|NUM!|REF!|VALUE!)$/;

const DATE =
  /^(-?\d{4,6})-(\d\d)-(\d\d)(?:T([01]\d|2[0-3]|24(?=:00:00)):([0-5]\d):([0-5]\d(?:\.\d+)?))?(?:Z|[+-]\d\d:\d\d)?$/;
const DURATION = /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

const MILLISECONDS_PER_DAY = 86_400_000;

const secondsOf = (hours: number, minutes: number, seconds: number): number => (hours * 60 + minutes) * 60 + seconds;

/** Milliseconds since 1970 on the clock that the text shows, whatever its zone; NaN if it is no date. */
export function parseDate(text: string): number {
  const [, year, month, day, hours = 0, minutes = 0, seconds = 0] = DATE.exec(text) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  // Excel takes 1900 for a leap year, and writes that day into its files.
  const exists = date.getUTCMonth() === Number(month) - 1 || text.startsWith("1900-02-29");
  if (!exists) return Number.NaN;
  return date.getTime() + secondsOf(Number(hours), Number(minutes), Number(seconds)) * 1000;
}

/** Seconds, or NaN. Years and months have no fixed length, and count as nothing, as in office suites. */
export function parseDuration(text: string): number {
  const [whole, minus, , , days = 0, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(text) ?? [];
  if (!whole) return Number.NaN;
  const length = secondsOf(Number(days) * 24 + Number(hours), Number(minutes), Number(seconds));
  return minus ? -length : length;
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** The UTC fields, without the time if it is midnight. */
export function isoDate(date: Date): string {
  const year = date.getUTCFullYear();
  if (Number.isNaN(year)) throw new OdfError("invalid-value", "the Date is invalid");
  const digits = `${year < 0 ? "-" : ""}${String(Math.abs(year)).padStart(4, "0")}`;
  const day = `${digits}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
  if (date.getTime() % MILLISECONDS_PER_DAY === 0) return day;

  const time = date.toISOString().slice(-"T00:00:00.000Z".length, -1);
  return day + time.replace(".000", "");
}

function finite(value: unknown): number {
  // Adding 0 turns -0 into 0.
  if (typeof value === "number" && Number.isFinite(value)) return value + 0;
  throw new OdfError(
    "invalid-value",
    `${shown(value)} is not a finite number; use null or an error value for a missing one`,
  );
}

/** Checks what a user assigns, and brings it into the value model. */
export function toValue(input: CellInput, options: TextOptions): CellValue {
  if (typeof input === "string") return checkText(input, options);
  if (typeof input === "number") return finite(input);
  if (input === null || typeof input === "boolean") return input;
  if (input instanceof Date) return { type: "date", value: isoDate(input) };
  if (typeof input === "bigint") return exactNumber(input);
  return toTypedValue(input, options);
}

function exactNumber(input: bigint): number {
  const number = Number(input);
  if (Number.isFinite(number) && BigInt(number) === input) return number;
  throw new OdfError("invalid-value", `a spreadsheet would round ${input}; assign it as a string to keep every digit`);
}

/** Whatever is no plain value ends up here, so `input` may be anything, even undefined. */
function toTypedValue(input: Extract<CellValue, object>, options: TextOptions): CellValue {
  const refuse = (wanted: string): never => {
    throw new OdfError("invalid-value", `${shown(input)} is not ${wanted}`);
  };
  const isText = typeof input?.value === "string";
  switch (input?.type) {
    case "percentage":
      return { type: "percentage", value: finite(input.value) };
    case "currency": {
      const value = finite(input.value);
      if (input.currency === undefined) return { type: "currency", value };
      return { type: "currency", value, currency: checkText(input.currency, {}) };
    }
    case "date":
      if (!isText || Number.isNaN(parseDate(input.value)))
        refuse('a date, such as "2026-03-01" or "2026-03-01T14:30:00"');
      return { type: "date", value: input.value };
    case "time":
      if (!isText || Number.isNaN(parseDuration(input.value))) refuse('an ISO 8601 duration, such as "PT14H30M00S"');
      if (/^-?P(?:0+Y)?\d*[1-9]\d*[YM]/.test(input.value))
        refuse("a fixed length of time; give days in place of years and months");
      return { type: "time", value: input.value };
    case "error":
      return { type: "error", value: checkText(input.value, options) };
    default:
      return refuse("a cell value: null, a string, number, boolean, Date or bigint, or { type, value }");
  }
}

/** Dates and durations are compared as they are spelled, so "PT1H" differs from "PT60M". */
export function sameValue(a: CellValue, b: CellValue): boolean {
  if (a === null || b === null || typeof a !== "object" || typeof b !== "object") return a === b;
  return (
    a.type === b.type &&
    a.value === b.value &&
    (a.type !== "currency" || b.type !== "currency" || a.currency === b.currency)
  );
}

/** A checked `xsd:dateTime` from a `Date` or ISO text. */
export function dateTimeText(date: string | Date): string {
  const text = date instanceof Date ? isoDate(date) : date;
  toValue({ type: "date", value: text }, {});
  return text.includes("T") ? text : `${text}T00:00:00`;
}
