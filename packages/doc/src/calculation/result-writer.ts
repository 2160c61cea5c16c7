/** Stores the results of a calculation in the cells of one sheet, as an office suite would store them. */
import { Mark, type Row, Splicer } from "@odfsmith/dom";
import { cellArea, type Position } from "@odfsmith/formula";
import { type Format, type FormulaCell, FormulaError, type Scalar } from "@odfsmith/formula/engine";
import { escapeAttribute, escapeText, type Markup, type Scope, utf8, withAttributes } from "@odfsmith/xml";
import { isPlainLine } from "../core/paragraphs.js";
import type { CellValue } from "../core/value.js";
import { makeRoom } from "../sheet/bands.js";
import { withContent } from "../sheet/cell-content.js";
import type { Grid } from "../sheet/grid.js";
import type { Appearance } from "../styles/value-formats.js";
import type { StyleFormat } from "./cell-formats.js";
import type { WorkbookHost } from "./host.js";
import { NO_HANDLE, scalarOf } from "./host-sheet.js";
import type { Looks } from "./looks.js";
import { typedResult } from "./typed-results.js";

/** Office suites store 15 digits, so a stored number that is this near is the same result. */
const STORED_PRECISION = 1e-14;

/** A plain number is by far the commonest result, so the bytes around it are ready. */
const BEFORE_NUMBER = utf8(' office:value-type="float" office:value="');
const AFTER_NUMBER = utf8('"><text:p>');
const AFTER_TEXT = utf8("</text:p>");

/** Whether a stored result can stay. */
export function isSameResult(stored: Scalar, result: Scalar): boolean {
  if (typeof stored === "number" && typeof result === "number")
    return Math.abs(stored - result) <= Math.abs(result) * STORED_PRECISION;
  if (stored instanceof FormulaError && result instanceof FormulaError) return stored.name === result.name;
  return stored === result;
}

/** Undefined for a value that needs more than attributes with the usual prefixes. */
function attributesOf(value: NonNullable<CellValue>): string | undefined {
  if (typeof value === "number") return ` office:value-type="float" office:value="${value}"`;
  if (typeof value === "boolean") return ` office:value-type="boolean" office:boolean-value="${value}"`;
  if (typeof value === "string") return ` office:value-type="string" office:string-value="${escapeAttribute(value)}"`;
  switch (value.type) {
    case "date":
    case "time":
      return ` office:value-type="${value.type}" office:${value.type}-value="${value.value}"`;
    case "percentage":
      return ` office:value-type="percentage" office:value="${value.value}"`;
    case "currency": {
      const currency = value.currency === undefined ? "" : ` office:currency="${escapeAttribute(value.currency)}"`;
      return ` office:value-type="currency"${currency} office:value="${value.value}"`;
    }
    default:
      return undefined;
  }
}

function hasUsualPrefixes(scope: Scope): boolean {
  return ["office", "table", "text"].every((prefix) => scope.uriOf(prefix) === scope.vocabulary.uris.get(prefix));
}

/** Writes into bytes where a cell has nothing but its formula, which is the common case and many times as quick. */
export class ResultWriter {
  readonly #host: WorkbookHost;
  readonly #grid: Grid;
  readonly #looks: Looks;
  readonly #nullDate: number;
  readonly #splicer = new Splicer();
  /** By column, the length of the longest text that room was made for. */
  readonly #longest: number[] = [];
  #usualScope: Scope | undefined;

  constructor(host: WorkbookHost, grid: Grid, looks: Looks) {
    this.#host = host;
    this.#grid = grid;
    this.#looks = looks;
    this.#nullDate = host.book.styles.values.nullDate;
  }

  /** `cells` are in the order of their rows and columns, and their rows are still as they were read. */
  write(cells: readonly FormulaCell[]): void {
    const others: FormulaCell[] = [];
    let row: Row | undefined;
    for (const cell of cells) {
      if (cell.handle !== NO_HANDLE && row?.first !== cell.row) row = this.#grid.rows.single(cell.row);
      if (cell.handle === NO_HANDLE || !row || !this.#splice(row, cell)) others.push(cell);
      else row.marks &= ~Mark.Uncalculated;
    }
    this.#splicer.finish();
    for (const cell of others)
      this.#grid.edit(cellArea(cell.row, cell.column), (old) => this.#filled(old, cell, cell, cell.ownFormat));
  }

  /** Call after `write`, for each formula in its rows that still has no result. */
  leaveUncalculated(cell: Position): void {
    const row = this.#grid.rows.at(cell.row);
    if (row) row.marks |= Mark.Uncalculated;
  }

  /** Fills the cells of a matrix formula, and says whether any changed. */
  writeMatrix(matrix: FormulaCell): boolean {
    let hasChanged = false;
    for (let row = matrix.row; row < matrix.row + matrix.rowCount; row++) {
      const isSame = (column: number): boolean =>
        isSameResult(
          scalarOf(this.#grid.read(row, column)?.value ?? null, this.#nullDate),
          matrix.valueAt(row, column),
        );
      if (Array.from({ length: matrix.columnCount }, (_, offset) => matrix.column + offset).every(isSame)) continue;
      hasChanged = true;
      this.#grid.editEach({ row, column: matrix.column }, matrix.columnCount, (old, column, inherited) => {
        const style = old.attributes["table:style-name"];
        return this.#filled(old, matrix, { row, column }, this.#host.formats.of(style || inherited, Boolean(style)));
      });
    }
    return hasChanged;
  }

  /** Writes a result into the bytes of its cell. False if the cell has to be rebuilt as markup. */
  #splice(row: Row, cell: FormulaCell): boolean {
    const { scope } = row;
    if (scope !== this.#usualScope && !hasUsualPrefixes(scope)) return false;
    this.#usualScope = scope;

    const splicer = this.#splicer;
    const own = cell.ownFormat as StyleFormat;
    const value = typedResult(cell.valueAt(cell.row, cell.column), cell.format, this.#nullDate);
    const look = this.#looks.of(own, cell.format, value);
    const text = this.#textOf(look, value, own, cell.column);
    if (typeof value === "number" && own.kind === "general" && look.style === undefined) {
      splicer.enter(row, cell.handle);
      splicer.writeBytes(BEFORE_NUMBER);
      splicer.write(String(value));
      splicer.writeBytes(AFTER_NUMBER);
    } else {
      const attributes = attributesOf(value);
      if (attributes === undefined || (look.style !== undefined && own.isOwn) || !isPlainLine(text)) return false;
      const style = look.style === undefined ? "" : ` table:style-name="${escapeAttribute(look.style)}"`;
      splicer.enter(row, cell.handle);
      splicer.write(`${style}${attributes}><text:p>`);
    }
    splicer.write(typeof value === "number" && own.kind === "general" ? text : escapeText(text));
    splicer.writeBytes(AFTER_TEXT);
    return true;
  }

  #filled(old: Markup, cell: FormulaCell, { row, column }: Position, ownFormat: Format): Markup {
    const own = ownFormat as StyleFormat;
    const format = own.kind === "general" ? cell.resultFormat : own;
    const value = typedResult(cell.valueAt(row, column), format, this.#nullDate);
    const look = this.#looks.of(own, format, value);
    const styled = look.style === undefined ? old : withAttributes(old, { "table:style-name": look.style });
    const formula = old.attributes["table:formula"];
    return withContent(styled, { value, formula, text: this.#textOf(look, value, own, column), isResult: true });
  }

  #textOf(look: Appearance, value: NonNullable<CellValue>, own: StyleFormat, column: number): string {
    const text = look.text(value);
    const isFormatted =
      typeof value === "object" ? value.type !== "error" : typeof value === "number" && own.kind !== "general";
    if (isFormatted && text.length > (this.#longest[column] ?? 0)) {
      this.#longest[column] = text.length;
      makeRoom({ book: this.#host.book, grid: this.#grid }, column, text);
    }
    return text;
  }
}
