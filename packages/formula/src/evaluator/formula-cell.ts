/** A formula that a calculation has to give a result. */
import { type Format, Formats } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import { round } from "../values/numbers.js";
import type { Cells } from "../values/range.js";
import { Errors, FormulaError, type Scalar, Unsure } from "../values/scalar.js";
import type { Program } from "./compile.js";
import type { Book, Context } from "./context.js";
import type { StoredCell } from "./host.js";
import type { Operand } from "./operands.js";

/** Higher than any place among the open cells. Infinity would cost each cell a boxed number. */
const NO_PLACE = 2 ** 30 - 1;

/** How far a formula has come. */
export enum State {
  Waiting,
  /** Being evaluated, or in a circle of references that is. Its value is not final. */
  Open,
  Done,
  /** It has no result, and `reason` says why. */
  Skipped,
  /** It could not be calculated, and the result that it came with stands. */
  Kept,
}

/** What the copies of a formula on one sheet share. */
export interface Template {
  readonly book: Book;
  readonly sheet: Cells;
  /** More than 1 only for a matrix formula. */
  readonly rowCount: number;
  readonly columnCount: number;
  /** Compiles it on first use. */
  program(): Program;
}

/** Rounds a number to the decimal places that its format shows, if the document asks for that. */
export function withPrecision(value: Scalar, format: Format, book: Book): Scalar {
  const isRounded = book.settings.precisionAsShown && typeof value === "number" && format.decimals !== undefined;
  return isRounded ? round(value, format.decimals) : value;
}

/** One formula in one place. A matrix formula is one of these for all of its cells. */
export class FormulaCell {
  readonly template: Template;
  readonly row: number;
  readonly column: number;
  /** The format that its style gives it. */
  readonly ownFormat: Format;
  /** The result that it came with, or null. */
  readonly stored: Scalar;
  readonly handle: number;
  state = State.Waiting;
  result: Operand = null;
  /** The format that the formula gives its result, which counts where the cell has none of its own. */
  resultFormat: Format = Formats.general;
  reason: Unsure | undefined = undefined;
  /** For the scheduler: its place among the open cells, and the lowest such place that it has read. */
  index = 0;
  lowest = NO_PLACE;

  constructor(template: Template, row: number, column: number, { format, value, handle }: StoredCell) {
    this.template = template;
    this.row = row;
    this.column = column;
    this.ownFormat = format;
    this.stored = value;
    this.handle = handle;
  }

  get rowCount(): number {
    return this.template.rowCount;
  }

  get columnCount(): number {
    return this.template.columnCount;
  }

  /** The format that other formulas see. */
  get format(): Format {
    return this.ownFormat.kind === "general" || this.resultFormat === Formats.blank
      ? this.resultFormat
      : this.ownFormat;
  }

  /** The value of one of its cells, by its place on the sheet (part 4, section 3.3, rule 2.1). */
  valueAt(row: number, column: number): Scalar {
    const { result } = this;
    if (!(result instanceof Matrix)) return result;
    const down = row - this.row;
    const across = column - this.column;
    const isBeyond =
      (result.rowCount > 1 && down >= result.rowCount) || (result.columnCount > 1 && across >= result.columnCount);
    return isBeyond ? Errors.notAvailable : (result.at(down, across) ?? 0);
  }

  /** Evaluates the formula once, and sets `result`, or `reason` if that cannot be known. */
  evaluate(): void {
    const { book, sheet } = this.template;
    const { row, column, rowCount, columnCount } = this;
    const context: Context = {
      book,
      settings: book.settings,
      sheet,
      row,
      column,
      rowCount,
      columnCount,
      format: Formats.general,
      draws: 0,
      variables: undefined,
    };
    try {
      this.#take(this.template.program().evaluate(context), context.format);
    } catch (thrown) {
      if (thrown instanceof FormulaError) this.result = thrown;
      else if (thrown instanceof Unsure) this.reason = thrown;
      else throw thrown;
    }
  }

  #take(result: Operand, format: Format): void {
    if (result instanceof Matrix && this.rowCount * this.columnCount > 1) {
      this.result = result;
      this.resultFormat = format === Formats.blank ? Formats.general : format;
      return;
    }
    const value = result instanceof Matrix ? result.at(0, 0) : result;
    if (value === null) this.resultFormat = Formats.blank;
    else this.resultFormat = format === Formats.blank ? Formats.general : format;
    this.result = withPrecision(value ?? 0, this.format, this.template.book);
  }
}
