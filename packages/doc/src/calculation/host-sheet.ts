/** Gives the engine the cells of one sheet, straight from the bytes of its rows. */
import { isCell, Mark, type Row } from "@odfsmith/dom";
import {
  type CellSink,
  type CellStyle,
  errorNamed,
  type Format,
  Formats,
  type HiddenRows,
  type HostSheet,
  type Scalar,
  type StoredMatrix,
} from "@odfsmith/formula/engine";
import { Byte, Token, type Tokenizer } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import { CellReader } from "../sheet/cell-reader.js";
import type { Grid } from "../sheet/grid.js";
import type { Workbook } from "../sheet/workbook.js";
import { effectiveFormat } from "../styles/cell-format.js";
import { serialOf } from "../styles/number-format/display.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import type { CellFormats, StyleFormat } from "./cell-formats.js";
import { withYearZero } from "./early-years.js";

/** The handle of a cell whose result cannot simply be written into its bytes. */
export const NO_HANDLE = -1;

/** The value that formulas calculate with. */
export function scalarOf(value: CellValue, nullDate: number): Scalar {
  if (typeof value === "number" || typeof value === "string" || value === null) return value;
  if (typeof value === "object" && value.type === "error") return errorNamed(value.value);
  const counted =
    typeof value === "object" && value.type === "date" ? { ...value, value: withYearZero(value.value) } : value;
  const serial = serialOf(counted, nullDate) ?? Number.NaN;
  return Number.isNaN(serial) ? errorNamed("#VALUE!") : serial;
}

function valueFormatOf(value: CellValue): Format {
  if (typeof value === "boolean") return Formats.logical;
  if (typeof value !== "object" || value === null || value.type === "error") return Formats.general;
  return value.type === "date" && value.value.includes("T") ? Formats.dateTime : Formats[value.type];
}

/** After a cell's `Open`: the offset of its "/>", if it ends there and has no attribute that a result would clash with. */
function handleOf(tokens: Tokenizer, hasStyle: boolean): number {
  const end = tokens.position - "/>".length;
  const isBare = tokens.attributeCount === (hasStyle ? 2 : 1) && tokens.bytes[end] === Byte.Slash;
  return isBare && tokens.spelledName() === tokens.name ? end : NO_HANDLE;
}

/** After a cell's `Open`. */
function styleOf(tokens: Tokenizer): string | undefined {
  for (let index = 0; index < tokens.attributeCount; index++) {
    if (tokens.attributeName(index) === "table:style-name") return tokens.attributeWord(index);
  }
  return undefined;
}

/** One sheet, as the engine reads it. */
export class SheetSource implements HostSheet {
  readonly grid: Grid;
  readonly name: string;
  readonly rowCount: number = 0;
  readonly columnCount: number = 0;
  readonly matrices: readonly StoredMatrix[];
  readonly #formats: CellFormats;
  readonly #styles: StyleSheet;
  readonly #nullDate: number;
  readonly #reader = new CellReader();
  readonly #columnFormats: StyleFormat[] = [];
  /** These two are used again for each cell. */
  readonly #area = { row: 0, column: 0, rowCount: 1, columnCount: 1 };
  readonly #cell = {
    value: null as Scalar,
    format: Formats.general as Format,
    valueFormat: Formats.general as Format,
    formula: null as string | null,
    handle: NO_HANDLE,
  };

  constructor(book: Workbook, grid: Grid, formats: CellFormats) {
    this.grid = grid;
    this.name = grid.name;
    this.#formats = formats;
    this.#styles = book.styles;
    this.#nullDate = book.styles.values.nullDate;
    for (const { first, repeat, summary } of grid.rows.runs) {
      if (summary.width > 0) this.rowCount = first + repeat;
      this.columnCount = Math.max(this.columnCount, summary.width);
    }
    this.matrices = book.matrices.in(grid).map((area) => {
      const origin = grid.read(area.row, area.column);
      return {
        area,
        formula: origin?.formula ?? `of:=${grid.read(area.row, area.column, true)?.text}`,
        hasResult: origin?.value !== null,
      };
    });
  }

  read(first: number, count: number, sink: CellSink): void {
    for (const row of this.grid.rows.within(first, count)) this.#readWithin(row, first, count, sink);
  }

  readFormulas(first: number, count: number, sink: CellSink): void {
    for (const row of this.grid.rows.within(first, count)) {
      if (row.summary.marks & Mark.Formula) this.#readWithin(row, first, count, sink);
    }
  }

  formulaAt(row: number, column: number): string | null {
    return this.grid.read(row, column)?.formula ?? null;
  }

  hiddenRows(first: number, count: number): HiddenRows[] {
    return this.grid.rows.within(first, count).flatMap((row) => {
      const visibility = row.tag.attributes["table:visibility"] ?? "visible";
      if (visibility === "visible") return [];
      const end = Math.min(row.first + row.repeat, first + count);
      return { first: Math.max(row.first, first), end, isFiltered: visibility === "filter" };
    });
  }

  styleAt(row: number, column: number): CellStyle {
    const name = this.grid.styleAt(row, column) ?? "Default";
    const { align, locked, numberFormat } = effectiveFormat(this.#styles, name);
    const repeats = this.#styles
      .lineage("table-cell", name)
      .map((style) => this.#styles.propertiesOf(style)["table-cell"]?.["style:repeat-content"])
      .find(Boolean);
    return {
      alignment: repeats === "true" ? "fill" : (align ?? undefined),
      isProtected: locked !== false,
      formatCode: numberFormat ?? undefined,
    };
  }

  #readWithin(row: Row, first: number, count: number, sink: CellSink): void {
    if (row.summary.width === 0) return;
    this.#area.row = Math.max(row.first, first);
    this.#area.rowCount = Math.min(row.first + row.repeat, first + count) - this.#area.row;
    this.#readRow(row, sink);
  }

  #readRow(row: Row, sink: CellSink): void {
    const { width } = row.summary;
    const tokens = row.open();
    const rowStyle = tokens.attribute("table:default-cell-style-name");
    const isSpliceable = row.repeat === 1 && !row.element;
    for (let column = 0; column < width; ) {
      if (tokens.next() !== Token.Open) continue;
      if (!isCell(tokens.name)) {
        tokens.skip();
        continue;
      }
      const style = styleOf(tokens);
      const handle = isSpliceable ? handleOf(tokens, style !== undefined) : NO_HANDLE;
      const { value, formula, repeat, isEmpty } = this.#reader.read(tokens);
      if (!isEmpty) {
        const format = style ? this.#formats.of(style, true) : this.#inheritedFormat(rowStyle, column);
        this.#describe(value, format);
        this.#cell.formula = formula;
        this.#cell.handle = handle;
        this.#area.column = column;
        this.#area.columnCount = repeat;
        sink(this.#area, this.#cell);
      }
      column += repeat;
    }
  }

  #describe(value: CellValue, format: StyleFormat): void {
    const cell = this.#cell;
    cell.value = scalarOf(value, this.#nullDate);
    cell.format = format;
    cell.valueFormat = valueFormatOf(value);
    if (typeof value !== "object" || value?.type !== "currency") return;
    if (format.kind === "currency") cell.format = this.#formats.withCurrency(format, value.currency);
    else cell.valueFormat = this.#formats.withCurrency(this.#formats.of(undefined, false), value.currency);
  }

  #inheritedFormat(rowStyle: string | undefined, column: number): StyleFormat {
    if (rowStyle) return this.#formats.of(rowStyle, false);
    this.#columnFormats[column] ??= this.#formats.of(this.grid.inheritedStyle(undefined, column), false);
    return this.#columnFormats[column];
  }
}
