/** Some rows of a sheet, held as columns. */
import { type Format, Formats } from "../values/format.js";
import type { Scalar } from "../values/scalar.js";
import type { FormulaCell } from "./formula-cell.js";

/** A page has 2 to this power rows. */
export const PAGE_BITS = 8;
/** The rows that are read from the document together. */
export const PAGE_ROWS = 1 << PAGE_BITS;

/** What a place holds: a value, or a formula whose result has not been put in its place. */
export type Slot = Scalar | FormulaCell;

/** One column of a page. Its arrays are indexed by the row within the page. */
export class Strip {
  readonly slots: Slot[] = new Array<Slot>(PAGE_ROWS).fill(null);
  /** Undefined while all are general. */
  formats: Format[] | undefined = undefined;
  /** How many slots hold a formula. */
  formulaCount = 0;

  setFormat(offset: number, format: Format): void {
    if (format.kind === "general" && format !== Formats.blank) return;
    this.formats ??= new Array<Format>(PAGE_ROWS).fill(Formats.general);
    this.formats[offset] = format;
  }
}

/** The rows from a multiple of `PAGE_ROWS` on. */
export class Page {
  /** By column. A column that has nothing here has no strip. */
  readonly strips: (Strip | undefined)[] = [];
  /** The formulas here that the calculation may give a result, but for matrix formulas, in the order of the rows. */
  readonly formulas: FormulaCell[] = [];

  /** The strip of a column, which is made if there is none. */
  strip(column: number): Strip {
    this.strips[column] ??= new Strip();
    return this.strips[column];
  }
}
