/** Gives a workbook the sheets, columns and rows of another, in their order, with the operations that people know. */

import type { Grid, Workbook } from "@odfsmith/doc/inside";
import type { Area } from "@odfsmith/formula";
import { type Axis, addressOf, addressOfArea, columnName } from "@odfsmith/formula";
import { columnShifts, matchColumns } from "../../align/columns.js";
import { movesOf, NONE } from "../../align/matching.js";
import { type ChangedCell, findPaste } from "../../align/pasted.js";
import { Places, startsOf } from "../../align/places.js";
import { Records } from "../../align/records.js";
import { rowOrder, type Sort, twinsAmongMoved } from "../../align/row-order.js";
import { rowShifts } from "../../align/rows.js";
import { gapsBetween } from "../../align/sequence.js";
import { matchSheets } from "../../align/sheets.js";
import { contentsOf, keysByColumn } from "../../basics/contents.js";
import { stretches } from "../../basics/stretches.js";
import type { Change } from "../../operations/change.js";
import type { Effect } from "../../operations/operation.js";
import { effectOf } from "../../operations/registry.js";
import type { Recorder } from "../recorder.js";

/** With more differing rows than this, no block is taken for cut and pasted. Nor are more blocks than this. */
const PASTES = { rows: 2000, blocks: 5 };

/** What lining up one sheet has found. Indexes are those of the old version, unless they are said not to be. */
export class SheetAlignment {
  readonly places: Record<Axis, Places> = { row: new Places(), column: new Places() };
  /** The rows and columns whose fate is a guess. */
  readonly unsure: Record<Axis, Set<number>> = { row: new Set(), column: new Set() };
  /** In the new version: the columns that tell its records apart. */
  keyColumns: readonly number[] = [];
  /** In the new version: the columns whose rows were sorted, if others stayed where they were. */
  sortedColumns: Sort["columns"];

  /** Takes in what an operation on this sheet does. */
  follow(effect: Effect | undefined): void {
    if (effect?.kind === "sort") this.places.row.reorder(effect.area.row, effect.order);
    else if (effect?.kind === "move") this.places[effect.axis].move(effect.at, effect.count, effect.to);
    else if (effect?.kind === "shift" && effect.count > 0) this.places[effect.axis].insert(effect.at, effect.count);
    else if (effect?.kind === "shift") this.places[effect.axis].remove(effect.at, -effect.count);
  }

  /** `index` counts as the operations so far have left the sheet. */
  doubt(axis: Axis, index: number): void {
    const source = this.places[axis].sourceOf(index);
    if (source !== undefined) this.unsure[axis].add(source);
  }

  /** Lifts the doubt on a row whose change has been explained. */
  trust(row: number): void {
    this.unsure.row.delete(this.places.row.sourceOf(row) ?? -1);
  }
}

/** One sheet of the working copy, on its way to the wanted one. */
interface Aligning {
  readonly old: Grid;
  readonly now: Grid;
  readonly found: SheetAlignment;
  /** Returns whether the change could be made. */
  attempt(change: Change): boolean;
}

const namesOf = (book: Workbook): string[] => book.grids.map(({ name }) => name);

/** Renames, deletes, adds and moves sheets until both workbooks have the same ones. */
export function alignSheets(recorder: Recorder, ours: Workbook, theirs: Workbook): void {
  const partners = matchSheets(ours, theirs);
  const rename = (grid: Grid, to: string): void => recorder.make({ name: "renameSheet", sheet: grid.name, to });
  for (const [own, { name }] of partners) {
    // The name may still be that of a sheet which is to get another, or to go.
    const holder = ours.find(name);
    if (holder && holder !== own) rename(holder, freeName(name, [ours, theirs]));
    if (own.name !== name) rename(own, name);
  }
  for (const own of ours.grids) if (!partners.has(own)) recorder.make({ name: "deleteSheet", sheet: own.name });

  const wanted = namesOf(theirs);
  for (const { to, toEnd } of gapsBetween(namesOf(ours), wanted)) {
    for (const [offset, sheet] of wanted.slice(to, toEnd).entries())
      placeSheet(recorder, ours, sheet, wanted[to + offset - 1]);
  }
}

function freeName(stem: string, books: readonly Workbook[]): string {
  let count = 2;
  while (books.some((book) => book.find(`${stem}_${count}`))) count++;
  return `${stem}_${count}`;
}

/** Moves or adds a sheet, so that it follows `previous`, or comes first if there is none. */
function placeSheet(recorder: Recorder, book: Workbook, sheet: string, previous: string | undefined): void {
  const others = namesOf(book).filter((name) => name !== sheet);
  const at = others.indexOf(previous ?? "") + 2;
  if (book.find(sheet)) recorder.make({ name: "moveSheet", sheet, to: at });
  else recorder.make({ name: "addSheet", sheet, at });
}

function alignColumns(sheet: Aligning): void {
  let columns = matchColumns(sheet);
  const moves = movesOf(columns.matching);
  for (const { at, count, to } of moves)
    sheet.attempt({ name: "moveColumns", sheet: sheet.old.name, at: columnName(at), count, to: columnName(to) });
  if (moves.length > 0) columns = matchColumns(sheet);

  for (const [index, { heading, values }] of columns.old.entries()) {
    const isLost = columns.matching.partners[index] === NONE && heading !== undefined && values.size > 2;
    if (isLost || columns.matching.unsure.has(index)) sheet.found.doubt("column", index);
  }
  for (const shift of columnShifts(columns, sheet)) sheet.attempt(shift);
}

/** The last column that any of some rows has a value or a format of its own in. */
export function lastColumnOf(grid: Grid, at: number, count: number): number {
  return grid.rows.within(at, count).reduce((most, { summary }) => Math.max(most, summary.width), 1) - 1;
}

function sortChange(grid: Grid, { at, order, columns, by }: Sort): Change {
  const column = columns?.first ?? 0;
  const last = Math.min(columns?.last ?? Number.POSITIVE_INFINITY, lastColumnOf(grid, at, order.length));
  return {
    name: "sortRows",
    sheet: grid.name,
    range: addressOfArea({ row: at, rowCount: order.length, column, columnCount: Math.max(last - column + 1, 1) }),
    order: order.map((row) => row + 1),
    ...(by && { by: { column: columnName(by.column), ...(by.descending && { descending: true }) } }),
  };
}

function doubtLines({ found }: Aligning, records: Records, lines: Iterable<number>): void {
  const starts = startsOf(records.lines.old);
  for (const line of lines) found.doubt("row", starts[line] as number);
}

/** Returns the removal of the last rows, if any, which is not made yet: they may have been cut and pasted. */
function alignRows(sheet: Aligning, keys: readonly number[]): Change | undefined {
  const { name } = sheet.old;
  let records = new Records(sheet, keys);
  const order = rowOrder(records);
  if (order) {
    doubtLines(sheet, records, [...records.matching.unsure, ...twinsAmongMoved(records)]);
    if ("sort" in order) {
      sheet.found.sortedColumns = order.sort.columns;
      const isSorted = sheet.attempt(sortChange(sheet.old, order.sort));
      sheet.found.keyColumns = records.keyColumns;
      if (isSorted && records.areAllPaired) return undefined;
    } else {
      for (const { at, count, to } of order.moves)
        sheet.attempt({ name: "moveRows", sheet: name, at: at + 1, count, to: to + 1 });
    }
    records = new Records(sheet, keys);
  }

  records.settle();
  doubtLines(sheet, records, records.matching.unsure);
  sheet.found.keyColumns = records.keyColumns;
  const shifts = rowShifts(records, name);
  const end = records.lines.now.reduce((sum, { count }) => sum + count, 0);
  const last = shifts.at(-1);
  const atEnd = last?.name === "removeRows" && last.at > end ? shifts.pop() : undefined;
  for (const shift of shifts) sheet.attempt(shift);
  return atEnd;
}

/** Undefined if there are too many. Formulas count without their references, which follow a block. */
function changedCells({ old, now }: Aligning): ChangedCell[] | undefined {
  const cells: ChangedCell[] = [];
  let rowCount = 0;
  for (const { first: row, repeat, ours, theirs } of stretches(old.rows.runs, now.rows.runs)) {
    if (repeat > 1 || (ours && theirs && ours.bytes().equals(theirs.bytes()))) continue;
    if (++rowCount > PASTES.rows) return undefined;
    const before = keysByColumn(ours ? contentsOf(ours, true) : []);
    const after = keysByColumn(theirs ? contentsOf(theirs, true) : []);
    for (const column of new Set([...before.keys(), ...after.keys()])) {
      if (before.get(column) !== after.get(column))
        cells.push({ sheet: old.name, row, column, old: before.get(column), now: after.get(column) });
    }
  }
  return cells;
}

/** A row that a cut has left empty was not written over with another record. */
function trustEmptied({ old, now, found }: Aligning, cut: Area): void {
  const isEmpty = (grid: Grid, row: number): boolean => {
    const stored = grid.rows.at(row);
    return !stored || keysByColumn(contentsOf(stored, true)).size === 0;
  };
  for (let row = cut.row; row < cut.row + cut.rowCount; row++)
    if (isEmpty(old, row) && isEmpty(now, row)) found.trust(row);
}

/** Returns the names of the sheets that it has cut from. */
function alignPasted(recorder: Recorder, book: Workbook, sheets: readonly Aligning[]): Set<string> {
  const cutFrom = new Set<string>();
  for (let count = 0; count < PASTES.blocks; count++) {
    const changed = sheets.flatMap((sheet) => changedCells(sheet) ?? []);
    const paste = findPaste(changed, (sheet, at) => book.grid(sheet).read(at.row, at.column)?.isEmpty === false);
    if (!paste) break;
    const { sheet, area, toSheet, to } = paste;
    const other = toSheet === sheet ? {} : { toSheet };
    if (!recorder.attempt({ name: "moveRange", sheet, range: addressOfArea(area), to: addressOf(to), ...other })) break;
    cutFrom.add(sheet);
    const source = sheets.find(({ old }) => old.name === sheet);
    if (source) trustEmptied(source, area);
  }
  return cutFrom;
}

/** Lines up the columns and rows of workbooks that have the same sheets. `keysOf` gives the key columns that one of ours has at first. */
export function alignCells(
  recorder: Recorder,
  ours: Workbook,
  theirs: Workbook,
  keysOf: (grid: Grid) => readonly number[] = () => [],
): Map<Grid, SheetAlignment> {
  const sheets = ours.grids.map((old, index): Aligning => {
    const found = new SheetAlignment();
    const attempt = (change: Change): boolean => {
      const isMade = recorder.attempt(change);
      if (isMade) found.follow(effectOf(change));
      return isMade;
    };
    return { old, now: theirs.grid(index), found, attempt };
  });

  // All rows and columns move before any cells are compared, since references on other sheets follow them.
  for (const sheet of sheets) alignColumns(sheet);
  const removals = sheets.map((sheet) => {
    const keys = keysOf(sheet.old).flatMap((column) => sheet.found.places.column.targetOf(column) ?? []);
    return alignRows(sheet, keys);
  });
  const cutFrom = alignPasted(recorder, ours, sheets);
  for (const [index, sheet] of sheets.entries()) {
    const removal = removals[index];
    if (removal && !cutFrom.has(sheet.old.name)) sheet.attempt(removal);
  }
  return new Map(sheets.map(({ old, found }) => [old, found]));
}
