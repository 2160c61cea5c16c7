/** Writing rows from a database, or any other iterable, as a table. */

import { type Area, checkIndex, parseAddress } from "@odfsmith/formula";
import { asBytes, located, OdfError, shown } from "@odfsmith/xml";
import { checkOptions, checkWord } from "../core/options.js";
import { type CellInput, type CellValue, isoDate, type TextOptions, toValue } from "../core/value.js";
import type { OnSheet } from "../sheet/place.js";
import { type Entry, entryOf, isFormulaInput, writeRows } from "../sheet/write.js";
import { cellFormatter } from "../styles/cell-format.js";
import type { CellFormat } from "../styles/formats.js";
import { formatArea } from "./formatting.js";

const TYPES = ["text", "number", "boolean", "date", "time", "percentage", "currency", "binary"] as const;

const ENCODINGS = ["base64", "hex", "utf-8"] as const;

/** One column of what `writeRecords` writes. */
export interface RecordColumn {
  /** The property, for records that are objects. Arrays go by position. */
  readonly key?: string;
  /** The key by default. */
  readonly header?: string;
  /** Converts what databases give, such as "2026-03-01 14:30:00" for a date or 1 for true. */
  readonly type?: (typeof TYPES)[number];
  /** For the type "currency". */
  readonly currency?: string;
  /** How bytes become text, in a column of the type "binary" or of none. It is "base64" by default. */
  readonly encoding?: (typeof ENCODINGS)[number];
  readonly format?: CellFormat;
}

/** Where and how `writeRecords` writes. */
export interface RecordOptions {
  /** The top left cell. A1 by default. */
  readonly at?: string;
  /** For objects: which properties, in which order. Without it, all that any record has. */
  readonly columns?: readonly RecordColumn[];
  /** False for no header row, or the row's format. It is bold by default, and there only if there are names. */
  readonly header?: false | CellFormat;
}

/** A row's values, by position or by property. */
export type RecordInput = readonly unknown[] | object;

const DECIMAL = /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i;
const CLOCK_TIME = /^(-?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?$/;

/** "2026-03-01 14:30" becomes "2026-03-01T14:30:00". */
const toIsoDate = (text: string): string => text.replace(" ", "T").replace(/(T\d\d:\d\d)$/, "$1:00");

/** "14:30" becomes "PT14H30M00S". */
const toDuration = (text: string): string =>
  text.replace(CLOCK_TIME, (_, sign, hours, minutes, seconds = "00") => `${sign}PT${hours}H${minutes}M${seconds}S`);

/** Empty for an object other than a date, which no type accepts. */
function textOf(given: unknown): string {
  if (given instanceof Date) return isoDate(given);
  return typeof given === "object" ? "" : String(given);
}

/** Bytes in a column of texts are UTF-8. */
function textOfBytes(
  bytes: Uint8Array,
  { type, encoding = type === "text" ? "utf-8" : "base64" }: RecordColumn,
): string {
  if (type !== undefined && type !== "binary" && type !== "text")
    throw new OdfError("invalid-value", `bytes are not of the type "${type}"`);
  if (encoding !== "utf-8") return asBytes(bytes).toString(encoding);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new OdfError("invalid-value", 'the bytes are no UTF-8; use the encoding "base64" or "hex"');
  }
}

/** A value in the type of its column. One that names its own type keeps that. */
function converted(given: unknown, column: RecordColumn, options: TextOptions): CellValue {
  const { type, currency } = column;
  if (given === null || given === undefined) return null;
  if (given instanceof Uint8Array) return toValue(textOfBytes(given, column), options);
  if (type === undefined || (typeof given === "object" && "type" in given)) return toValue(given as CellInput, options);
  if (given === "" && type !== "text") return null;

  const text = textOf(given);
  const refuse = (): never => {
    throw new OdfError("invalid-value", `${shown(given)} is not of the type "${type}"`);
  };
  switch (type) {
    case "text":
      return typeof given === "object" && !text ? refuse() : toValue(text, options);
    case "binary":
      return refuse();
    case "boolean":
      return /^(true|false|1|0)$/i.test(text) ? /^(true|1)$/i.test(text) : refuse();
    case "date":
      return toValue({ type, value: toIsoDate(text) }, options);
    case "time":
      return toValue({ type, value: toDuration(text) }, options);
    default: {
      if (!DECIMAL.test(text)) refuse();
      const value = toValue(typeof given === "bigint" ? given : Number(text), options) as number;
      if (type === "number") return value;
      return toValue(type === "currency" ? { type, value, currency } : { type, value }, options);
    }
  }
}

/** Converts every record. Where no columns are given, each property gets one when it is first seen. */
async function readRecords(
  records: Iterable<RecordInput> | AsyncIterable<RecordInput>,
  given: readonly RecordColumn[] | undefined,
  options: TextOptions,
): Promise<{ columns: RecordColumn[]; rows: Entry[][] }> {
  const columns = [...(given ?? [])];
  const keys = new Set<string>();
  const addColumns = (record: object): void => {
    for (const key of Object.keys(record)) {
      if (keys.has(key)) continue;
      keys.add(key);
      columns.push({ key });
    }
  };
  const valuesOf = (record: RecordInput): readonly unknown[] => {
    if (Array.isArray(record)) return record;
    if (typeof record !== "object" || record === null) {
      throw new OdfError("invalid-value", `${shown(record)} is neither an array nor an object`);
    }
    if (!given) addColumns(record);
    return columns.map(({ key = "" }) => Reflect.get(record, key));
  };

  const rows: Entry[][] = [];
  const toEntry = (value: unknown, index: number): Entry =>
    isFormulaInput(value) ? entryOf(value, options) : { value: converted(value, columns[index] ?? {}, options) };
  for await (const record of records) {
    try {
      rows.push(Array.from(valuesOf(record), toEntry));
    } catch (error) {
      throw located(error, `record ${rows.length}`);
    }
  }
  return { columns, rows };
}

function checkColumns({ book }: OnSheet, columns: readonly RecordColumn[], header: CellFormat | false): void {
  for (const column of columns)
    checkOptions("a column", column, ["key", "header", "type", "currency", "encoding", "format"]);
  for (const { type } of columns) if (type !== undefined) checkWord("type", type, TYPES);
  for (const { encoding } of columns) if (encoding !== undefined) checkWord("encoding", encoding, ENCODINGS);
  for (const format of [header, ...columns.map((column) => column.format)]) {
    // Making a formatter checks the format.
    if (format) cellFormatter(book.styles, format);
  }
}

/** All records are read and checked before any is written. Gives the area that they fill, if any. */
export async function writeRecords(
  sheet: OnSheet,
  records: Iterable<RecordInput> | AsyncIterable<RecordInput>,
  options: RecordOptions,
): Promise<Area | undefined> {
  const { book, grid } = sheet;
  const {
    at = "A1",
    columns: given,
    header = { bold: true },
  } = checkOptions("writeRecords", options, ["at", "columns", "header"]);
  const start = parseAddress(at);
  checkColumns(sheet, given ?? [], header);
  const { columns, rows } = await readRecords(records, given, book.options);

  const names = columns.map((column) => ({ value: toValue(column.header ?? column.key ?? null, book.options) }));
  const top = header && names.some(({ value }) => value !== null) ? [names] : [];
  const columnCount = rows.reduce((most, row) => Math.max(most, row.length), columns.length);
  const area = { ...start, rowCount: top.length + rows.length, columnCount };
  if (area.rowCount * columnCount === 0) return undefined;
  checkIndex("row", area.row + area.rowCount - 1);
  checkIndex("column", area.column + columnCount - 1);

  for (const row of rows) {
    while (row.length < columnCount) row.push({ value: null });
  }
  writeRows(book, grid, start, [...top, ...rows]);

  if (header && top.length > 0) formatArea({ ...sheet, area: { ...area, rowCount: 1 } }, header);
  for (const [index, { format }] of columns.entries()) {
    const own = { row: area.row + top.length, rowCount: rows.length, column: area.column + index, columnCount: 1 };
    if (format && rows.length > 0) formatArea({ ...sheet, area: own }, format);
  }
  return area;
}
