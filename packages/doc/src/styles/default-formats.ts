/** The formats that values get in cells that have no fitting one. Without them they show as bare numbers. */
import { type Markup, markup } from "@odfsmith/xml";
import { type CellValue, parseDuration } from "../value.js";

const long = (part: string): Markup => markup(`number:${part}`, { "number:style": "long" });
const text = (literal: string): Markup => markup("number:text", {}, [literal]);
const decimals = (grouping?: true): Markup =>
  markup("number:number", { "number:decimal-places": 2, "number:min-integer-digits": 1, "number:grouping": grouping });

const DAY = [long("year"), text("-"), long("month"), text("-"), long("day")];
const CLOCK = [long("hours"), text(":"), long("minutes"), text(":"), long("seconds")];

/** Undefined for numbers and text, which need none. */
export function defaultDataStyle(value: CellValue): Markup | undefined {
  if (typeof value === "boolean") return markup("number:boolean-style", {}, [markup("number:boolean")]);
  if (value === null || typeof value !== "object" || value.type === "error") return undefined;
  switch (value.type) {
    case "date":
      return markup("number:date-style", {}, value.value.includes("T") ? [...DAY, text(" "), ...CLOCK] : DAY);
    case "time":
      return markup("number:time-style", { "number:truncate-on-overflow": false }, CLOCK);
    case "percentage":
      return markup("number:percentage-style", {}, [decimals(), text("%")]);
    default: {
      const symbol = value.currency ? [text(" "), markup("number:currency-symbol", {}, [value.currency])] : [];
      return markup("number:currency-style", {}, [decimals(true), ...symbol]);
    }
  }
}

/** What a value shows in its default format. */
export function defaultText(value: CellValue): string {
  if (value === null) return "";
  if (typeof value !== "object") return typeof value === "boolean" ? String(value).toUpperCase() : String(value);
  switch (value.type) {
    case "date":
      return value.value.replace(/(\.\d+)?(Z|[+-]\d\d:\d\d)?$/, "").replace("T", " ");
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
