import type { OdfElement } from "@odfsmith/dom";
import { cellArea, sameName, scan, toStoredFormula } from "@odfsmith/formula";
import { markup, OdfError, shown } from "@odfsmith/xml";
import type { Grid } from "../sheet/grid.js";
import { readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";

const CONTAINER = "table:named-expressions";

const elementsOf = (book: Workbook, grid: Grid | undefined): OdfElement[] =>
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
