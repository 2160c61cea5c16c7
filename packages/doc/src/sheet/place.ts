/** Places in a workbook, and their addresses as users write them and as files store them. */

import {
  type Area,
  addressOfArea,
  areaOf,
  formatReference,
  parseArea,
  parseReference,
  quoteSheet,
  referenceTo,
  unquote,
} from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import type { Grid } from "./grid.js";
import type { Workbook } from "./workbook.js";

/** A sheet, with the workbook that it is in. */
export interface OnSheet {
  readonly book: Workbook;
  readonly grid: Grid;
}

/** A rectangle of cells, with the sheet that it is on. */
export interface OnArea extends OnSheet {
  readonly area: Area;
}

/** Reads "Prices!A1:B2", or "A1:B2" as a range on the sheet `own`. Throws if that leaves it without a sheet. */
export function resolveRange(book: Workbook, address: string, own?: Grid): OnArea {
  const at = typeof address === "string" ? address.lastIndexOf("!") : -1;
  const area = parseArea(at < 0 ? address : address.slice(at + 1));
  const grid = at < 0 ? own : book.grid(unquote(address.slice(0, at)));
  if (!grid) throw new OdfError("invalid-address", `${shown(address)} must name its sheet, as in "Prices!A1:B5"`);
  return { book, grid, area };
}

/** The range address that a file stores. */
export function storedAddress({ grid, area }: Pick<OnArea, "grid" | "area">, isAbsolute = false): string {
  return formatReference(referenceTo(grid.name, area, isAbsolute));
}

/** A stored range address as its sheet and area. */
export function readAddress(stored: string | undefined): { sheet: string; area: Area } | undefined {
  const reference = parseReference(stored ?? "");
  return reference && { sheet: reference.from.sheet?.name ?? "", area: areaOf(reference) };
}

/** An address with its sheet, as `resolveRange` takes it. */
export function userAddress(sheet: string, area: Area): string {
  return `${quoteSheet(sheet)}!${addressOfArea(area)}`;
}
