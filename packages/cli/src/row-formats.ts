/** The ways that `odf cat` prints rows. */
import { type CellValue, columnName, defaultText, recordMaker } from "@odfsmith/doc";
import { asData, dim, printable, toJson } from "./terminal.js";

/** Each call gives the text that is ready to print. */
export interface RowFormat {
  row(index: number, values: readonly CellValue[]): string;
  end(): string;
}

/** Where the printed area starts, counted from 0. */
export interface Origin {
  readonly row: number;
  readonly column: number;
}

/** Columns are as wide as these first rows need, so that printing need not wait for the last. */
const SAMPLE_ROWS = 1000;
const MAX_WIDTH = 40;
/** Room for the numbers of the rows that follow the sample. */
const ROW_NUMBER_WIDTH = 7;

/** What looks like a number, an amount or a percentage is aligned to the right. */
const NUMBER_LIKE = /^[-+(]?\p{Sc}? ?\d[\d.,\s]*[%)\p{Sc}]?$/u;

/** Aligned columns under their letters, beside the rows' numbers. `widthOf` measures text in columns of a terminal. */
export function tableFormat(origin: Origin, widthOf: (text: string) => number): RowFormat {
  // The sample, until the widths are settled.
  let waiting: string[][] | undefined = [];
  const widths: number[] = [];

  const padded = (text: string, index: number): string => {
    const room = " ".repeat(Math.max((widths[index] ?? 0) - widthOf(text), 0));
    return NUMBER_LIKE.test(text) ? room + text : text + room;
  };
  const line = (cells: readonly string[]): string => {
    const [rowNumber = "", ...values] = cells.map(padded);
    return `${dim(rowNumber)}  ${values.join("  ")}`.trimEnd();
  };
  const release = (): string => {
    const rows = waiting ?? [];
    waiting = undefined;
    if (rows.length === 0) return "";

    const columnCount = Math.max(...rows.map((row) => row.length - 1));
    const letters = ["", ...Array.from({ length: columnCount }, (_, index) => columnName(origin.column + index))];
    for (const row of [letters, ...rows]) {
      for (const [index, text] of row.entries())
        widths[index] = Math.min(Math.max(widths[index] ?? 0, widthOf(text)), MAX_WIDTH);
    }
    if (rows.length >= SAMPLE_ROWS) widths[0] = ROW_NUMBER_WIDTH;
    return `${[dim(line(letters)), ...rows.map(line)].join("\n")}\n`;
  };

  return {
    row(index, values) {
      const cells = [String(index + 1), ...values.map((value) => printable(defaultText(value)))];
      if (!waiting) return `${line(cells)}\n`;
      waiting.push(cells);
      return waiting.length < SAMPLE_ROWS ? "" : release();
    },
    end: release,
  };
}

function csvText(value: string, isGuarded: boolean): string {
  // A spreadsheet that opens the CSV would run such text as a formula.
  const text = isGuarded && /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  // A reader may take a semicolon, a tab or a bar for the separator, and what follows it for a formula.
  return /[",\r\n]|^\s|\s$|[;\t|]\s*[=+\-@]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvField(value: CellValue, isGuarded: boolean): string {
  if (value === null) return "";
  if (typeof value === "string") return csvText(value, isGuarded);
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return defaultText(value);
  // Of the typed values, only an error holds free text. A negative duration must keep its minus in front.
  const bare = value.type === "time" ? defaultText(value) : value.value;
  return csvField(bare, isGuarded && value.type === "error");
}

/** Empty rows keep their place. A row is at least as wide as the widest before it. */
export function csvFormat(origin: Origin, isGuarded: boolean): RowFormat {
  let nextRow = origin.row;
  let width = 1;
  return {
    row(index, values) {
      width = Math.max(width, values.length);
      const emptyRows = index > nextRow ? `${",".repeat(width - 1)}\n`.repeat(index - nextRow) : "";
      nextRow = index + 1;

      const fields = values.map((value) => csvField(value, isGuarded)).join(",");
      const padding = ",".repeat(width - values.length);
      return asData(`${emptyRows}${fields}${padding}\n`);
    },
    end: () => "",
  };
}

/** An array of rows, in which empty ones keep their place; or with `hasHeader`, an array of objects. */
export function jsonFormat(origin: Origin, hasHeader: boolean): RowFormat {
  let toRecord: ReturnType<typeof recordMaker> | undefined;
  let nextRow = origin.row;
  let hasBegun = false;
  return {
    row(index, values) {
      if (hasHeader && !toRecord) {
        toRecord = recordMaker(values, origin.column);
        return "";
      }

      const separator = hasBegun ? ",\n" : "[\n";
      hasBegun = true;
      if (toRecord) return separator + toJson(toRecord(values));

      const emptyRows = "[],\n".repeat(index - nextRow);
      nextRow = index + 1;
      return separator + emptyRows + toJson(values);
    },
    end: () => (hasBegun ? "\n]\n" : "[]\n"),
  };
}
