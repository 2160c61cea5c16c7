/** The size and visibility of rows and columns. */
import { EMPTY_ROW, type Run } from "@odfsmith/dom";
import type { Axis, Position } from "@odfsmith/formula";
import { type Markup, withAttributes } from "@odfsmith/xml";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { effectiveFormat } from "../styles/cell-format.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import type { OnSheet } from "./place.js";

/** Adjacent rows, or adjacent columns, of a sheet. `first` counts from 0. */
export interface OnBand extends OnSheet {
  readonly axis: Axis;
  readonly first: number;
  readonly count: number;
}

const STYLE = "table:style-name";
const VISIBILITY = "table:visibility";
const SIZE = { row: "row-height", column: "column-width" };
/** What LibreOffice gives a row or column that has no size, in millimetres. */
const USUAL_SIZE = { row: 4.52, column: 22.58 };

/** The element of the band's first row or column, or a plain one where the file declares none. */
export function tagAt({ grid, axis, first }: Omit<OnBand, "count">): Markup {
  return axis === "column" ? grid.columns.at(first) : (grid.rows.at(first)?.tag ?? EMPTY_ROW);
}

/** Changes the element of each row or column in the band. `change` is called once for a run of equal ones. */
export function editTags({ grid, axis, first, count }: OnBand, change: (tag: Markup) => Markup): void {
  grid.checkPresent();
  if (axis === "column") grid.columns.edit(first, count, change);
  else for (const row of grid.rows.isolate(first, count)) row.setTag(change(row.tag));
}

function sizeProperties({ book }: OnSheet, axis: Axis, tag: Markup): Readonly<Record<string, string>> {
  const style = book.styles.find(`table-${axis}`, tag.attributes[STYLE]);
  return (style && propertySetsOf(style)[`table-${axis}`]) ?? {};
}

/** Null for a row that fits its content, and for a column of the usual width. */
export function sizeOf(band: OnBand): Length | null {
  const properties = sizeProperties(band, band.axis, tagAt(band));
  const isAutomatic = band.axis === "row" && properties["style:use-optimal-row-height"] === "true";
  return isAutomatic ? null : ((properties[`style:${SIZE[band.axis]}`] as Length | undefined) ?? null);
}

/** Null takes the size away. `isOptimal` lets an office suite fit the size to the content again. */
export function setSize(band: OnBand, size: Length | null, isOptimal = size === null): void {
  const { book, axis } = band;
  const what = axis === "row" ? "height" : "width";
  const changes = {
    [`style:${SIZE[axis]}`]: size === null ? undefined : checkLength(what, size),
    [`style:use-optimal-${SIZE[axis]}`]: isOptimal,
  };
  const restyled = (name: string | undefined): string =>
    book.styles.derive(`table-${axis}`, name, (style) => withProperties(style, `table-${axis}`, changes));
  editTags(band, (tag) => withAttributes(tag, { [STYLE]: restyled(tag.attributes[STYLE]) }));
}

/** Whether a row or column is out of sight, be it by hand or by a filter. */
export function isHidden(tag: Markup): boolean {
  return (tag.attributes[VISIBILITY] ?? "visible") !== "visible";
}

/** Totals that pass over hidden rows change when rows are hidden or shown. */
export function visibilityWillChange({ book }: OnSheet): void {
  book.results.visibilityWillChange();
}

/** Hides or shows a band. For rows, it drops the results of the totals that pass over hidden ones. */
export function setHidden(band: OnBand, hidden: boolean): void {
  if (band.axis === "row") visibilityWillChange(band);
  editTags(band, (tag) => withAttributes(tag, { [VISIBILITY]: hidden ? "collapse" : undefined }));
}

/** How far the row or column at `end` is from the first. It starts from usual sizes, and corrects that for each run. */
function distanceTo(sheet: OnSheet, axis: Axis, end: number, runs: readonly (Run & { tag: Markup })[]): number {
  const usual = USUAL_SIZE[axis];
  const sizesByStyle = new Map<string | undefined, number>();
  let distance = end * usual;
  for (const { first, repeat, tag } of runs) {
    const style = tag.attributes[STYLE];
    let size = sizesByStyle.get(style);
    if (size === undefined) {
      size = millimetres(sizeProperties(sheet, axis, tag)[`style:${SIZE[axis]}`]) || usual;
      sizesByStyle.set(style, size);
    }
    const count = Math.max(Math.min(repeat, end - first), 0);
    distance += count * ((isHidden(tag) ? 0 : size) - usual);
  }
  return distance;
}

/** Where a cell's top left corner is, in millimetres. Rows that fit their content count by their last known height. */
export function offsetOf(sheet: OnSheet, { row, column }: Position): { x: number; y: number } {
  return {
    x: distanceTo(sheet, "column", column, sheet.grid.columns.runs),
    y: distanceTo(sheet, "row", row, sheet.grid.rows.within(0, row)),
  };
}

const MILLIMETRES_PER_POINT = 25.4 / 72;
/** The room beside a cell's text, and the widest that a column is made, in millimetres. */
const PADDING = 2.5;
const MAX_WIDTH = 500;
/** A number of up to this many characters is taken to fit a column of the usual width. */
const USUAL_CHARACTERS = 10;

/** The width of a character as a part of the font size. East Asian scripts, which are square, start at U+2E80. */
function emsOf(character: string): number {
  if (character > "\u2e7f") return 1;
  if (/[ .,:;!|'()fijlrt-]/.test(character)) return 0.32;
  return /[A-Z%@mw]/.test(character) ? 0.75 : 0.57;
}

/** An estimate, in millimetres, for a sans-serif font. The real fonts are not at hand. */
function widthOfText(text: string, fontSize = 10, isBold = false): number {
  const lines = text.split("\n").map((line) => [...line].reduce((sum, character) => sum + emsOf(character), 0));
  return Math.max(...lines) * fontSize * MILLIMETRES_PER_POINT * (isBold ? 1.1 : 1) + PADDING;
}

const asWidth = (size: number): Length => `${Math.min(Math.ceil(size), MAX_WIDTH)}mm`;

/** Sets each column to the width of its longest text. Merged and wrapped cells do not count. */
export function fitColumns(band: OnBand): void {
  const { book, grid } = band;
  const widths = new Map<number, number>();
  const formats = new Map<string | undefined, ReturnType<typeof effectiveFormat>>();
  grid.editExisting(
    { row: 0, rowCount: grid.extent.rowCount, column: band.first, columnCount: band.count },
    (cell, area, inherited) => {
      const style = cell.attributes[STYLE] || inherited;
      const format = formats.get(style) ?? effectiveFormat(book.styles, style);
      formats.set(style, format);
      const text = grid.read(area.row, area.column, true)?.text;
      if (!text || format.wrap || Number(cell.attributes["table:number-columns-spanned"]) > 1) return cell;
      const width = widthOfText(text, format.fontSize ?? undefined, format.bold ?? false);
      for (let column = area.column; column < area.column + area.columnCount; column++)
        widths.set(column, Math.max(widths.get(column) ?? 0, width));
      return cell;
    },
  );
  for (const [first, width] of widths) setSize({ ...band, first, count: 1 }, asWidth(width));
}

/**
 * A number too long for its column shows as "###". So on a sheet that was added here, a column
 * whose width nobody has set grows to fit, as it does when the number is typed.
 */
export function makeRoom(sheet: OnSheet, column: number, text: string): void {
  if (text.length <= USUAL_CHARACTERS || !sheet.grid.isNew) return;
  const properties = sizeProperties(sheet, "column", sheet.grid.columns.at(column));
  const present = millimetres(properties["style:column-width"]);
  const needed = widthOfText(text);
  const isFree = Number.isNaN(present) || properties["style:use-optimal-column-width"] === "true";
  if (isFree && needed > (present || USUAL_SIZE.column))
    setSize({ ...sheet, axis: "column", first: column, count: 1 }, asWidth(needed), true);
}
