/** Gives one version of a workbook the merged sheets, columns and rows, by the edits that references follow. */
import { type Grid, SheetEdit, type Workbook } from "@odfsmith/doc/inside";
import { type Axis, SHEET_SIZE } from "@odfsmith/formula";
import { Matching, movesOf } from "../../align/matching.js";
import { startsOf } from "../../align/places.js";
import type { Side } from "../sides.js";
import type { Band, Bands } from "./bands.js";
import type { SheetPlan } from "./plan.js";

/** One version of one sheet. */
export interface Version {
  readonly book: Workbook;
  readonly grid: Grid;
  readonly side: Side;
}

/** The columns that a sort took along, if it left others where they were. */
export type SortedColumns = { readonly column: number; readonly columnCount: number } | undefined;

/** Neighbouring stretches as one. */
function joined(stretches: readonly { at: number; count: number }[]): { at: number; count: number }[] {
  const runs: { at: number; count: number }[] = [];
  for (const { at, count } of stretches) {
    const last = runs.at(-1);
    if (last && last.at + last.count === at) last.count += count;
    else runs.push({ at, count });
  }
  return runs;
}

function reorderColumns({ book, grid }: Version, own: readonly Band[], wanted: readonly Band[]): void {
  const matching = new Matching(own.length, own.length);
  for (const [from, band] of own.entries()) matching.pair(from, wanted.indexOf(band));
  for (const { at, count, to } of movesOf(matching, (index) => own[index]?.count ?? 0))
    SheetEdit.moveBand({ book, grid, axis: "column", first: at, count }, to, grid);
}

function reorderRows(
  { book, grid }: Version,
  own: readonly Band[],
  wanted: readonly Band[],
  columns: SortedColumns,
): void {
  const isDisplaced = (band: Band, index: number): boolean => band !== own[index];
  const first = wanted.findIndex(isDisplaced);
  const starts = startsOf(own);
  const startOf = new Map(own.map((band, index) => [band, starts[index] as number]));
  const row = starts[first] as number;
  const order: number[] = [];
  for (const band of wanted.slice(first, wanted.findLastIndex(isDisplaced) + 1))
    for (let step = 0; step < band.count; step++) order.push((startOf.get(band) as number) + step - row);

  const width = Math.max(
    grid.columns.runs.reduce((sum, { repeat }) => sum + repeat, 0),
    grid.extent.columnCount,
    1,
  );
  const across = columns ?? { column: 0, columnCount: SHEET_SIZE.column };
  const area = {
    row,
    rowCount: order.length,
    column: across.column,
    columnCount: Math.min(across.columnCount, width - across.column),
  };
  book.results.begin().backlog.remove(grid, area);
  SheetEdit.permuteRows({ book, grid, area }, Int32Array.from(order), !columns);
}

/** Deletes, then orders, then inserts. So what a side added lands inside the ranges that lie around its merged place. */
export function reshapeBands(version: Version, axis: Axis, bands: Bands, columns?: SortedColumns): void {
  const { book, grid, side } = version;
  const gone = bands.of(side).flatMap((band) => (band.isKept ? [] : { at: band[side] ?? 0, count: band.count }));
  for (const { at, count } of joined(gone).reverse()) SheetEdit.deleteBand(book, grid, axis, at, count);

  const own = bands.of(side).filter(({ isKept }) => isKept);
  const wanted = bands.all.filter((band) => band.isKept && band[side] !== undefined);
  if (wanted.some((band, index) => band !== own[index])) {
    if (axis === "row") reorderRows(version, own, wanted, columns);
    else reorderColumns(version, own, wanted);
  }

  const missing = bands.all.filter((band) => band.isKept && band[side] === undefined);
  for (const { at, count } of joined(missing)) SheetEdit.insertBand(book, grid, axis, at, count);
}

/** Removes, renames, orders and adds sheets. */
export function reshapeSheets(book: Workbook, side: Side, plans: readonly SheetPlan[]): void {
  for (const { name, grids } of plans) if (name === undefined && grids[side]) SheetEdit.removeGrid(book, grids[side]);
  const kept = plans.flatMap(({ name, grids }) => (name === undefined ? [] : { name, grid: grids[side] }));
  const renamed = kept.flatMap(({ name, grid }) => (grid && grid.name !== name ? { name, grid } : []));
  // A name may still be that of a sheet which is to get another.
  if (renamed.some(({ name }) => book.find(name)))
    for (const [index, { grid }] of renamed.entries())
      SheetEdit.renameGrid(book, grid, `Merging ${index} of ${book.grids.length}`);
  for (const { name, grid } of renamed) SheetEdit.renameGrid(book, grid, name);
  for (const [index, { name, grid }] of kept.entries()) {
    if (!grid) SheetEdit.addGrid(book, name, index);
    else if (book.grids[index] !== grid) SheetEdit.moveGrid(book, grid, index);
  }
}
