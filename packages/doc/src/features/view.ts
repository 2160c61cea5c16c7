/** How a spreadsheet appears when it is opened. */

import type { OdfPackage } from "@odfsmith/pkg";
import { checkIndex } from "../core/address.js";
import { checkFlag, checkOptions, refuseOption } from "../core/options.js";
import { getSetting, type SettingValue, setSetting } from "../core/settings.js";
import type { OnSheet } from "../sheet/place.js";
import { FIRST_VIEW, sheetView } from "../sheet/view-settings.js";

export interface SheetView {
  /** How many rows stay in sight at the top. */
  readonly frozenRows?: number;
  readonly frozenColumns?: number;
  /** A percentage. */
  readonly zoom?: number;
  readonly showGrid?: boolean;
}

const FROZEN = 2;

export function viewOf({ book, grid }: OnSheet): Required<SheetView> {
  const get = (name: string): SettingValue | undefined => getSetting(book.files, sheetView(grid.name), name);
  const frozen = (way: string): number =>
    get(`${way}SplitMode`) === FROZEN ? Number(get(`${way}SplitPosition`) ?? 0) : 0;
  const general = (name: string): SettingValue | undefined => get(name) ?? getSetting(book.files, FIRST_VIEW, name);
  return {
    frozenRows: frozen("Vertical"),
    frozenColumns: frozen("Horizontal"),
    zoom: Number(general("ZoomValue") ?? 100),
    showGrid: general("ShowGrid") !== false,
  };
}

/** A view counts only if it has an id. */
export function ensureView(files: OdfPackage): void {
  if (getSetting(files, FIRST_VIEW, "ViewId") === undefined) setSetting(files, FIRST_VIEW, "ViewId", "view1");
}

export function setView(sheet: OnSheet, view: SheetView): void {
  const { book, grid } = sheet;
  grid.checkPresent();
  const { zoom, showGrid } = checkOptions("the view", view, ["frozenRows", "frozenColumns", "zoom", "showGrid"]);
  const { frozenRows = viewOf(sheet).frozenRows, frozenColumns = viewOf(sheet).frozenColumns } = view;
  const [rows, columns] = [checkIndex("row", frozenRows), checkIndex("column", frozenColumns)];
  if (zoom !== undefined && !(Number.isInteger(zoom) && zoom >= 20 && zoom <= 400))
    refuseOption("zoom", "a whole percentage from 20 to 400", zoom);
  if (showGrid !== undefined) checkFlag("showGrid", showGrid);
  const panes = {
    HorizontalSplitMode: columns && FROZEN,
    VerticalSplitMode: rows && FROZEN,
    HorizontalSplitPosition: columns,
    VerticalSplitPosition: rows,
    // The bottom right pane, or the bottom left one where there is no other.
    ActiveSplitRange: columns ? 3 : 2,
    PositionLeft: 0,
    PositionRight: columns,
    PositionTop: 0,
    PositionBottom: rows,
  };
  const settings = {
    ...((view.frozenRows ?? view.frozenColumns) !== undefined && panes),
    ...(zoom !== undefined && { ZoomType: 0, ZoomValue: zoom }),
    ...(showGrid !== undefined && { ShowGrid: showGrid }),
  };
  ensureView(book.files);
  for (const [name, value] of Object.entries(settings))
    setSetting(book.files, sheetView(grid.name), name, value, /Mode|Range|Type/.test(name) ? "short" : "int");
}
