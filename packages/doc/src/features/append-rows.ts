/** Adds records to the table on a sheet, and lets all that covered the table grow with it. */
import { type Area, checkIndex, mapFormula, overlap, type Reference, SHEET_SIZE, translating } from "@odfsmith/formula";
import { located, type Markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import { editTags, tagAt } from "../sheet/bands.js";
import { withContent } from "../sheet/cell-content.js";
import { followReferences } from "../sheet/follow.js";
import type { Grid } from "../sheet/grid.js";
import type { OnSheet } from "../sheet/place.js";
import { blankLike, insertBand, spanCells } from "../sheet/shift.js";
import { type Entry, entryOf, type RangeInput, writeRows } from "../sheet/write.js";
import { checkWholeMatrices } from "./clipboard.js";
import { extendListed } from "./condition-list.js";
import type { TableOptions } from "./table-reader.js";
import { readTable } from "./table-rows.js";

/** A record by position or by heading. Where it has no value, the formula of the record above is filled down. */
export type AppendedRow = readonly (RangeInput | undefined)[] | { readonly [heading: string]: RangeInput | undefined };

type Entries = (Entry | undefined)[];

/** A table, as far as appending needs it. `records` may have no rows. */
interface Table {
  readonly keys: readonly string[];
  readonly records: Area;
  /** How many rows below the records its totals take in already. Undefined without totals. */
  readonly spareRows: number | undefined;
}

/** The table that the last call left behind, so that a loop of calls does not read it again and again. */
const lastSeen = new WeakMap<Grid, { readonly stamp: string; readonly table: Table }>();

const stampOf = ({ book }: OnSheet, options: TableOptions): string =>
  `${book.content.revision} ${JSON.stringify(options)}`;
const endOf = ({ row, rowCount }: Area): number => row + rowCount;

function findTable(sheet: OnSheet, options: TableOptions): Table | undefined {
  const known = lastSeen.get(sheet.grid);
  if (known?.stamp === stampOf(sheet, options)) return known.table;
  const { header, keys, firstRecord, lastRecord, totalsEnd } = readTable(sheet.grid, options);
  if (!header) return undefined;
  const row = firstRecord ?? header.row + 1;
  const records = { ...header, row, rowCount: lastRecord ? lastRecord.row + 1 - row : 0 };
  return {
    keys,
    records,
    spareRows: totalsEnd === undefined ? undefined : Math.max(totalsEnd + 1 - endOf(records), 0),
  };
}

/** A heading is found whatever its case, if it is not there as it is spelled. */
function columnOf(keys: readonly string[], heading: string): number {
  const index = keys.includes(heading)
    ? keys.indexOf(heading)
    : keys.findIndex((key) => key.toLowerCase() === heading.trim().toLowerCase());
  if (index >= 0) return index;
  throw new OdfError(
    "not-found",
    `there is no column ${shown(heading)}; the headings are ${keys.map(shown).join(", ")}`,
  );
}

/** Checks all rows. `keys` is undefined on an empty sheet, which takes arrays of any length. */
function entriesOf({ book }: OnSheet, rows: readonly AppendedRow[], keys: readonly string[] | undefined): Entries[] {
  const toEntry = (input: RangeInput | undefined): Entry | undefined =>
    input === undefined || input === null ? undefined : entryOf(input, book.options);
  return rows.map((row, index) => {
    try {
      if (typeof row !== "object" || row === null || row instanceof Date)
        throw new OdfError("invalid-value", `${shown(row)} is neither an array nor an object`);
      if (Array.isArray(row) && keys && row.length > keys.length)
        throw new OdfError("invalid-value", `it has ${row.length} values, and the table ${keys.length} columns`);
      if (Array.isArray(row)) return Array.from(row, toEntry);
      const entries: Entries = [];
      for (const [heading, input] of Object.entries(row)) entries[columnOf(keys ?? [], heading)] = toEntry(input);
      return entries;
    } catch (error) {
      throw located(error, `record ${index}`);
    }
  });
}

/** On an empty sheet, the keys of objects become the headings. */
function startTable(sheet: OnSheet, rows: readonly AppendedRow[]): Area {
  const keys = [...new Set(rows.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row ?? {}))))];
  const entries = entriesOf(sheet, rows, keys.length > 0 ? keys : undefined);
  const top = keys.length > 0 ? entriesOf(sheet, [keys], undefined) : [];
  writeRows(sheet.book, sheet.grid, { row: 0, column: 0 }, [...top, ...entries]);
  const columnCount = entries.reduce((most, { length }) => Math.max(most, length), Math.max(keys.length, 1));
  return { row: top.length, column: 0, rowCount: rows.length, columnCount };
}

/** How many rows must be inserted so that nothing below the table is written over, or comes to touch it. */
function rowsToInsert({ grid }: OnSheet, { records, spareRows }: Table, count: number): number {
  if (spareRows !== undefined) return Math.max(count - spareRows, 0);
  const below = { ...records, row: endOf(records), rowCount: count + 1 };
  const isTaken = ({ row, column }: Area): boolean => {
    const cell = grid.read(row, column);
    return cell !== undefined && cell.value !== null && cell.formula === null;
  };
  const hasContent = grid.rows.within(below.row, below.rowCount).some(({ summary }) => summary.width > records.column);
  const isBlocked =
    grid.merges.some((each) => overlap(each, below)) || (hasContent && [...grid.stretchesOf(below)].some(isTaken));
  return isBlocked ? count : 0;
}

/** The formula of a column's last record, if that is filled down and not just one record's own. */
function filledFormula({ grid }: OnSheet, records: Area, row: number, column: number): string | undefined {
  const formula = grid.read(row, column)?.formula;
  if (!formula || "table:number-matrix-rows-spanned" in grid.cell(row, column).attributes) return undefined;
  const above = row > records.row ? grid.read(row - 1, column)?.formula : undefined;
  const followsRow =
    mapFormula(formula, (each: Reference) =>
      each.from.row?.isAbsolute && each.to?.row?.isAbsolute !== false ? each : undefined,
    ) !== formula;
  // The first record may differ from all others, as an opening balance does.
  return above === formula || (followsRow && (Boolean(above) || row <= records.row + 1)) ? formula : undefined;
}

/** A plain number takes the type of the one above it, so that an amount stays an amount. */
function typedLike(entry: Entry, above: CellValue): Entry {
  const isTyped = typeof above === "object" && (above?.type === "currency" || above?.type === "percentage");
  return isTyped && typeof entry.value === "number" ? { value: { ...above, value: entry.value } } : entry;
}

/** Completes the entries from the row that is their model. */
function fillDown(sheet: OnSheet, records: Area, model: number, entries: readonly Entries[]): void {
  for (let offset = 0; offset < records.columnCount; offset++) {
    const above = sheet.grid.read(model, records.column + offset)?.value ?? null;
    const formula = filledFormula(sheet, records, model, records.column + offset);
    for (const [index, row] of entries.entries()) {
      const given = row[offset];
      const by = { row: endOf(records) + index - model, column: 0 };
      if (given) row[offset] = typedLike(given, above);
      else if (formula) row[offset] = { value: null, formula: mapFormula(formula, translating(by)) };
    }
  }
}

/** Gives some rows the formats, validations and merges of the row `model`. What they hold stays. */
function formatLike(sheet: OnSheet, added: Area, model: number): void {
  const { grid } = sheet;
  const source = { ...added, row: model, rowCount: 1 };
  const { attributes: tag } = blankLike(tagAt({ ...sheet, axis: "row", first: model }));
  editTags({ ...sheet, axis: "row", first: added.row, count: added.rowCount }, (own) => withAttributes(own, tag));
  for (const { column, columnCount } of [...grid.stretchesOf(source)]) {
    const { attributes } = blankLike(grid.cell(model, column));
    const looks = { "table:style-name": undefined, "table:content-validation-name": undefined, ...attributes };
    const restyle = (cell: Markup): Markup => withAttributes(withContent(cell, { value: null, text: "" }), looks);
    grid.edit({ ...added, column, columnCount }, restyle);
  }
  const merges = grid.merges.filter((each) => each.row === model && each.rowCount === 1 && overlap(each, source));
  for (let row = added.row; row < endOf(added); row++) for (const merged of merges) spanCells(grid, { ...merged, row });
}

function extend(sheet: OnSheet, table: Table, entries: readonly Entries[]): Area {
  const { book, grid } = sheet;
  const { records } = table;
  const count = entries.length;
  const added = { ...records, row: endOf(records), rowCount: count };
  if (endOf(added) > SHEET_SIZE.row) checkIndex("row", endOf(added) - 1);
  const inserted = rowsToInsert(sheet, table, count);
  // A table without records has its first empty row for a model, unless its totals stand there.
  const isModelBelow = records.rowCount === 0 && table.spareRows !== 0;
  const model = isModelBelow ? added.row : added.row - 1;
  if (inserted < count) checkWholeMatrices({ ...sheet, area: { ...added, rowCount: count - inserted } });
  // Rows that go in above the last one that the totals take in make those grow by themselves.
  const at = isModelBelow && (table.spareRows ?? 0) > 1 ? added.row + 1 : added.row;
  insertBand(book, grid, "row", at, inserted);
  // What ended at the headings of an empty table, such as its filter, grows too.
  const covered = records.rowCount > 0 ? records : { ...records, row: records.row - 1, rowCount: 1 };
  book.results.willGrow(grid, covered);
  followReferences(book, { kind: "grow", sheet: grid.name, records: covered, count });

  const modelRow = isModelBelow && at === added.row ? model + inserted : model;
  if (records.rowCount > 0 || isModelBelow) {
    fillDown(sheet, records, modelRow, entries);
    book.results.cellsChanged(grid, added);
    formatLike(sheet, added, modelRow);
    if (!isModelBelow) extendListed(grid, { ...added, row: model, rowCount: 1 }, count);
  }
  writeRows(book, grid, added, entries);
  return added;
}

/** All rows are checked before any is written. Gives the area of the new records, if there are any. */
export function appendRows(sheet: OnSheet, given: Iterable<AppendedRow>, options: TableOptions): Area | undefined {
  if (typeof given !== "object" || typeof given?.[Symbol.iterator] !== "function")
    throw new OdfError("invalid-value", `${shown(given)} is not a list of rows`);
  const rows = [...given];
  const table = findTable(sheet, options);
  if (rows.length === 0) return undefined;
  if (!table) return startTable(sheet, rows);

  const added = extend(sheet, table, entriesOf(sheet, rows, table.keys));
  const records = { ...table.records, rowCount: table.records.rowCount + rows.length };
  const spareRows = table.spareRows && Math.max(table.spareRows - rows.length, 0);
  lastSeen.set(sheet.grid, { stamp: stampOf(sheet, options), table: { ...table, records, spareRows } });
  return added;
}
