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
import { FilledColumn } from "./filled-column.js";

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
  return isBare && tokens.spelledName() === "table:table-cell" ? end : NO_HANDLE;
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
  readonly #filled: (FilledColumn | undefined)[] = [];
  /** These two are used again for each cell. */
  readonly #area = { row: 0, column: 0, rowCount: 1, columnCount: 1 };
  readonly #cell = {
    value: null as Scalar,
    format: Formats.general as Format,
    valueFormat: Formats.general as Format,
    formula: null as string | null,
    formulaRow: undefined as number | undefined,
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
      const isCopy = isSpliceable && this.#readCopy(tokens, row.first, column, rowStyle);
      if (!isCopy && !this.#readNext(tokens, isSpliceable ? row.first : undefined, column, rowStyle)) continue;
      if (this.#cell.formula !== null || !this.#reader.isEmpty) {
        this.#area.column = column;
        sink(this.#area, this.#cell);
      }
      column += this.#area.columnCount;
    }
  }

  /** Passes over the next cell and describes it, if it is a copy of the formula above. */
  #readCopy(tokens: Tokenizer, row: number, column: number, rowStyle: string | undefined): boolean {
    const filled = this.#filled[column];
    const end = filled?.model.scope === tokens.scope ? filled.endOfCopy(tokens.bytes, tokens.position, row) : -1;
    if (!filled || end < 0) return false;
    tokens.position = end;
    const { model } = filled;
    this.#describe(null, this.#formatOf(model.style, rowStyle, column));
    this.#cell.formula = model.formula;
    this.#cell.formulaRow = model.row;
    this.#cell.handle = end - "/>".length;
    this.#area.columnCount = 1;
    return true;
  }

  /** Takes the next token, and describes the cell if it opens one. `row` is given if results can go into the bytes. */
  #readNext(tokens: Tokenizer, row: number | undefined, column: number, rowStyle: string | undefined): boolean {
    if (tokens.next() !== Token.Open) return false;
    if (!isCell(tokens.name)) {
      tokens.skip();
      return false;
    }
    const { bytes: source, start, position: end, scope } = tokens;
    const style = styleOf(tokens);
    const handle = row === undefined ? NO_HANDLE : handleOf(tokens, style !== undefined);
    const { value, formula, repeat, isEmpty } = this.#reader.read(tokens);
    if (!isEmpty) this.#describe(value, this.#formatOf(style, rowStyle, column));
    this.#cell.formula = formula;
    this.#cell.formulaRow = undefined;
    this.#cell.handle = handle;
    this.#area.columnCount = repeat;
    if (row === undefined || formula === null || handle === NO_HANDLE) return true;

    const bare = { row, formula, style, scope, source, start, end };
    this.#filled[column] ??= new FilledColumn(bare);
    this.#filled[column].learn(bare);
    return true;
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

  #formatOf(style: string | undefined, rowStyle: string | undefined, column: number): StyleFormat {
    if (style) return this.#formats.of(style, true);
    if (rowStyle) return this.#formats.of(rowStyle, false);
    this.#columnFormats[column] ??= this.#formats.of(this.grid.inheritedStyle(undefined, column), false);
    return this.#columnFormats[column];
  }
}
