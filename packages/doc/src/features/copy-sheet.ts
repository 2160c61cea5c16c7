/** Copying a sheet, within a book or into another. */
import { Mark, markupOfRow, type OdfElement, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { mapFormula, type StructureEdit, sameName } from "@odfsmith/formula";
import { childrenOf, isElement, type Markup, mapElements, type Node, withAttributes } from "@odfsmith/xml";
import { findSettings, getSetting, setSetting } from "../core/settings.js";
import { LinkCopier } from "../embedding/link-copier.js";
import { followInCell, followWithin } from "../sheet/follow.js";
import { visitFormulas } from "../sheet/formula-cells.js";
import type { Grid } from "../sheet/grid.js";
import { definitionsIn } from "../sheet/names.js";
import type { OnSheet } from "../sheet/place.js";
import { WHOLE_SHEET } from "../sheet/results.js";
import { addGrid } from "../sheet/sheet-list.js";
import { sheetView } from "../sheet/view-settings.js";
import type { Workbook } from "../sheet/workbook.js";
import { copyAutoFilter } from "./auto-filter.js";
import { hasLists, LIST } from "./condition-list.js";
import { listConditionsOfStyles } from "./conditional-formats.js";
import { canHaveLists, LOST_RULES, needsList } from "./copy-area.js";
import { type Arrival, Crossing, type CrossingExtent, type CrossingOptions } from "./crossing.js";
import { differingSettings } from "./leftovers.js";
import { CONTAINER, elementsOf, namesIn } from "./named-ranges.js";
import { masterNameOf } from "./page.js";
import { ensureView } from "./view.js";

const renaming = (from: Grid, to: Grid): StructureEdit => ({ kind: "rename", sheet: from.name, to: to.name });

/** What a sheet has outside its own element: its filter, and its view with the frozen panes. */
function copySurroundings(from: OnSheet, to: OnSheet): void {
  copyAutoFilter(from, to);
  const path = sheetView(from.grid.name);
  for (const item of findSettings(from.book.files, path)?.children("config:config-item") ?? []) {
    const name = item.getRaw("config:name") ?? "";
    ensureView(to.book.files);
    setSetting(
      to.book.files,
      sheetView(to.grid.name),
      name,
      getSetting(from.book.files, path, name),
      item.getRaw("config:type"),
    );
  }
}

/** As in LibreOffice, the copy gets its own for each of the book's names that its formulas use for cells of the original. */
function shadowNames({ book, grid }: OnSheet, copy: Grid): void {
  const edit = renaming(grid, copy);
  const definitions = definitionsIn(book.body, book.files);
  if (definitions.size === 0) return;
  const own = definitionsIn(copy.element, book.files);
  const used = new Set([...own.values()].flatMap(({ formula }) => namesIn(formula)));
  for (const row of copy.rows.runs) visitFormulas(row, (_, formula) => namesIn(formula).map((name) => used.add(name)));

  const leadsHere = (name: string, seen: Set<string>): boolean => {
    const formula = seen.has(name) ? undefined : definitions.get(name)?.formula;
    if (formula === undefined) return false;
    const isDirect =
      mapFormula(formula, (each) => (sameName(each.from.sheet?.name ?? "", grid.name) ? undefined : each)) !== formula;
    return isDirect || namesIn(formula).some((inner) => leadsHere(inner, seen.add(name)));
  };
  for (const name of used) {
    const element = elementsOf(book, undefined).find((each) => sameName(each.getRaw("table:name") ?? "", name));
    if (!element || own.has(name) || !leadsHere(name, new Set())) continue;
    for (const inner of namesIn(definitions.get(name)?.formula ?? "")) used.add(inner);
    book.content.unobserved(() =>
      copy.element.ensure(CONTAINER).add(followInCell(element.toMarkup(), edit, copy.name)),
    );
  }
}

/** References to the sheet itself become references to the copy, and its embedded objects are copied too. */
export function copySheet(from: OnSheet, name: string, index = from.book.grids.indexOf(from.grid) + 1): Grid {
  const { book, grid } = from;
  grid.checkPresent();
  const copy = addGrid(book, name, index);
  book.results.sheetsWillChange(true);
  const { part, node } = copy.element;
  const { tree, deferred } = part;
  const { renew, charts } = new LinkCopier(book.files, book.files, `${name} ${part.revision}`);

  const copyChildren = (parent: Node, to: Node): void => {
    for (let child = parent.firstChild; child; child = child.nextSibling) {
      if (deferred.copyRows(child, deferred, to)) continue;
      if (isElement(child)) copyChildren(child, tree.create(renew(tree.tagOf(child)), to));
      else tree.append(to, tree.document.importNode(child, false));
    }
  };
  part.touch(node);
  while (node.firstChild) tree.remove(node.firstChild);
  tree.setAttributes(node, withAttributes(renew(grid.element.tag()), { "table:name": name }));
  copyChildren(grid.element.node, node);
  copy.isNew = grid.isNew;

  // The rows were copied as bytes, so the objects in their cells are still those of the original.
  copy.editMarked(Mark.Object, (cell) => mapElements(cell, renew));
  followWithin(copy, charts, renaming(grid, copy));
  shadowNames(from, copy);
  copySurroundings(from, { book, grid: copy });
  book.forget();
  book.results.sheetsWillChange(false);
  return copy;
}

/** Gives an empty sheet the content of one in another book. */
function fillFromOtherBook({ book, grid }: OnSheet, to: OnSheet, { styles }: Arrival, takesList: boolean): void {
  const { element, rows, columns } = to.grid;
  const isRows = ({ name }: OdfElement): boolean =>
    name === ROW || ROW_WRAPPERS.has(name) || name === "text:soft-page-break";
  const others = grid.element.loadedChildren().filter((child) => !isRows(child) && (takesList || child.name !== LIST));
  for (const column of element.children("table:table-column")) column.remove();
  for (const child of others) element.add(styles.adopt(child.toMarkup()));
  for (const [key, value] of Object.entries(styles.adopt(grid.element.tag()).attributes))
    if (key !== "table:name" && !key.startsWith("xmlns")) element.setRaw(key, value);

  rows.insertAll(
    1,
    grid.rows.runs.map((row) => ({ row: styles.adopt(markupOfRow(row)), repeat: row.repeat })),
  );
  rows.remove(0, 1);
  if (grid.rows.outline.length > 0) rows.outline = grid.rows.outline;

  // What names no style has "Default", and so does a sheet that names no page.
  const usual = styles.namedStyle("Default");
  const DEFAULT_STYLE = "table:default-cell-style-name";
  const width = Math.max(columns.count, grid.extent.columnCount, 1);
  if (usual !== "Default")
    columns.edit(0, width, (tag) => withAttributes(tag, { [DEFAULT_STYLE]: tag.attributes[DEFAULT_STYLE] ?? usual }));
  else columns.reach(width);
  const master = styles.masterPage(masterNameOf({ book, grid }));
  if (master === masterNameOf(to)) return;
  const withMaster = (style: Markup): Markup => withAttributes(style, { "style:master-page-name": master });
  element.setRaw("table:style-name", to.book.styles.derive("table", element.getRaw("table:style-name"), withMaster));
}

/** A name that is taken in a book gets a number. */
export function freeSheetName(book: Workbook, name: string): string {
  let free = name;
  for (let count = 2; book.find(free); count++) free = `${name}_${count}`;
  return free;
}

/** Copies a sheet into another book, with all that it needs there. */
export function copySheetTo(
  from: OnSheet,
  book: Workbook,
  name: string,
  index: number | undefined,
  options: CrossingOptions,
  extent: CrossingExtent = "sheet",
): Grid {
  const { grid } = from;
  grid.checkPresent();
  from.book.results.settle();
  const crossing = new Crossing({ ...from, area: WHOLE_SHEET }, extent, options);
  const takesList = canHaveLists(book);
  const to = { book, grid: addGrid(book, name, index) };
  book.results.sheetsWillChange(true);

  const arrival = crossing.arrive(to, { row: 0, column: 0 });
  book.content.unobserved(() => fillFromOtherBook(from, to, arrival, takesList));
  to.grid.isNew = grid.isNew;
  followWithin(to.grid, [], renaming(grid, to.grid));
  copySurroundings(from, to);
  book.forget();

  const entries = childrenOf(grid.element.child(LIST)?.toMarkup());
  if (!takesList && entries.some((entry) => needsList(childrenOf(entry)))) crossing.warn(LOST_RULES);
  if (hasLists(book) && !hasLists(from.book))
    listConditionsOfStyles({ ...to, area: { ...WHOLE_SHEET, rowCount: to.grid.rows.count } });
  if (differingSettings(from.book, book).length > 0) book.results.dropIn(to.grid);
  else if (!crossing.takesValues) for (const area of crossing.outsiders) book.results.dropIn(to.grid, area);
  book.results.sheetsWillChange(false);
  arrival.finish();
  return to.grid;
}
