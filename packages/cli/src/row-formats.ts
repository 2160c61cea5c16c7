/** The ways that `odf cat` prints rows. */
import { type CellValue, columnName, defaultText, recordMaker } from "@odfsmith/doc";
import { asData, dim, printable, toJson } from "./terminal.js";

/** Each call gives the text that is ready to print. */
export interface RowFormat {
  row(index: number, values: readonly CellValue[]): string;
  end(): string;
}

/** Where the printed area starts. */
export interface Origin {
  readonly row: number;
  readonly column: number;
}

/** Columns are as wide as these first rows need, so that printing need not wait for the last. */
const SAMPLE_ROWS = 1000;
const MAX_WIDTH = 40;

export function tableFormat(origin: Origin, widthOf: (text: string) => number): RowFormat {
  let waiting: string[][] | undefined = [];
  const widths: number[] = [];
  const line = (cells: readonly string[], paint = (text: string): string => text): string => {
    const padded = cells.map((text, index) => {
      const room = " ".repeat(Math.max((widths[index] ?? 0) - widthOf(text), 0));
      return /^[-+(]?\p{Sc}? ?\d[\d.,\s]*[%)\p{Sc}]?$/u.test(text) ? room + text : text + room;
    });
    return `${paint(`${dim(padded[0] ?? "")}  ${padded.slice(1).join("  ")}`.trimEnd())}\n`;
  };
  const release = (): string => {
    const rows = waiting ?? [];
    waiting = undefined;
    const letters = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, index) =>
      index === 0 ? "" : columnName(origin.column + index - 1),
    );
    for (const row of [letters, ...rows]) {
      for (const [index, text] of row.entries())
        widths[index] = Math.min(Math.max(widths[index] ?? 0, widthOf(text)), MAX_WIDTH);
    }
    if (rows.length >= SAMPLE_ROWS) widths[0] = 7;
    return rows.length > 0 ? line(letters, dim) + rows.map((row) => line(row)).join("") : "";
  };
  return {
    row(index, values) {
      const cells = [String(index + 1), ...values.map((value) => printable(defaultText(value)))];
      if (!waiting) return line(cells);
      return waiting.push(cells) < SAMPLE_ROWS ? "" : release();
    },
    end: release,
  };
}

function csvField(value: CellValue, isGuarded: boolean): string {
  if (value === null) return "";
  if (typeof value === "object")
    return csvField(value.type === "time" ? defaultText(value) : value.value, value.type === "error" && isGuarded);
  if (typeof value !== "string") return typeof value === "number" ? String(value) : defaultText(value);
  // A spreadsheet that opens the CSV would run such text as a formula.
  const text = isGuarded && /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Empty rows keep their place. A row is at least as wide as the widest before it. */
export function csvFormat(origin: Origin, isGuarded: boolean): RowFormat {
  let [next, width] = [origin.row, 1];
  return {
    row(index, values) {
      width = Math.max(width, values.length);
      const blank = index > next ? `${",".repeat(width - 1)}\n`.repeat(index - next) : "";
      next = index + 1;
      return asData(
        `${blank}${values.map((value) => csvField(value, isGuarded)).join(",")}${",".repeat(width - values.length)}\n`,
      );
    },
    end: () => "",
  };
}

/** An array of rows, in which empty ones keep their place; or with `hasHeader`, an array of objects. */
export function jsonFormat(origin: Origin, hasHeader: boolean): RowFormat {
  let toRecord: ReturnType<typeof recordMaker> | undefined;
  let [next, separator] = [origin.row, "[\n"];
  return {
    row(index, values) {
      if (hasHeader && !toRecord) {
        toRecord = recordMaker(values, origin.column);
        return "";
      }
      const text = separator + (toRecord ? toJson(toRecord(values)) : "[],\n".repeat(index - next) + toJson(values));
      [next, separator] = [index + 1, ",\n"];
      return text;
    },
    end: () => (separator === "[\n" ? "[]\n" : "\n]\n"),
  };
}
