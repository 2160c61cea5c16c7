import { Sum } from "../values/numbers.js";
import type { Cells } from "../values/range.js";
import type { FormulaError, Scalar } from "../values/scalar.js";

/** All that SUM, SUMIFS and their kin ask about some values. */
export class Totals {
  sum = new Sum();
  numberCount = 0;
  filledCount = 0;
  least = Number.POSITIVE_INFINITY;
  greatest = Number.NEGATIVE_INFINITY;
  /** The first one. */
  error: FormulaError | undefined = undefined;

  add(value: NonNullable<Scalar>): void {
    this.filledCount++;
    if (typeof value === "number") {
      this.sum.add(value);
      this.numberCount++;
      if (value < this.least) this.least = value;
      if (value > this.greatest) this.greatest = value;
    } else if (typeof value !== "string") this.error ??= value;
  }

  include(other: Totals): void {
    if (this.numberCount === 0) this.sum = other.sum.copy();
    else this.sum.include(other.sum);
    this.numberCount += other.numberCount;
    this.filledCount += other.filledCount;
    this.least = Math.min(this.least, other.least);
    this.greatest = Math.max(this.greatest, other.greatest);
    this.error ??= other.error;
  }

  /** These totals and a stretch of a column, as new totals. */
  extended(cells: Cells, column: number, first: number, end: number): Totals {
    const totals = new Totals();
    totals.include(this);
    cells.scan(column, first, end, (value) => totals.add(value));
    return totals;
  }
}
