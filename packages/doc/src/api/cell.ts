import type { OdfElement } from "@odfsmith/dom";
import { addressOf, cellArea, toStoredFormula } from "@odfsmith/formula";
import { located } from "@odfsmith/xml";
import type { CellComment } from "../content/comment.js";
import type { RichText, TextRun } from "../content/rich-text.js";
import { type CellInput, type CellValue, toValue } from "../core/value.js";
import { richTextIn, setRichText, shownText } from "../features/cell-text.js";
import { readComment, setComment } from "../features/comments.js";
import { formatArea } from "../features/formatting.js";
import type { Grid } from "../sheet/grid.js";
import type { OnArea } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { type Entry, writeArea } from "../sheet/write.js";
import { cellFormatter, effectiveFormat } from "../styles/cell-format.js";
import type { CellFormat } from "../styles/formats.js";

/** A place on a sheet. It is live: reading changes nothing, and assigning edits the document. */
export class Cell {
  /** Counted from 0. */
  readonly row: number;
  /** Counted from 0. */
  readonly column: number;
  readonly #book: Workbook;
  readonly #grid: Grid;

  /** @internal */
  constructor(book: Workbook, grid: Grid, row: number, column: number) {
    this.#book = book;
    this.#grid = grid;
    this.row = row;
    this.column = column;
  }

  /** Such as "B2". */
  get address(): string {
    return addressOf(this);
  }

  /**
   * For a formula, its stored result, which an edit may take away until the book is calculated or saved.
   * Assigning replaces any formula, and keeps the style, merge, comment and validation.
   */
  get value(): CellValue {
    return this.#grid.read(this.row, this.column)?.value ?? null;
  }

  set value(input: CellInput) {
    this.#write(() => ({ value: toValue(input, this.#book.options) }));
  }

  /** As stored, such as "of:=SUM([.A1:.A3])". Assigning also takes A1 style; null leaves just the result. */
  get formula(): string | null {
    return this.#grid.read(this.row, this.column)?.formula ?? null;
  }

  set formula(formula: string | null) {
    if (formula !== null) this.#write(() => ({ value: null, formula: toStoredFormula(formula) }));
    else if (this.formula !== null) this.#write(() => ({ value: this.value, text: this.text }));
  }

  /** What the cell showed when it was written. */
  get text(): string {
    return shownText(this.#where, this.row, this.column);
  }

  /** The XML of this cell alone. For a cell that a merge covers, it is a `table:covered-table-cell`. */
  get element(): OdfElement<"table:table-cell"> {
    return this.#grid.elementAt(this.row, this.column) as OdfElement<"table:table-cell">;
  }

  /** The text in runs, with their formats and links. Assigning makes the cell's value that text. */
  get richText(): (string | TextRun)[] {
    return richTextIn(this.#book, this.#grid.cell(this.row, this.column));
  }

  set richText(text: RichText) {
    this.#edit((where) => setRichText(where, text));
  }

  get comment(): CellComment | null {
    return readComment(this.#where);
  }

  set comment(comment: CellComment | string | null) {
    this.#edit((where) => setComment(where, comment));
  }

  /** The format that it has in the end: from its own style, else its row's or column's, and all that this inherits. */
  get effectiveFormat(): CellFormat {
    return effectiveFormat(this.#book.styles, this.#grid.styleAt(this.row, this.column));
  }

  /** Changes the properties that are given, and keeps the others. */
  format(format: CellFormat): this {
    this.#edit((where) => formatArea(where, format));
    return this;
  }

  /** @internal */
  checkFormat(format: CellFormat): void {
    this.#edit(() => cellFormatter(this.#book.styles, format));
  }

  get #where(): OnArea {
    return { book: this.#book, grid: this.#grid, area: cellArea(this.row, this.column) };
  }

  #write(entry: () => Entry): void {
    this.#edit(({ book, grid, area }) => writeArea(book, grid, area, entry()));
  }

  #edit(edit: (where: OnArea) => void): void {
    try {
      edit(this.#where);
    } catch (error) {
      throw located(error, this.#grid.place(this));
    }
  }
}
