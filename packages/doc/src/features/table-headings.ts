/** Finds the headings of the table on a sheet, below any title. */
import { columnName } from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import { defaultText } from "../styles/default-formats.js";

/** A row that is not empty. Its lists are indexed by the columns of the sheet. */
export interface TableRow {
  readonly row: number;
  readonly values: readonly CellValue[];
  /** Undefined if it has none. */
  readonly formulas?: readonly (string | undefined)[] | undefined;
}

/** The headings must be among so many first rows that are not empty. */
export const SAMPLE_ROWS = 50;

const OPTION_HINT = "give headerRow or range";

/** Whether a cell has a value, or a formula that may give one. */
export const isFilled = ({ values, formulas }: TableRow, column: number): boolean =>
  (values[column] ?? "") !== "" || formulas?.[column] !== undefined;

/** How many cells of a row are filled. */
export function widthOf(row: TableRow): number {
  let width = 0;
  for (let column = 0; column < row.values.length; column++) if (isFilled(row, column)) width++;
  return width;
}

/** Whether a row has nothing but texts. */
export const isAllText = (row: TableRow): boolean =>
  row.values.every((value, column) => typeof value === "string" || !isFilled(row, column));

/** Whether a row of texts that is wider than the headings found so far is the real one, and those only a caption. */
function outdoes(rows: readonly TableRow[], index: number, found: TableRow): boolean {
  const row = rows[index] as TableRow;
  const above = rows[index - 1] as TableRow;
  const below = rows[index + 1];
  const isAboveData = above === found && below !== undefined && !isAllText(below) && hasGaps(found);
  return widthOf(found) * 2 <= widthOf(row) || above.row < row.row - 1 || isAboveData;
}

/** Whether a row has an empty cell between two filled ones, as a row of captions over groups of columns has. */
function hasGaps(row: TableRow): boolean {
  const first = row.values.findIndex((_, column) => isFilled(row, column));
  return row.values.findLastIndex((_, column) => isFilled(row, column)) - first + 1 > widthOf(row);
}

/** The row of headings among the first rows of a sheet. It throws if none looks like one. */
export function findHeadings(rows: readonly TableRow[]): TableRow {
  let found: TableRow | undefined;
  let widest = 0;
  for (const [index, row] of rows.entries()) {
    const isBelowData = found !== undefined && widest > widthOf(found);
    if (isAllText(row) && widthOf(row) > widest && !isBelowData && (!found || outdoes(rows, index, found))) found = row;
    widest = Math.max(widest, widthOf(row));
  }
  const isWide = (row: TableRow): boolean => widthOf(row) * 2 > widest;
  const firstWide = rows.find(isWide);
  if (found && isWide(found)) return found;

  // Years or dates may head the columns, beside a heading for the first one.
  const [corner, ...others] = firstWide?.values.filter((value) => value !== null) ?? [];
  const keys = others.map((value) => (typeof value === "object" ? value.value : value));
  const isPeriod = (value: CellValue): boolean =>
    typeof value === "object"
      ? value?.type === "date"
      : typeof value === "string" || (Number.isInteger(value) && Number(value) >= 1900 && Number(value) <= 2200);
  const arePeriods = others.length > 1 && others.every(isPeriod) && new Set(keys).size === keys.length;
  if (
    firstWide &&
    typeof corner === "string" &&
    arePeriods &&
    others.filter((value) => typeof value !== "string").length > 1
  )
    return firstWide;
  throw new OdfError("not-found", `no row looks like the headings of a table; ${OPTION_HINT}`);
}

/** The error for a sheet on which a second table starts below the first. */
export function secondTable(first: number, second: number): OdfError {
  return new OdfError(
    "invalid-argument",
    `rows ${first + 1} and ${second + 1} both look like the headings of a table; ${OPTION_HINT}`,
  );
}

/** The key of each column from `first` on. One without a heading goes by its letters. */
export function keysOf({ values }: TableRow, first: number, count: number, numbersDuplicates: boolean): string[] {
  const stems = Array.from({ length: count }, (_, index) => defaultText(values[first + index] ?? null).trim());
  const taken = new Set(stems);
  return stems.map((stem, index) => {
    const earlier = stems.indexOf(stem);
    if (stem !== "" && earlier === index) return stem;
    if (stem !== "" && !numbersDuplicates) {
      const columns = `${columnName(first + earlier)} and ${columnName(first + index)}`;
      throw new OdfError(
        "invalid-value",
        `columns ${columns} both have the heading ${shown(stem)}; numberDuplicates tells them apart`,
      );
    }
    const base = stem || columnName(first + index);
    let key = base;
    for (let number = 2; taken.has(key); number++) key = `${base}_${number}`;
    taken.add(key);
    return key;
  });
}
