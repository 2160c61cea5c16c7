import type { OdfElement } from "@odfsmith/dom";
import { cellArea, contains, nodesIn, parseStored, sameName, scan, toStoredFormula } from "@odfsmith/formula";
import { markup, OdfError, shown } from "@odfsmith/xml";
import { visitFormulas } from "../sheet/formula-cells.js";
import type { Grid } from "../sheet/grid.js";
import { type OnArea, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";

/** The element that holds the names of a book or of a sheet. */
export const CONTAINER = "table:named-expressions";

/** The definitions of a sheet's own names, or without a sheet, of the book's. */
export const elementsOf = (book: Workbook, grid: Grid | undefined): OdfElement[] =>
  (grid?.element ?? book.body).child(CONTAINER)?.children() ?? [];

/** Whether a stored address is absolute in all its parts, and on one sheet. Only then is it the same from every cell. */
function isFixed(stored: string): boolean {
  const withSheetOnce = stored.replace(/^(.*)(\.[^.]*:)\1/, "$1$2");
  return /^\$[^:]*\.\$[A-Z]+\$\d+(:\.\$[A-Z]+\$\d+)?$/.test(withSheetOnce);
}

function targetOf(element: OdfElement): string {
  const stored = element.getRaw("table:cell-range-address");
  if (stored === undefined) return element.getRaw("table:expression") ?? "";
  const range = isFixed(stored) ? readAddress(stored) : undefined;
  return range ? userAddress(range.sheet, range.area) : `of:=[${stored}]`;
}

/** By name: a range such as "Prices!B2:B9", or a formula. With a grid, the names that only it has. */
export function namesOf(book: Workbook, grid?: Grid): Record<string, string> {
  const entries = elementsOf(book, grid).map((element) => [element.getRaw("table:name") ?? "", targetOf(element)]);
  return Object.fromEntries(entries);
}

/** A formula must not be able to take a name for a boolean or a cell, in A1 or R1C1 style. */
function canBeName(name: string): boolean {
  if (typeof name !== "string" || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) return false;
  if (/^(true|false|[RC]|R\d+C\d+)$/i.test(name)) return false;
  return scan(name, "a1")[0]?.kind === "name";
}

/** Defines, changes or, for `null`, removes a name. Like any edit of names, it drops the results that may change. */
export function defineName(book: Workbook, grid: Grid | undefined, name: string, target: string | null): void {
  const old = elementsOf(book, grid).find((element) => sameName(element.getRaw("table:name") ?? "", String(name)));
  if (target === null && !old) throw new OdfError("not-found", `there is no name ${shown(name)}`);
  if (!old && !canBeName(name)) {
    throw new OdfError(
      "invalid-argument",
      `${shown(name)} cannot be a name: use letters, digits and "_", and nothing that looks like a cell`,
    );
  }
  const formula = typeof target === "string" && /^(\w+:)?=/.test(target) ? toStoredFormula(target) : undefined;
  const range = target === null || formula ? undefined : resolveRange(book, target, grid);
  const home = range?.grid ?? grid ?? book.grid(0);

  const common = {
    "table:name": name,
    "table:base-cell-address": storedAddress({ grid: home, area: cellArea(0, 0) }, true),
  };
  const element = range
    ? markup("table:named-range", { ...common, "table:cell-range-address": storedAddress(range, true) })
    : markup("table:named-expression", { ...common, "table:expression": formula });
  if (target !== null) (grid?.element ?? book.body).ensure(CONTAINER).add(element, old?.node ?? null);
  old?.remove();
}

/** The names that a stored formula uses without a sheet, in upper case. */
export function namesIn(formula: string): string[] {
  const nodes = [...nodesIn(parseStored(formula).root)];
  return nodes.flatMap((node) => (node.kind === "name" && node.sheet === undefined ? node.name.toUpperCase() : []));
}

/** Refuses formulas that use a name which one of two sheets has for itself, and which so differs between them. */
export function checkNamesAlike({ book, grid, area }: OnArea, other: Grid): void {
  const own = [grid, other].flatMap((each) => Object.keys(namesOf(book, each)));
  if (own.length === 0) return;
  for (const row of grid.rows.within(area.row, area.rowCount)) {
    visitFormulas(row, (cells, formula) => {
      const used = contains(area, cells) ? namesIn(formula) : [];
      const name = own.find((each) => used.includes(each.toUpperCase()));
      if (name === undefined) return;
      const cause = `${grid.place(cells)} uses the name ${shown(name)}, which has another meaning on the sheet ${shown(other.name)}`;
      throw new OdfError("invalid-argument", cause);
    });
  }
}
