import type { OdfElement } from "@odfsmith/dom";
import { located } from "@odfsmith/xml";
import { addressOf, cellArea } from "../address.js";
import { toStoredFormula } from "../formula/input.js";
import { type CellInput, type CellValue, toValue } from "../value.js";
import type { Grid } from "./grid.js";
import type { Workbook } from "./workbook.js";
import { type Entry, writeArea } from "./write.js";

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
   * For a formula, its stored result, which is null until an office suite has calculated it.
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
    return this.#grid.read(this.row, this.column, true)?.text ?? "";
  }

  /** The XML of this cell alone. For a cell that a merge covers, it is a `table:covered-table-cell`. */
  get element(): OdfElement<"table:table-cell"> {
    return this.#grid.elementAt(this.row, this.column) as OdfElement<"table:table-cell">;
  }

  #write(entry: () => Entry): void {
    try {
      writeArea(this.#book, this.#grid, cellArea(this.row, this.column), entry());
    } catch (error) {
      throw located(error, this.#grid.place(this));
    }
  }
}
