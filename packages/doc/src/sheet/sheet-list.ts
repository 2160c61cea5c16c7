/** Adding, renaming, moving and removing sheets. */
import { EMPTY_ROW, type OdfElement, PLAIN_COLUMN } from "@odfsmith/dom";
import { markup, type Node, OdfError, shown } from "@odfsmith/xml";
import { getSetting, setSetting } from "../core/settings.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import { followReferences } from "./follow.js";
import type { Grid } from "./grid.js";
import { WHOLE_SHEET } from "./results.js";
import { FIRST_VIEW } from "./view-settings.js";
import type { Workbook } from "./workbook.js";

function checkPlace(index: number, last: number): void {
  if (Number.isInteger(index) && index >= 0 && index <= last) return;
  throw new OdfError(
    "invalid-argument",
    `a sheet's index must be a whole number from 0 to ${last}, not ${shown(index)}`,
  );
}

function addTable(body: OdfElement, name: string, next?: Node | null): void {
  const table = body.add(markup("table:table", { "table:name": name }, [PLAIN_COLUMN]), next);
  table.part.deferred.of(table.node).insert(0, EMPTY_ROW, 1);
}

/** A file without sheets has an empty one in an office suite, and so here. It is saved only with an edit. */
export function supplySheet(body: OdfElement): void {
  if (!body.child("table:table")) body.part.quietly(() => addTable(body, "Sheet1"));
}

/** Adds an empty sheet, at the end by default. It refuses a name that is taken, but does not check its characters. */
export function addGrid(book: Workbook, name: string, index = book.grids.length): Grid {
  book.checkFree(name);
  checkPlace(index, book.grids.length);
  book.results.sheetsWillChange(false);
  const next = book.grids[index]?.element.node ?? book.grids.at(-1)?.element.node.nextSibling;
  book.content.unobserved(() => addTable(book.body, name, next));

  const grid = book.grid(index);
  grid.isNew = true;
  return grid;
}

/** Renames a sheet, and rewrites every reference to it. It refuses a name that another sheet has. */
export function renameGrid(book: Workbook, grid: Grid, name: string): void {
  grid.checkPresent();
  book.checkFree(name, grid);
  if (name === grid.element.getRaw("table:name")) return;
  book.results.sheetsWillChange(false);
  followReferences(book, { kind: "rename", sheet: grid.name, to: name });
  book.content.unobserved(() => grid.element.setRaw("table:name", name));
  grid.name = name;
}

/** `index` is the place that the sheet has afterwards. */
export function moveGrid(book: Workbook, grid: Grid, index: number): void {
  grid.checkPresent();
  checkPlace(index, book.grids.length - 1);
  if (book.grids[index] === grid) return;
  book.results.sheetsWillChange(true);
  const others = book.grids.filter((other) => other !== grid);
  const { node, part } = grid.element;
  part.touch(book.body.node);
  part.tree.move(node, others[index]?.element.node ?? others.at(-1)?.element.node.nextSibling ?? null);
}

/** Removes a sheet, even the last one. References to it break, and the results that came from it are dropped. */
export function removeGrid(book: Workbook, grid: Grid): void {
  grid.checkPresent();
  book.results.sheetsWillChange(true);
  book.results.cellsChanged(grid, WHOLE_SHEET);
  followReferences(book, { kind: "delete", sheet: grid.name, order: book.grids.map(({ name }) => name) });
  book.content.unobserved(() => grid.element.remove());
}

/** A sheet is hidden by its style, and not by an attribute of its own. */
export function isGridHidden(book: Workbook, grid: Grid): boolean {
  const style = book.styles.find("table", grid.element.getRaw("table:style-name"));
  return style !== undefined && propertySetsOf(style).table?.["table:display"] === "false";
}

/** Hides or shows a sheet. The last visible one cannot be hidden, and a hidden one stops being the active one. */
export function hideGrid(book: Workbook, grid: Grid, isHidden: boolean): void {
  grid.checkPresent();
  if (isHidden === isGridHidden(book, grid)) return;
  const visible = book.grids.find((other) => other !== grid && !isGridHidden(book, other));
  if (isHidden && !visible) throw new OdfError("invalid-argument", "one sheet at least must stay visible");
  const style = book.styles.derive("table", grid.element.getRaw("table:style-name"), (base) =>
    withProperties(base, "table", { "table:display": !isHidden }),
  );
  grid.element.setRaw("table:style-name", style);
  if (isHidden && getSetting(book.files, FIRST_VIEW, "ActiveTable") === grid.name)
    setSetting(book.files, FIRST_VIEW, "ActiveTable", visible?.name);
}
