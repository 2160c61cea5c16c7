/** The formats that values get in cells that have no fitting one. Without them they show as bare numbers. */
import { type CellValue, parseDuration } from "../core/value.js";

/** Number format codes for values whose cells have none that suits them. */
export interface DefaultFormats {
  /** For plain numbers in cells that have no number format at all. */
  readonly number?: string;
  /** Such as '"yes";"yes";"no"'. */
  readonly boolean?: string;
  readonly date?: string;
  /** For a date with a time. */
  readonly dateTime?: string;
  readonly time?: string;
  readonly percentage?: string;
  /** "¤" stands for the value's currency. */
  readonly currency?: string;
  /** For these, and for every number format that names no locale. Without it, they follow the reader's system. */
  readonly locale?: string;
}

/** The codes for whatever `DefaultFormats` leaves out. `defaultText` shows the same without a formatter. */
export const DEFAULT_CODES = {
  date: "yyyy-mm-dd",
  dateTime: "yyyy-mm-dd hh:mm:ss",
  time: "[hh]:mm:ss",
  percentage: "0.00%",
  currency: "#,##0.00 ¤",
};

/** Equal for values that get the same default format. */
export function kindOfFormat(value: CellValue): string {
  if (typeof value !== "object" || value === null) return typeof value;
  if (value.type === "currency") return `¤${value.currency}`;
  return value.type === "date" && value.value.includes("T") ? "dateTime" : value.type;
}

/** Undefined for what needs none: text, errors, and as a rule numbers. */
export function defaultCode(value: CellValue, formats: DefaultFormats): string | undefined {
  if (typeof value === "number") return formats.number;
  if (typeof value === "boolean") return formats.boolean ?? "BOOLEAN";
  if (value === null || typeof value !== "object" || value.type === "error") return undefined;
  const kind = kindOfFormat(value) === "dateTime" ? "dateTime" : value.type;
  const symbol = value.type === "currency" ? value.currency?.replace(/[^\p{L}\p{Sc}.]/gu, "") : undefined;
  return (formats[kind] ?? DEFAULT_CODES[kind]).replace("¤", () => (symbol ? `[$${symbol}]` : "")).trim();
}

/** What a value shows in its default format. */
export function defaultText(value: CellValue): string {
  if (value === null) return "";
  if (typeof value === "number") return generalText(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "string") return value;
  switch (value.type) {
    case "date":
      return value.value.length === "yyyy-mm-dd".length
        ? value.value
        : value.value.replace(/(\.\d+)?(Z|[+-]\d\d:\d\d)?$/, "").replace("T", " ");
    case "time": {
      const seconds = Math.round(Math.abs(parseDuration(value.value)));
      const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
      return (value.value.startsWith("-") ? "-" : "") + parts.map((part) => String(part).padStart(2, "0")).join(":");
    }
    case "percentage":
      return `${(value.value * 100).toFixed(2)}%`;
    case "currency":
      return `${value.value.toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ",")} ${value.currency ?? ""}`.trim();
    default:
      return value.value;
  }
}

/** Spreadsheets show 15 digits, so 0.1 + 0.2 is 0.3. */
function generalText(value: number): string {
  const text = String(value);
  if (text.length <= 15 && !text.includes("e")) return text;
  return String(Number(value.toPrecision(15))).replace(
    /e([+-])(\d+)/,
    (_, sign, digits) => `E${sign}${digits.padStart(2, "0")}`,
  );
}
