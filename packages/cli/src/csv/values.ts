/** From CSV fields to values. What could be read in two ways is settled by the rest of the file, or refused. */
import { type CellValue, parseDate } from "@odfsmith/doc";
import { OdfError, shown } from "@odfsmith/xml";
import type { Table } from "./table.js";

export interface ValueOptions {
  readonly decimal?: "." | ",";
  readonly dateOrder?: "dmy" | "mdy";
  /** Takes every field for text. */
  readonly text?: boolean;
}

const SYMBOLS: Record<string, string> = { "€": "EUR", "£": "GBP", $: "USD" };
const AMOUNT =
  /^([-\u2212]?)([€£$]?)\s?([-\u2212]?)([.,]?\d(?:[\d.,'\u2019 \u00a0\u202f]*\d)?(?:[eE][+-]\d+)?)\s?([€£$%]?)$/;
const DATE =
  /^(\d{1,4})([-./])(\d\d?)\2(\d{1,4})(?:[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s?([AP]M|Z|[+-]\d\d:\d\d)?)?$/i;

/** The number in digits that use `decimal`, or undefined. Leading zeros and more than 15 digits make an id, not a number. */
function numberIn(digits: string, decimal: string): number | undefined {
  const marks = `${decimal === "." ? "," : "."}'\u2019 \u00a0\u202f`;
  const pattern = decimal === "." ? POINT_NUMBER : COMMA_NUMBER;
  const [, whole = "", fraction = "", exponent = ""] = pattern.exec(digits) ?? [];
  const plain = [...whole].filter((character) => !marks.includes(character)).join("");
  if (!(plain || fraction) || (plain.length > 15 && !fraction)) return undefined;
  const number = Number(`${plain}.${fraction}0${exponent}`);
  return Number.isFinite(number) ? number : undefined;
}

const numberPattern = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^(0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${group}'\u2019\u00a0\u202f]\\d{3})+|[1-9]\\d{0,2}(?: \\d{3})+(?=[${decimal}]))?(?:[${decimal}](\\d+))?([eE][+-]\\d+)?$`,
  );
const POINT_NUMBER = numberPattern(".", ",");
const COMMA_NUMBER = numberPattern(",", ".");

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** One spelling for what accounts, East Asian keyboards and English dates spell otherwise. */
function respelled(field: string): string {
  const text = field.trim().replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  const [, dayFirst, name = "", dayAfter, year] =
    /^(?:(\d\d?)[ -])?([a-z]{3,9})\.?(?: (\d\d?),)?[ -](\d{4})$/i.exec(text) ?? [];
  const month = MONTHS.findIndex((each) => each.startsWith(name.toLowerCase())) + 1;
  if (year && month && !dayFirst !== !dayAfter) return `${year}-${month}-${dayFirst ?? dayAfter}`;
  // "(3)" may well be a footnote, so brackets and a minus behind count only around an amount with decimals or thousands.
  return text.replace(/^\(([^()]*\d[.,]\d[^()]*)\)$|^([\d.,]*\d[.,]\d+)-$/, "-$1$2");
}

/** A field under each of two conventions. */
interface Readings<Convention> {
  readonly conventions: readonly [Convention, Convention];
  read(field: string, convention: Convention): CellValue | undefined;
  /** Says what is ambiguous, and which flag settles it. */
  readonly advice: string;
}

const NUMBERS: Readings<string> = {
  conventions: [".", ","],
  advice: 'could have a decimal point or a decimal comma; give --decimal "." or --decimal ","',
  read(field, decimal) {
    const [, before, prefix = "", after, digits, suffix = ""] = AMOUNT.exec(field) ?? [];
    const size =
      digits === undefined || (before && after) || (prefix && suffix) ? undefined : numberIn(digits, decimal);
    if (size === undefined) return undefined;
    const value = before || after ? 0 - size : size;
    if (suffix === "%") return { type: "percentage", value: Number((value / 100).toPrecision(15)) };
    return prefix || suffix ? { type: "currency", value, currency: SYMBOLS[prefix || suffix] } : value;
  },
};

const DATES: Readings<string> = {
  conventions: ["dmy", "mdy"],
  advice: "could have the day or the month first; give --date-order dmy or --date-order mdy",
  read(field, order) {
    const [, a = "", mark, b = "", c = "", hours, minutes, seconds = "00", rest = ""] = DATE.exec(field) ?? [];
    // Dates with dots have the day first everywhere.
    const [year, month, day] = a.length === 4 ? [a, b, c] : order === "dmy" || mark === "." ? [c, b, a] : [c, a, b];
    const isHalfDay = /m$/i.test(rest);
    const hour = isHalfDay ? (Number(hours) % 12) + (/p/i.test(rest) ? 12 : 0) : hours;
    const time =
      hours === undefined
        ? ""
        : `T${String(hour).padStart(2, "0")}:${minutes}:${seconds}${isHalfDay ? "" : rest.toUpperCase()}`;
    const value = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}${time}`;
    return Number.isNaN(parseDate(value)) ? undefined : { type: "date", value };
  },
};

/** Gives the function that reads one kind of value in a table. `fallback` is the convention where nothing tells. */
function reader(
  readings: Readings<string>,
  { lines }: Table,
  name: string,
  given: string | undefined,
  fallback?: string,
) {
  const both = (field: string): (CellValue | undefined)[] =>
    readings.conventions.map((convention) => readings.read(field, convention));
  const byColumn: Set<string>[] = [];
  for (const { fields } of given ? [] : lines) {
    for (const [column, field] of fields.entries()) {
      const fitting = /\d[-.,/]\d/.test(field)
        ? readings.conventions.filter((convention) => readings.read(respelled(field), convention) !== undefined)
        : [];
      if (fitting.length === 1) byColumn[column] = (byColumn[column] ?? new Set<string>()).add(fitting[0] ?? "");
    }
  }
  const only = (found: Set<string> | undefined): string | undefined => (found?.size === 1 ? [...found][0] : undefined);
  const inFile = new Set(byColumn.flatMap((found) => [...found]));
  return (field: string, column: number, line: number): CellValue | undefined => {
    if (given) return readings.read(field, given);
    const [a, b] = both(field);
    if (a === undefined || b === undefined || JSON.stringify(a) === JSON.stringify(b)) return a ?? b;
    const convention = byColumn[column]
      ? only(byColumn[column])
      : inFile.size > 0
        ? only(inFile)
        : field.includes(",")
          ? undefined
          : fallback;
    if (convention) return readings.read(field, convention);
    throw new OdfError("invalid-value", `${name}:${line}: ${shown(field)} ${readings.advice}`);
  };
}

export function toValues(table: Table, name: string, options: ValueOptions): CellValue[][] {
  const readNumber = reader(NUMBERS, table, name, options.decimal, table.delimiter === "," ? "." : undefined);
  const readDate = reader(DATES, table, name, options.dateOrder);
  return table.lines.map(({ number, fields }) =>
    fields.map((field, column): CellValue => {
      const trimmed = respelled(field);
      const text = field.replace(/\r\n?/g, "\n");
      if (trimmed === "" || options.text) return trimmed === "" && !options.text ? null : text || null;
      if (/^(true|false)$/i.test(trimmed)) return trimmed.toLowerCase() === "true";
      if (!/\d/.test(trimmed)) return text;
      const [, sign, hours, minutes, seconds] = /^(-?)(\d{1,4}):([0-5]\d):([0-5]\d)$/.exec(trimmed) ?? [];
      if (hours) return { type: "time", value: `${sign}PT${hours}H${minutes}M${seconds}S` };
      return readNumber(trimmed, column, number) ?? readDate(trimmed, column, number) ?? text;
    }),
  );
}
