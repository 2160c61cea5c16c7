/** Where a formula is calculated. */
import type { Format } from "../values/format.js";
import type { Cells } from "../values/range.js";
import type { Settings } from "../values/settings.js";
import type { Value } from "../values/value.js";
import type { Host } from "./host.js";

/** What all formulas of one calculation share. */
export interface Book {
  readonly host: Host;
  readonly settings: Settings;
  readonly sheets: readonly Cells[];
  /** The sheet of a name, in any case. */
  sheetNamed(name: string): Cells | undefined;
  /** The time of the calculation, as a date's number. */
  now(): number;
  /** A number from 0 up to 1, which only the seed and the arguments decide. */
  random(sheet: number, row: number, column: number, draw: number): number;
}

/** The value of a variable of LET. */
export interface Variable {
  readonly value: Value;
  readonly format: Format;
}

/** One evaluation of one formula. */
export interface Context {
  readonly book: Book;
  readonly settings: Settings;
  readonly sheet: Cells;
  /** For a matrix formula, of its top left cell. */
  readonly row: number;
  readonly column: number;
  /** The size of a matrix formula, and 1 for any other. */
  readonly rowCount: number;
  readonly columnCount: number;
  /** The format of the value that was evaluated last. Every `Evaluate` sets it. */
  format: Format;
  /** How many random numbers the formula has drawn. */
  draws: number;
  variables: Variable[] | undefined;
}

/** A compiled expression. It returns its error values, and throws only what `Cells` does and `Unsure`. */
export type Evaluate<Result extends Value = Value> = (context: Context) => Result;

/** The next random number of a formula. It stays the same if the formula is put off and evaluated again. */
export function drawRandom(context: Context): number {
  return context.book.random(context.sheet.index, context.row, context.column, context.draws++);
}
