/** The size and visibility of rows and columns. */
import { EMPTY_ROW } from "@odfsmith/dom";
import { type Markup, withAttributes } from "@odfsmith/xml";
import type { Axis, Position } from "../core/address.js";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { effectiveFormat } from "../styles/cell-format.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import type { OnSheet } from "./place.js";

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

export function tagAt({ grid, axis, first }: Omit<OnBand, "count">): Markup {
  return axis === "column" ? grid.columns.at(first) : (grid.rows.at(first)?.tag ?? EMPTY_ROW);
}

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

export function setSize(band: OnBand, size: Length | null, isOptimal = size === null): void {
  const { book, axis } = band;
  const changes = {
    [`style:${SIZE[axis]}`]: size === null ? undefined : checkLength(SIZE[axis].replace(/.*-/, ""), size),
    [`style:use-optimal-${SIZE[axis]}`]: isOptimal,
  };
  const restyled = (name: string | undefined): string =>
    book.styles.derive(`table-${axis}`, name, (style) => withProperties(style, `table-${axis}`, changes));
  editTags(band, (tag) => withAttributes(tag, { [STYLE]: restyled(tag.attributes[STYLE]) }));
}

export function isHidden(tag: Markup): boolean {
  return (tag.attributes[VISIBILITY] ?? "visible") !== "visible";
}

/** Totals that pass over hidden rows change when rows are hidden or shown. */
export function visibilityWillChange({ book }: OnSheet): void {
  book.results.dropWhere(({ precedents }) =>
    ["SUBTOTAL", "AGGREGATE", "COM.MICROSOFT.AGGREGATE"].some((name) => precedents.functions.has(name)),
  );
}

export function setHidden(band: OnBand, hidden: boolean): void {
  if (band.axis === "row") visibilityWillChange(band);
  editTags(band, (tag) => withAttributes(tag, { [VISIBILITY]: hidden ? "collapse" : undefined }));
}

/** Where a cell's top left corner is, in millimetres. Rows that fit their content count by their last known height. */
export function offsetOf(sheet: OnSheet, { row, column }: Position): { x: number; y: number } {
  const total = (axis: Axis, end: number, runs: readonly { first: number; repeat: number; tag: Markup }[]): number => {
    const sizes = new Map<string | undefined, number>();
    return runs.reduce((sum, { first, repeat, tag }) => {
      const name = tag.attributes[STYLE];
      if (!sizes.has(name))
        sizes.set(name, millimetres(sizeProperties(sheet, axis, tag)[`style:${SIZE[axis]}`]) || USUAL_SIZE[axis]);
      return (
        sum +
        Math.max(Math.min(repeat, end - first), 0) * ((isHidden(tag) ? 0 : (sizes.get(name) ?? 0)) - USUAL_SIZE[axis])
      );
    }, end * USUAL_SIZE[axis]);
  };
  return { x: total("column", column, sheet.grid.columns.runs), y: total("row", row, sheet.grid.rows.within(0, row)) };
}

/** An estimate, in millimetres, for a sans-serif font. The real fonts are not at hand. */
function widthOfText(text: string, fontSize = 10, isBold = false): number {
  const emsOf = (line: string): number =>
    [...line].reduce(
      (sum, character) =>
        sum +
        (character > "\u2e7f"
          ? 1
          : /[ .,:;!|'()fijlrt-]/.test(character)
            ? 0.32
            : /[A-Z%@mw]/.test(character)
              ? 0.75
              : 0.57),
      0,
    );
  return Math.max(...text.split("\n").map(emsOf)) * fontSize * (25.4 / 72) * (isBold ? 1.1 : 1) + 2.5;
}

const asWidth = (size: number): Length => `${Math.min(Math.ceil(size), 500)}mm`;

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
  if (text.length <= 10 || !sheet.grid.isNew) return;
  const properties = sizeProperties(sheet, "column", sheet.grid.columns.at(column));
  const [present, needed] = [millimetres(properties["style:column-width"]), widthOfText(text)];
  const isFree = Number.isNaN(present) || properties["style:use-optimal-column-width"] === "true";
  if (isFree && needed > (present || USUAL_SIZE.column))
    setSize({ ...sheet, axis: "column", first: column, count: 1 }, asWidth(needed), true);
}
