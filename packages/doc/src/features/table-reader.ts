/** Tells the records of a table from its title, headings, totals and notes. It takes rows one by one, as a stream has them. */
import { type Area, areaOf, checkIndex, nodesIn, parseArea, parseStored, SHEET_SIZE } from "@odfsmith/formula";
import { OdfError, setOwn } from "@odfsmith/xml";
import { checkFlag } from "../core/options.js";
import type { CellValue } from "../core/value.js";
import { serialOf } from "../styles/number-format/display.js";
import {
  findHeadings,
  isAllText,
  isFilled,
  keysOf,
  SAMPLE_ROWS,
  secondTable,
  type TableRow,
  widthOf,
} from "./table-headings.js";

/** Where the table on a sheet is, if that should not be left to guessing. */
export interface TableOptions {
  /** The row of the headings, counted from 0. */
  readonly headerRow?: number;
  /** Such as "B4:F90". Its first row has the headings, and every other row that is not empty is a record. */
  readonly range?: string;
  /** Makes a heading that stands twice "Name" and "Name_2". Without this, that is refused. */
  readonly numberDuplicates?: boolean;
}

/** The keys of `TableOptions`. */
export const TABLE_OPTIONS = ["headerRow", "range", "numberDuplicates"] as const;

const AGGREGATE = /\b(?:SUM\w*|SUBTOTAL|AGGREGATE|AVERAGE\w*|COUNT\w*|MIN\w*|MAX\w*|MEDIAN)\(/i;
const TOTAL_LABEL =
  /^\s*(?:(?:grand|sub)[ -]?)?(?:totals?|totale|totaal|sum|summe|suma|somme|gesamt\w*|итого|合計|合计)\s*:?\s*$/i;
/** More rows than these are never notes below a table. */
const MOST_HELD_ROWS = 200;

/** The last row of a range that a formula totals in its own column, above itself. */
function endOfTotal(formula: string | undefined, row: number, column: number): number | undefined {
  if (formula === undefined || !formula.includes(":.") || !AGGREGATE.test(formula)) return undefined;
  for (const node of nodesIn(parseStored(formula).root)) {
    if (node.kind !== "reference" || !node.reference.to) continue;
    const area = areaOf(node.reference);
    const isInColumn = area.column <= column && column < area.column + area.columnCount && !node.reference.from.sheet;
    if (isInColumn && area.row + area.rowCount <= row) return area.row + area.rowCount - 1;
  }
  return undefined;
}

/** Reads one table. */
export class TableReader {
  /** Its headings, once they are known. */
  header: Area | undefined;
  /** The rows of the first and last record so far. */
  firstRecord: number | undefined;
  lastRecord: TableRow | undefined;
  /** The last row that the totals below the last record take in, if there are any. */
  totalsEnd: number | undefined;
  /** A row of totals that has records below it, if there is one. */
  subtotalRow: number | undefined;
  #totalsRow: number | undefined;
  readonly #range: Area | undefined;
  readonly #headerRow: number | undefined;
  readonly #numbersDuplicates: boolean;
  #headings: TableRow | undefined;
  #keys: string[] = [];
  /** The first rows, until the headings are known. Then the rows that are records only if more records follow. */
  #held: TableRow[] = [];
  #previous: TableRow | undefined;
  #fewestConstants = Number.POSITIVE_INFINITY;
  readonly #sums: number[] = [];
  /** The columns whose first record has a formula. What totals the rows above there is a running total. */
  #running: readonly (string | undefined)[] = [];

  constructor({ headerRow, range, numberDuplicates = false }: TableOptions) {
    if (headerRow !== undefined && range !== undefined)
      throw new OdfError("invalid-argument", "give headerRow or range, and not both");
    this.#range = range === undefined ? undefined : parseArea(range);
    this.#headerRow = headerRow === undefined ? undefined : checkIndex("row", headerRow);
    this.#numbersDuplicates = checkFlag("numberDuplicates", numberDuplicates);
  }

  /** The key of each column of `header`. */
  get keys(): readonly string[] {
    return this.#keys;
  }

  get #isBelowTotals(): boolean {
    return this.#totalsRow !== undefined;
  }

  /** Takes the next row that is not empty, and gives those that have now turned out to be records. */
  push(given: TableRow): TableRow[] {
    const row = this.#within(given);
    if (!row) return [];
    if (this.header) return this.#classify(row);
    this.#held.push(row);
    return this.#held.length < SAMPLE_ROWS ? [] : this.#start();
  }

  /** Call after the last row. Gives the remaining records. */
  end(): TableRow[] {
    const first = this.header || this.#held.length === 0 ? [] : this.#start();
    // Below an empty row, those that have more than a note are records too.
    const count = this.#isBelowTotals
      ? 0
      : this.#held.findLastIndex((row) => widthOf(row) > 1 && !this.#isSpare(row)) + 1;
    return [...first, ...this.#held.splice(0, count).map((row) => this.#accept(row))];
  }

  /** A record by its keys. A value to the right of the headings goes by its column's letters. */
  toObject({ values }: TableRow): Record<string, CellValue> {
    const first = this.header?.column ?? 0;
    const record: Record<string, CellValue> = {};
    for (const [index, key] of this.#keys.entries()) setOwn(record, key, values[first + index] ?? null);
    if (values.length <= first + this.#keys.length) return record;
    const keys = keysOf(this.#headings as TableRow, first, values.length - first, true);
    for (let index = this.#keys.length; index < keys.length; index++)
      if ((values[first + index] ?? null) !== null)
        setOwn(record, keys[index] as string, values[first + index] ?? null);
    return record;
  }

  #within(row: TableRow): TableRow | undefined {
    const range = this.#range;
    if (!range) return row.row < (this.#headerRow ?? 0) || widthOf(row) === 0 ? undefined : row;
    if (row.row < range.row || (row.row >= range.row + range.rowCount && range.rowCount < SHEET_SIZE.row))
      return undefined;
    const cut = <T>(list: readonly T[], empty: T): T[] =>
      Array.from(list.slice(0, range.column + range.columnCount), (each, column) =>
        column < range.column ? empty : each,
      );
    const inside = {
      row: row.row,
      values: cut(row.values, null),
      formulas: row.formulas && cut(row.formulas, undefined),
    };
    return widthOf(inside) === 0 ? undefined : inside;
  }

  #start(): TableRow[] {
    const sample = this.#held.splice(0);
    const isGiven = this.#range !== undefined || this.#headerRow !== undefined;
    const headings = isGiven ? (sample[0] as TableRow) : findHeadings(sample);
    if (this.#headerRow !== undefined && headings.row !== this.#headerRow)
      throw new OdfError("not-found", `row ${this.#headerRow + 1} is empty, so it has no headings`);
    const rest = sample.slice(sample.indexOf(headings) + 1);
    const firstFilled = (row: TableRow): number => row.values.findIndex((_, column) => isFilled(row, column));
    const column = Math.min(...[headings, ...rest].map(firstFilled));
    const columnCount = headings.values.findLastIndex((_, index) => isFilled(headings, index)) + 1 - column;
    this.#keys = keysOf(headings, column, columnCount, this.#numbersDuplicates);
    this.#headings = headings;
    this.#previous = headings;
    this.header = { row: headings.row, rowCount: 1, column, columnCount };
    return rest.flatMap((row) => this.#classify(row));
  }

  #constantsIn(row: TableRow): number {
    let count = 0;
    for (let column = 0; column < row.values.length; column++)
      if (row.formulas?.[column] === undefined && isFilled(row, column)) count++;
    return count;
  }

  /** A row that a template has ready: it has formulas, and nothing where the last record has its input. */
  #isSpare(row: TableRow): boolean {
    const last = this.lastRecord;
    if (!row.formulas || this.#constantsIn(row) > 0) return false;
    if (!last) return row.values.every((value) => !value || serialOf(value) === 0);
    const isInput = (column: number): boolean => isFilled(last, column) && last.formulas?.[column] === undefined;
    return (
      last.values.some((_, column) => isInput(column)) &&
      last.values.every((_, column) => !isInput(column) || !isFilled(row, column))
    );
  }

  /** The last row that a row totals, or undefined if it is no row of totals. */
  #totalsEndOf(row: TableRow): number | undefined {
    const ends = row.formulas?.flatMap((formula, column) =>
      this.#running[column] ? [] : (endOfTotal(formula, row.row, column) ?? []),
    );
    const isFirstRow = this.firstRecord === undefined && row.row === (this.header?.row ?? 0) + 1;
    if (ends?.length && !isFirstRow) return Math.min(...ends);
    const label = row.values.find((value) => value !== null);
    if (!this.lastRecord || typeof label !== "string" || !TOTAL_LABEL.test(label)) return undefined;
    const isSum = (value: CellValue, column: number): boolean =>
      Math.abs((serialOf(value) ?? Number.NaN) - (this.#sums[column] ?? Number.NaN)) < 0.005;
    return this.#constantsIn(row) < this.#fewestConstants || row.values.some(isSum) ? this.lastRecord.row : undefined;
  }

  #classify(row: TableRow): TableRow[] {
    const isAfterGap = row.row > (this.#previous?.row ?? 0) + 1;
    this.#previous = row;
    if (this.#range) return [this.#accept(row)];
    const totalsEnd = this.#totalsEndOf(row);
    if (totalsEnd !== undefined) {
      const taken = this.#held.filter((each) => each.row <= totalsEnd && !this.#isSpare(each));
      this.#held = [];
      const records = taken.map((each) => this.#accept(each));
      if (!this.#isBelowTotals) this.totalsEnd = totalsEnd;
      this.#totalsRow = row.row;
      return records;
    }
    if (this.#isDoubtful(row, isAfterGap) && this.#held.length < MOST_HELD_ROWS) {
      if (!this.#isSpare(row)) this.#held.push(row);
      return [];
    }
    if (this.#held.length === 0) return [this.#accept(row)];

    const heading = this.#held.find((each) => this.#isLikeHeadings(each));
    if (heading && !isAllText(row) && this.#headerRow === undefined)
      throw secondTable(this.header?.row ?? 0, heading.row);
    return [...this.#held.splice(0), row].map((each) => this.#accept(each));
  }

  #isLikeHeadings(row: TableRow): boolean {
    return isAllText(row) && widthOf(row) > 1 && this.lastRecord !== undefined && !isAllText(this.lastRecord);
  }

  /** Whether a row may be a note, or something else that stands below a table. */
  #isDoubtful(row: TableRow, isAfterGap: boolean): boolean {
    if (this.#isSpare(row)) return true;
    if (this.#isBelowTotals) return this.#constantsIn(row) < this.#fewestConstants || this.#isLikeHeadings(row);
    if (!this.lastRecord || !(isAfterGap || this.#held.length > 0)) return false;
    return (widthOf(row) === 1 && this.#keys.length > 1) || this.#isLikeHeadings(row);
  }

  #accept(row: TableRow): TableRow {
    if (this.firstRecord === undefined)
      this.#running =
        row.formulas?.map((formula, column) =>
          endOfTotal(formula, row.row, column) === undefined ? undefined : formula,
        ) ?? [];
    this.firstRecord ??= row.row;
    this.lastRecord = row;
    this.totalsEnd = undefined;
    this.subtotalRow ??= this.#totalsRow;
    this.#totalsRow = undefined;
    this.#fewestConstants = Math.min(this.#fewestConstants, this.#constantsIn(row));
    for (let column = 0; column < row.values.length; column++) {
      const value = row.values[column];
      const number = typeof value === "object" && typeof value?.value === "number" ? value.value : value;
      if (typeof number === "number") this.#sums[column] = (this.#sums[column] ?? 0) + number;
    }
    return row;
  }
}
