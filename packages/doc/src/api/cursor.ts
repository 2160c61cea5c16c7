import type { Position } from "@odfsmith/formula";
import type { CellInput } from "../core/value.js";
import type { CellFormat } from "../styles/formats.js";
import type { Cell } from "./cell.js";

/** Writes cell after cell, from left to right. */
export class Cursor {
  readonly #cellAt: (row: number, column: number) => Cell;
  readonly #margin: number;
  #row: number;
  #column: number;

  /** @internal */
  constructor(cellAt: (row: number, column: number) => Cell, start: Position) {
    this.#cellAt = cellAt;
    this.#row = start.row;
    this.#column = start.column;
    this.#margin = start.column;
  }

  /** The cell that will be written next. */
  get cell(): Cell {
    return this.#cellAt(this.#row, this.#column);
  }

  /** Writes a value or formula, and moves right. */
  write(content: CellInput | { readonly formula: string }, format?: CellFormat): this {
    const { cell } = this;
    // A bad format must be refused before the content is written.
    if (format) cell.checkFormat(format);
    if (typeof content === "object" && content !== null && "formula" in content) cell.formula = content.formula;
    else cell.value = content;
    if (format) cell.format(format);
    return this.skip();
  }

  /** Moves right without writing. */
  skip(count = 1): this {
    this.#column += count;
    return this;
  }

  /** Moves down, and back to the column where it started. */
  nextRow(count = 1): this {
    this.#row += count;
    this.#column = this.#margin;
    return this;
  }
}
