/** How a spreadsheet appears when it is opened. */

import { checkIndex } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { checkFlag, checkOptions, refuseOption } from "../core/options.js";
import { getSetting, type SettingValue, setSetting } from "../core/settings.js";
import type { OnSheet } from "../sheet/place.js";
import { FIRST_VIEW, sheetView } from "../sheet/view-settings.js";

/** How a sheet appears on screen when its file is opened. */
export interface SheetView {
  /** How many rows stay in sight at the top. */
  readonly frozenRows?: number;
  readonly frozenColumns?: number;
  /** A percentage. */
  readonly zoom?: number;
  readonly showGrid?: boolean;
}

/** The split modes of a view. */
const NOT_SPLIT = 0;
const FROZEN = 2;
/** The panes that can have the cursor. */
const BOTTOM_LEFT = 2;
const BOTTOM_RIGHT = 3;

/** Where the sheet has no zoom or grid setting of its own, that of the whole view counts. */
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

function paneSettings(rows: number, columns: number): Record<string, number> {
  return {
    HorizontalSplitMode: columns > 0 ? FROZEN : NOT_SPLIT,
    VerticalSplitMode: rows > 0 ? FROZEN : NOT_SPLIT,
    HorizontalSplitPosition: columns,
    VerticalSplitPosition: rows,
    ActiveSplitRange: columns > 0 ? BOTTOM_RIGHT : BOTTOM_LEFT,
    PositionLeft: 0,
    PositionRight: columns,
    PositionTop: 0,
    PositionBottom: rows,
  };
}

/** Changes what is given. All of it is checked before anything is written. */
export function setView(sheet: OnSheet, view: SheetView): void {
  const { book, grid } = sheet;
  grid.checkPresent();
  const { zoom, showGrid } = checkOptions("the view", view, ["frozenRows", "frozenColumns", "zoom", "showGrid"]);
  const { frozenRows = viewOf(sheet).frozenRows, frozenColumns = viewOf(sheet).frozenColumns } = view;
  checkIndex("row", frozenRows);
  checkIndex("column", frozenColumns);

  const changesPanes = view.frozenRows !== undefined || view.frozenColumns !== undefined;
  const settings: Record<string, number | boolean> = changesPanes ? paneSettings(frozenRows, frozenColumns) : {};
  if (zoom !== undefined) {
    const isAllowed = Number.isInteger(zoom) && zoom >= 20 && zoom <= 400;
    if (!isAllowed) refuseOption("zoom", "a whole percentage from 20 to 400", zoom);
    settings.ZoomType = 0;
    settings.ZoomValue = zoom;
  }
  if (showGrid !== undefined) settings.ShowGrid = checkFlag("showGrid", showGrid);

  ensureView(book.files);
  for (const [name, value] of Object.entries(settings)) {
    const integerType = /Mode|Range|Type/.test(name) ? "short" : "int";
    setSetting(book.files, sheetView(grid.name), name, value, integerType);
  }
}
