/** What a value shows under a format code. */

import { type CellValue, parseDate, parseDuration } from "../../core/value.js";
import { loadNumfmt } from "../../lazy.cjs";
import { defaultText } from "../default-formats.js";

/** A format code, such as "#,##0.00", and the locale that it is shown in if it has one. */
export interface NumberFormat {
  readonly code: string;
  readonly locale: string | undefined;
}

const SECONDS_PER_DAY = 86_400;
const DAY = SECONDS_PER_DAY * 1000;
/** The day that dates count from, unless a document says otherwise. */
export const USUAL_NULL_DATE = Date.UTC(1899, 11, 30);

/** The number that a spreadsheet calculates with, where the value has one. */
export function serialOf(value: CellValue, nullDate = USUAL_NULL_DATE): number | undefined {
  if (value === null || typeof value === "string") return undefined;
  if (typeof value !== "object") return Number(value);
  if (value.type === "date") return (parseDate(value.value) - nullDate) / DAY;
  if (value.type === "time") return parseDuration(value.value) / SECONDS_PER_DAY;
  return value.type === "error" ? undefined : value.value;
}

/** Falls back on the default text for a code that the formatter does not know. */
export function display(value: CellValue, { code, locale }: NumberFormat, nullDate = USUAL_NULL_DATE): string {
  const serial = serialOf(value, nullDate);
  if (serial === undefined && (typeof value !== "string" || !code.includes("@"))) return defaultText(value);
  if (code === "BOOLEAN") return defaultText(serial !== 0);
  const numfmt = loadNumfmt();
  if (code === "General" || code === "@") {
    const point = typeof value === "number" && locale ? numfmt.getLocale(locale)?.decimal : undefined;
    return point ? defaultText(value).replace(".", point) : defaultText(value);
  }

  const options = { locale, leap1900: false, nbsp: false, throws: true, dateErrorThrows: true };
  try {
    if (serial === undefined) return numfmt.format(code, value, options);
    if (serial < 0 && /\[[hms]+\]/i.test(code)) return `-${numfmt.format(code, -serial, options)}`;
    // The formatter counts dates from the usual day only.
    const isShifted = nullDate !== USUAL_NULL_DATE && numfmt.getFormatDateInfo(code).type.startsWith("date");
    return numfmt.format(code, isShifted ? serial + (nullDate - USUAL_NULL_DATE) / DAY : serial, options);
  } catch {
    return defaultText(value);
  }
}
