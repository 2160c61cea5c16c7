/** From the number that a formula gives to the value that its cell stores: a date, an amount, a percentage. */
import { type Format, FormulaError, type Scalar, withoutNoise } from "@odfsmith/formula/engine";
import { storableText } from "@odfsmith/xml";
import { type CellValue, isoDate } from "../core/value.js";
import type { StyleFormat } from "./cell-formats.js";
import { withoutYearZero } from "./early-years.js";

const SECONDS_IN_DAY = 86_400;
/** Further from the null date than this, in days, a number stays a number: its year would have more than five digits. */
const FURTHEST_DAY = 10_000_000;

const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** The seconds in some days, with as few decimals as give the same days again. */
function secondsIn(days: number, tolerance: number): { whole: number; decimals: string } {
  const seconds = days * SECONDS_IN_DAY;
  const digits = [0, 3, 6].find(
    (count) => Math.abs(Number(seconds.toFixed(count)) - seconds) <= tolerance * SECONDS_IN_DAY,
  );
  const [whole, decimals = ""] = seconds.toFixed(digits ?? 12).split(".");
  return { whole: Number(whole), decimals: `.${decimals}`.replace(/\.?0*$/, "") };
}

function dateText(serial: number, nullDate: number): string {
  const day = Math.floor(serial);
  const { whole, decimals } = secondsIn(serial - day, Math.abs(serial) * Number.EPSILON);
  const text = withoutYearZero(isoDate(new Date(nullDate + (day * SECONDS_IN_DAY + whole) * 1000)));
  if (decimals === "") return text;
  return text.includes("T") ? text + decimals : `${text}T00:00:00${decimals}`;
}

function durationText(days: number): string {
  const { whole, decimals } = secondsIn(Math.abs(days), Math.abs(days) * Number.EPSILON);
  const clock = `${twoDigits(Math.floor(whole / 3600))}H${twoDigits(Math.floor(whole / 60) % 60)}M${twoDigits(whole % 60)}`;
  return `${days < 0 ? "-" : ""}PT${clock}${decimals}S`;
}

/** What a cell stores for a result. `format` is the cell's own, or else the one that its formula gives. */
export function typedResult(result: Scalar, format: Format, nullDate: number): NonNullable<CellValue> {
  // XML cannot hold control characters, and LibreOffice leaves them out too.
  if (typeof result === "string") return storableText(result, "");
  if (result instanceof FormulaError) return { type: "error", value: result.name };
  const value = withoutNoise(result ?? 0);
  switch (format.kind) {
    case "logical":
      return value === 0 || value === 1 ? value === 1 : value;
    case "percentage":
      return { type: "percentage", value };
    case "currency": {
      const { currency } = format as Partial<StyleFormat>;
      return currency === undefined ? { type: "currency", value } : { type: "currency", value, currency };
    }
    case "date":
    case "dateTime":
      return Math.abs(value) < FURTHEST_DAY ? { type: "date", value: dateText(result ?? 0, nullDate) } : value;
    case "time":
    case "duration":
      return Math.abs(value) < FURTHEST_DAY ? { type: "time", value: durationText(result ?? 0) } : value;
    default:
      return value;
  }
}
