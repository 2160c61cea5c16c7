import { type Area, SHEET_SIZE } from "@odfsmith/formula";
import { childrenOf, type Markup, withAttributes } from "@odfsmith/xml";
import { paragraphsOf } from "../core/paragraphs.js";
import { makeRoom } from "../sheet/bands.js";
import { isCellText, withContent } from "../sheet/cell-content.js";
import { contentOf } from "../sheet/cell-reader.js";
import type { OnArea, OnSheet } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellRestyler } from "../styles/cell-format.js";
import type { Border, CellFormat } from "../styles/formats.js";

const STYLE = "table:style-name";
const DEFAULT_STYLE = "table:default-cell-style-name";

/** A style's stored name, or undefined for none. */
type StyleName = string | undefined;

const isRun = ({ name }: Markup): boolean => !/^text:(s|tab|line-break)$/.test(name);

/** The cell with the text that its value shows in a style. */
function redisplayed({ book, grid }: OnSheet, cell: Markup, style: string | undefined, column: number): Markup {
  const type = cell.attributes["office:value-type"];
  // Text with formats of its own stays as it is, since its runs could not be told from what a format adds.
  const isRich = type === "string" && childrenOf(cell, "text:p").some((each) => childrenOf(each).some(isRun));
  if (!type || isRich) return cell;
  const { value, text: old } = contentOf(cell);
  if (value === null || (typeof value === "object" && value.type === "error")) return cell;
  const text = book.styles.values.appearance(style, value, true).text(value);
  if (text === old) return cell;

  if (typeof value === "string") return withContent(cell, { value, formula: cell.attributes["table:formula"], text });
  makeRoom({ book, grid }, column, text);
  return { ...cell, children: [...cell.children.filter((child) => !isCellText(child)), ...paragraphsOf(text)] };
}

/**
 * Maps the style of every cell in an area. Whole columns get it as their default style, so that
 * only cells with a style of their own are touched. `changesText` is for a new number format.
 */
export function restyle(
  where: OnArea,
  next: (style: StyleName) => StyleName,
  { changesText }: { readonly changesText: boolean },
): void {
  const { grid, area } = where;
  grid.checkPresent();
  if (changesText) where.book.results.formatsWillChange(where);
  const styled = (cell: Markup, style: StyleName, inherited: StyleName, column: number): Markup => {
    const isSame = cell.attributes[STYLE] === style || (style === inherited && !(STYLE in cell.attributes));
    // To have no style where its row or column gives one, a cell must name the default.
    const result = isSame ? cell : withAttributes(cell, { [STYLE]: style ?? (inherited && "Default") });
    return changesText ? redisplayed(where, result, style, column) : result;
  };

  if (area.rowCount < SHEET_SIZE.row) {
    grid.edit(area, (cell, { column }, inherited) =>
      styled(cell, next(cell.attributes[STYLE] || inherited), inherited, column),
    );
    if (area.columnCount >= SHEET_SIZE.column) restyleRows(where, next);
    return;
  }

  restyleColumns(where, next);
  const change = (cell: Markup, { column }: Area, inherited: StyleName): Markup =>
    styled(cell, STYLE in cell.attributes ? next(cell.attributes[STYLE]) : inherited, inherited, column);
  grid.editExisting(area, change, changesText ? "" : "style-name");
}

/** Maps the default style of whole rows. */
function restyleRows({ grid, area }: OnArea, next: (style: StyleName) => StyleName): void {
  for (const row of grid.rows.isolate(area.row, area.rowCount)) {
    row.setTag(withAttributes(row.tag, { [DEFAULT_STYLE]: next(row.defaultCellStyle) }));
  }
}

/** Maps the default style of whole columns, and sees that it can reach all of their cells. */
function restyleColumns({ grid, area }: OnArea, next: (style: StyleName) => StyleName): void {
  // A row's default style would hide the column's, so the cells of such rows name it themselves.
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
}

/** Puts a format on top of the one that each cell of an area has. */
export function formatArea(where: OnArea, format: CellFormat): void {
  const changesText = format.numberFormat !== undefined || format.style !== undefined;
  restyle(where, cellRestyler(where.book.styles, format), { changesText });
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
  for (const [side, edge] of Object.entries(edges)) {
    formatArea({ ...where, area: { ...where.area, ...edge } }, { [side]: border });
  }
}

/** Runs an edit of named styles, and then renews the text of the cells whose number format it has changed. */
export function renewingTexts(book: Workbook, edit: () => void): void {
  const { styles } = book;
  const named = [...styles.named("table-cell").values()].flatMap(({ attributes }) => attributes["style:name"] ?? []);
  const formatOf = (name: string): string => JSON.stringify([styles.values.of(name), styles.locale]);
  const before = new Map([...named, ...styles.automatic.names].map((name) => [name, formatOf(name)]));
  const removed = new Set(named);
  edit();
  const changed = new Set([...before].filter(([name, old]) => formatOf(name) !== old).map(([name]) => name));
  for (const name of named) if (styles.findNamed("table-cell", name)) removed.delete(name);
  if (changed.size === 0) return;

  // The cells of a style that is gone have another by now, and cannot be told from that style's own.
  const isConcerned = (style: string): boolean => removed.size > 0 || changed.has(style);
  for (const grid of book.grids) {
    const renew = (cell: Markup, { column }: Area, inherited: StyleName): Markup => {
      const style = cell.attributes[STYLE] || inherited || "Default";
      return isConcerned(style) ? redisplayed({ book, grid }, cell, style, column) : cell;
    };
    grid.editExisting({ row: 0, column: 0, ...grid.extent }, renew, "value-type");
  }
}
