import type { Scalar } from "./scalar.js";

/** Gets a value that is not empty, and its place in the table. */
export type Visitor = (value: NonNullable<Scalar>, row: number, column: number) => void;

/** A rectangle of values: a range of cells or an array. Rows and columns count from 0, within it. */
export interface Table {
  readonly rowCount: number;
  readonly columnCount: number;
  /**
   * Every row from this count on equals the one before it. For a whole column, that is the used rows and one empty
   * row. Work on these rows alone, and count the last of them as often as it repeats.
   */
  readonly distinctRowCount: number;
  /** The place must lie in the table. */
  at(row: number, column: number): Scalar;
  /** Visits what is not empty, one column after the other, as LibreOffice does. Empty stretches cost nothing. */
  forEach(visit: Visitor): void;
}
