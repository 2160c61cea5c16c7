/** Formats of cells: for areas, for whole rows and columns, and as named styles. */

import type { OdfElement } from "@odfsmith/dom";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { type Area, SHEET_SIZE } from "../core/address.js";
import { paragraphsOf } from "../core/paragraphs.js";
import { ensurePart } from "../core/parts.js";
import { checkText } from "../core/value.js";
import { makeRoom } from "../sheet/bands.js";
import { isCellText } from "../sheet/cell-content.js";
import { contentOf } from "../sheet/cell-reader.js";
import type { OnArea } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellFormatter, cellRestyler } from "../styles/cell-format.js";
import type { Border, CellFormat } from "../styles/formats.js";
import { renameInPart, storedStyleName } from "../styles/rename.js";

const STYLE = "table:style-name";
const DEFAULT_STYLE = "table:default-cell-style-name";

/** The cell with the text that its value shows in a style. */
function redisplayed({ book, grid }: OnArea, cell: Markup, style: string | undefined, column: number): Markup {
  const type = cell.attributes["office:value-type"];
  const { value, text: old } = type && type !== "string" ? contentOf(cell) : { value: null, text: "" };
  const text = value === null ? old : book.styles.values.appearance(style, value, true).text(value);
  if (text === old) return cell;
  makeRoom({ book, grid }, column, text);
  return { ...cell, children: [...cell.children.filter((child) => !isCellText(child)), ...paragraphsOf(text)] };
}

/**
 * Maps the style of every cell in an area. Whole columns get it as their default style, so that
 * only cells with a style of their own are touched. `changesText` is for a new number format.
 */
export function restyle(
  where: OnArea,
  next: (style: string | undefined) => string | undefined,
  changesText: boolean,
): void {
  const { grid, area } = where;
  grid.checkPresent();
  const styled = (cell: Markup, style: string | undefined, inherited: string | undefined, column: number): Markup => {
    const isSame = cell.attributes[STYLE] === style || (style === inherited && !(STYLE in cell.attributes));
    const result = isSame ? cell : withAttributes(cell, { [STYLE]: style ?? (inherited && "Default") });
    return changesText ? redisplayed(where, result, style, column) : result;
  };
  if (area.rowCount < SHEET_SIZE.row) {
    grid.edit(area, (cell, { column }, inherited) =>
      styled(cell, next(cell.attributes[STYLE] || inherited), inherited, column),
    );
    for (const row of area.columnCount >= SHEET_SIZE.column ? grid.rows.isolate(area.row, area.rowCount) : []) {
      row.setTag(withAttributes(row.tag, { [DEFAULT_STYLE]: next(row.defaultCellStyle) }));
    }
    return;
  }
  for (const row of grid.rows.runs.filter((each) => each.defaultCellStyle !== undefined)) {
    grid.edit({ ...area, row: row.first, rowCount: row.repeat }, (cell, _, inherited) =>
      withAttributes(cell, { [STYLE]: cell.attributes[STYLE] || inherited }),
    );
  }
  // LibreOffice gives a column's default style only to the cells that the file has, so they are all put there, as runs.
  const end = area.column + area.columnCount;
  for (const row of grid.rows.isolate(0, Math.max(grid.rows.count, SHEET_SIZE.row))) {
    if (row.summary.width < end && row.cells.count < end) row.edit((cells) => cells.isolate(end, 0));
  }
  grid.columns.edit(area.column, area.columnCount, (tag) =>
    withAttributes(tag, { [DEFAULT_STYLE]: next(tag.attributes[DEFAULT_STYLE]) }),
  );
  const change = (cell: Markup, { column }: Area, inherited: string | undefined): Markup =>
    styled(cell, STYLE in cell.attributes ? next(cell.attributes[STYLE]) : inherited, inherited, column);
  grid.editExisting(area, change, changesText ? "" : "style-name");
}

export function formatArea(where: OnArea, format: CellFormat): void {
  restyle(
    where,
    cellRestyler(where.book.styles, format),
    format.numberFormat !== undefined || format.style !== undefined,
  );
}

/** A line around an area. */
export function outlineArea(where: OnArea, border: Border | null): void {
  const { row, column, rowCount, columnCount } = where.area;
  const edges = {
    borderTop: { rowCount: 1 },
    borderBottom: { row: row + rowCount - 1, rowCount: 1 },
    borderLeft: { columnCount: 1 },
    borderRight: { column: column + columnCount - 1, columnCount: 1 },
  };
  for (const [side, edge] of Object.entries(edges))
    formatArea({ ...where, area: { ...where.area, ...edge } }, { [side]: border });
}

/** Adds a named cell style, or puts a format on top of the one of that name. */
export function defineStyle(book: Workbook, name: string, format: CellFormat): string {
  const { styles } = book;
  if (!checkText(name, {})) throw new OdfError("invalid-argument", "a style needs a name");
  const old = styles.named("table-cell").get(name);
  let stored = old?.attributes["style:name"] ?? storedStyleName(name);
  while (!old && (styles.automatic.named(stored).length > 0 || styles.findNamed("table-cell", stored))) stored += "_";
  const container = (): OdfElement => ensurePart(book.files, "styles.xml").root.ensure("office:styles");
  const change = cellFormatter(styles, format, (dataStyle) => {
    let count = 1;
    while (styles.find("data", `${stored}-N${count}`)) count++;
    return (
      container()
        .add(withAttributes(dataStyle, { "style:name": `${stored}-N${count}` }))
        .getRaw("style:name") ?? ""
    );
  });
  if (
    old &&
    typeof format.style === "string" &&
    styles.lineage("table-cell", styles.namedCellStyle(format.style)).includes(old)
  ) {
    throw new OdfError("invalid-argument", `the style ${shown(name)} would inherit from itself`);
  }
  const parent = stored !== "Default" && styles.findNamed("table-cell", "Default") ? "Default" : undefined;
  const names = { "style:name": stored, "style:display-name": stored === name ? undefined : name };
  const style = change(
    old ?? markup("style:style", { ...names, "style:family": "table-cell", "style:parent-style-name": parent }),
  );
  const element = container()
    .children("style:style")
    .find((each) => each.getRaw("style:name") === stored && each.getRaw("style:family") === "table-cell");
  if (element) element.become(style);
  else container().add(style);
  return stored;
}

/** What used the style, or inherited from it, goes to its parent. */
export function removeStyle(book: Workbook, name: string): void {
  const { styles } = book;
  const stored = styles.namedCellStyle(name);
  if (stored === "Default") throw new OdfError("invalid-argument", "the Default style cannot be removed");
  const parent = styles.findNamed("table-cell", stored)?.attributes["style:parent-style-name"];
  const containers = [styles.namedContainer, book.content.root.child("office:automatic-styles")];
  for (const style of containers.flatMap((container) => container?.children("style:style") ?? [])) {
    if (style.getRaw("style:family") !== "table-cell") continue;
    if (style.getRaw("style:parent-style-name") === stored) style.setRaw("style:parent-style-name", parent);
    if (style.getRaw("style:name") === stored && style.parent === styles.namedContainer) style.remove();
  }
  renameInPart(book.content, stored, parent ?? "Default");
}
