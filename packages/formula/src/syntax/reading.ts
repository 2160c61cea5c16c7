/** The cells that a reference reads, for all copies of its formula at once. */
import { type Area, type Axis, COUNT_OF, MAX_ROWS, type Position, SHEET_SIZE } from "./address.js";
import type { Reference } from "./reference.js";

/** A row or column. A relative one counts from that of the formula. */
interface Edge {
  readonly index: number;
  readonly isRelative: boolean;
}

/** On each axis it reaches from the least of its edges to the greatest. Sheets are given by their indexes. */
export interface Reading {
  readonly firstSheet: number;
  readonly lastSheet: number;
  readonly row: readonly Edge[];
  readonly column: readonly Edge[];
}

const AXES = ["row", "column"] as const;
const FIRST: Edge = { index: 0, isRelative: false };
const LAST = {
  row: { index: MAX_ROWS - 1, isRelative: false },
  column: { index: SHEET_SIZE.column - 1, isRelative: false },
};

/** The edges of a reference that was written for the cell `origin`. */
export function edgesOf({ from, to = from }: Reference, axis: Axis, origin: Position): Edge[] {
  const coordinates = [from[axis], to[axis]].filter((coordinate) => coordinate !== undefined);
  if (coordinates.length < 2) return [FIRST, LAST[axis]];
  return coordinates.map(({ index, isAbsolute }) => ({
    index: isAbsolute ? index : index - origin[axis],
    isRelative: !isAbsolute,
  }));
}

/** Only the least and the greatest of each kind can matter. */
function outermost(edges: readonly Edge[]): Edge[] {
  return [false, true].flatMap((isRelative) => {
    const sorted = edges.filter((edge) => edge.isRelative === isRelative).sort((a, b) => a.index - b.index);
    return [...sorted.slice(0, 1), ...sorted.slice(1).slice(-1)];
  });
}

/** The smallest reading that holds both. */
export function around(a: Reading, b: Reading): Reading {
  return {
    firstSheet: Math.min(a.firstSheet, b.firstSheet),
    lastSheet: Math.max(a.lastSheet, b.lastSheet),
    row: outermost([...a.row, ...b.row]),
    column: outermost([...a.column, ...b.column]),
  };
}

/** A reading that goes on down and to the right as far as there are cells. */
export function toTheEnd(reading: Reading): Reading {
  return { ...reading, row: [...reading.row, LAST.row], column: [...reading.column, LAST.column] };
}

/** Equal for two references that have the same length in every copy of their formula. */
function lengthOf([first = FIRST, second = first]: readonly Edge[]): string {
  if (first.isRelative === second.isRelative) return String(Math.abs(second.index - first.index));
  return `growing ${first.isRelative ? first.index - second.index : second.index - first.index}`;
}

/** Whether two references have the same size in every copy of their formula. */
export function haveSameSize(a: Reading, b: Reading): boolean {
  return AXES.every((axis) => lengthOf(a[axis]) === lengthOf(b[axis]));
}

/** Whether a reading moves with its formula. */
export function isRelative(reading: Reading): boolean {
  return AXES.some((axis) => reading[axis].some((edge) => edge.isRelative));
}

/** What the formulas in `cells` read together along one axis, `last` included. */
export function spanRead(reading: Reading, axis: Axis, cells: Area): { first: number; last: number } {
  let first = Number.POSITIVE_INFINITY;
  let last = Number.NEGATIVE_INFINITY;
  for (const { index, isRelative } of reading[axis]) {
    const least = isRelative ? cells[axis] + index : index;
    const greatest = isRelative ? least + cells[COUNT_OF[axis]] - 1 : index;
    // A relative reference in a name wraps around the edge of the sheet.
    if (isRelative && (least < 0 || greatest >= SHEET_SIZE[axis])) return { first: 0, last: LAST[axis].index };
    first = Math.min(first, least);
    last = Math.max(last, greatest);
  }
  return { first, last };
}

/** The rows of `cells` whose formulas read any of the rows from `top` to `bottom`. `end` is not included. */
export function rowsReading(
  reading: Reading,
  cells: Area,
  top: number,
  bottom: number,
): { first: number; end: number } {
  const all = { first: cells.row, end: cells.row + cells.rowCount };
  // A formula reads those rows unless all its edges lie above them, or all below.
  let first = Number.POSITIVE_INFINITY;
  let last = Number.NEGATIVE_INFINITY;
  for (const { index, isRelative } of reading.row) {
    if (isRelative && (all.first + index < 0 || all.end + index > SHEET_SIZE.row)) return all;
    if (isRelative) first = Math.min(first, top - index);
    else if (index >= top) first = all.first;
    if (isRelative) last = Math.max(last, bottom - index);
    else if (index <= bottom) last = Number.POSITIVE_INFINITY;
  }
  return { first: Math.max(first, all.first), end: Math.min(last + 1, all.end) };
}
