/** How references follow cells that are moved, and a table that gets more records. */
import { type Area, type Axis, COUNT_OF, type Position, SHEET_SIZE } from "./address.js";
import { type Corner, type Reference, sameName, spanOf } from "./reference.js";

/** Cells that are cut, and pasted some way off on the sheet `to`. */
export interface Move {
  readonly kind: "move";
  readonly sheet: string;
  readonly area: Area;
  readonly to: string;
  readonly by: Position;
}

/** Rows or columns that leave their place, which closes, and then start at `to`. */
export interface Reorder {
  readonly kind: "reorder";
  readonly sheet: string;
  readonly axis: Axis;
  readonly at: number;
  readonly count: number;
  readonly to: number;
}

/** Rows that are added below the `records` of a table. */
export interface Growth {
  readonly kind: "grow";
  readonly sheet: string;
  readonly records: Area;
  readonly count: number;
}

/** The rows of an area, which all change their places at once. */
export interface Permutation {
  readonly kind: "permute";
  readonly sheet: string;
  readonly area: Area;
  /** For each row of the area, the index that it gets. */
  readonly places: ArrayLike<number>;
}

/** The first and the last index on an axis. */
export type Span = [first: number, last: number];

const AXES = ["row", "column"] as const;

/** A reference with another span on one axis. Its corners keep their order and their dollar signs. */
export function withSpan(reference: Reference, axis: Axis, [first, last]: Span, absoluteOnly = false): Reference {
  const { from, to } = reference;
  const a = from[axis];
  const b = (to ?? from)[axis];
  if (!a || !b) return reference;
  const forFrom = a.index <= b.index ? first : last;
  const forTo = a.index <= b.index ? last : first;
  if (forFrom === a.index && forTo === b.index) return reference;
  const moved = (end: Corner, index: number): Corner =>
    absoluteOnly && !end[axis]?.isAbsolute ? end : { ...end, [axis]: { ...end[axis], index } };
  return { from: moved(from, forFrom), to: to && moved(to, forTo) };
}

function liesIn(reference: Reference, area: Area, axis: Axis): boolean {
  if (!reference.from[axis]) return area[COUNT_OF[axis]] >= SHEET_SIZE[axis];
  const [first, last] = spanOf(reference, axis);
  return first >= area[axis] && last < area[axis] + area[COUNT_OF[axis]];
}

const isAbsolute = ({ from, to = from }: Reference): boolean =>
  AXES.every((axis) => from[axis]?.isAbsolute !== false && to[axis]?.isAbsolute !== false);

/** The reference with a sheet's name, or without any. */
export function onSheet({ from, to }: Reference, name: string | undefined): Reference {
  const sheet = name === undefined ? undefined : { name, isAbsolute: from.sheet?.isAbsolute ?? true };
  return { from: { ...from, sheet }, to: to && { ...to, sheet: to.sheet && sheet } };
}

/** For a reference to the edited sheet. As in LibreOffice, a range follows only if all of it moves. */
export function afterMove(reference: Reference, { sheet, area, to, by }: Move, absoluteOnly: boolean): Reference {
  if (!AXES.every((axis) => liesIn(reference, area, axis)) || (absoluteOnly && !isAbsolute(reference)))
    return reference;
  let moved = reference;
  for (const axis of AXES) {
    const [first, last] = spanOf(moved, axis);
    moved = withSpan(moved, axis, [first + by[axis], last + by[axis]]);
  }
  return sameName(sheet, to) ? moved : onSheet(moved, to);
}

/** The rows or columns that change their places. */
export function spanOfReorder({ at, count, to }: Reorder): Span {
  return [Math.min(at, to), Math.max(at, to) + count - 1];
}

/** Where one row or column goes. */
export function indexAfter(index: number, edit: Reorder): number {
  const { at, count, to } = edit;
  const [low, high] = spanOfReorder(edit);
  if (index < low || index > high) return index;
  if (index >= at && index < at + count) return index + to - at;
  return to > at ? index - count : index + count;
}

/** A range keeps all that only changes places within it. Otherwise it loses what leaves, and gains what lands inside. */
export function spanAfter([first, last]: Span, edit: Reorder): Span {
  const { at, count } = edit;
  const [low, high] = spanOfReorder(edit);
  if (first <= low && last >= high) return [first, last];
  const isMoved = (index: number): boolean => index >= at && index < at + count;
  if (isMoved(first) && isMoved(last)) return [indexAfter(first, edit), indexAfter(last, edit)];
  return [indexAfter(isMoved(first) ? at + count : first, edit), indexAfter(isMoved(last) ? at - 1 : last, edit)];
}

/** For a reference to the edited sheet. A range within one record stays, unless that is the only record. */
export function afterGrowth(reference: Reference, { records, count }: Growth, absoluteOnly: boolean): Reference {
  if (!reference.to || !reference.from.row) return reference;
  const [first, last] = spanOf(reference, "row");
  const [left, right] = spanOf(reference, "column");
  const isBeside = right < records.column || left >= records.column + records.columnCount;
  const endsWithTable = last === records.row + records.rowCount - 1 && (first < last || first === records.row);
  return isBeside || !endsWithTable ? reference : withSpan(reference, "row", [first, last + count], absoluteOnly);
}

/** A longer range is not looked through, and stays as it is. */
const LONGEST_FOLLOWED = 2000;

/** For a reference to the edited sheet. A range follows if its rows stay together, and otherwise stays in its place. */
export function afterPermutation(
  reference: Reference,
  { area, places }: Permutation,
  absoluteOnly: boolean,
): Reference {
  const [first, last] = spanOf(reference, "row");
  const [left, right] = spanOf(reference, "column");
  const isBeside = right < area.column || left >= area.column + area.columnCount;
  if (isBeside || last - first >= LONGEST_FOLLOWED) return reference;
  let low = Number.POSITIVE_INFINITY;
  let high = 0;
  for (let row = first; row <= last; row++) {
    const place = places[row - area.row] ?? row;
    low = Math.min(low, place);
    high = Math.max(high, place);
  }
  return high - low === last - first ? withSpan(reference, "row", [low, high], absoluteOnly) : reference;
}
