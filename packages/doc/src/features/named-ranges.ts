import type { OdfElement } from "@odfsmith/dom";
import { markup, OdfError, shown } from "@odfsmith/xml";
import { cellArea } from "../core/address.js";
import { toStoredFormula } from "../formula/input.js";
import { sameName } from "../formula/reference.js";
import { tokenize } from "../formula/tokens.js";
import type { Grid } from "../sheet/grid.js";
import { readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";

const CONTAINER = "table:named-expressions";

const elementsOf = (book: Workbook, grid: Grid | undefined): OdfElement[] =>
  (grid?.element ?? book.body).child(CONTAINER)?.children() ?? [];

/** By name: a range such as "Prices!B2:B9", or a formula. With a grid, the names that only it has. */
export function namesOf(book: Workbook, grid?: Grid): Record<string, string> {
  const entries = elementsOf(book, grid).map((element) => {
    const stored = element.getRaw("table:cell-range-address");
    const range = /^\$[^:]*\.\$[A-Z]+\$\d+(:\.\$[A-Z]+\$\d+)?$/.test(stored?.replace(/^(.*)(\.[^.]*:)\1/, "$1$2") ?? "")
      ? readAddress(stored)
      : undefined;
    const formula = stored === undefined ? (element.getRaw("table:expression") ?? "") : `of:=[${stored}]`;
    return [element.getRaw("table:name") ?? "", range ? userAddress(range.sheet, range.area) : formula];
  });
  return Object.fromEntries(entries);
}

/** `null` removes the name. */
export function defineName(book: Workbook, grid: Grid | undefined, name: string, target: string | null): void {
  const old = elementsOf(book, grid).find((element) => sameName(element.getRaw("table:name") ?? "", String(name)));
  if (target === null && !old) throw new OdfError("not-found", `there is no name ${shown(name)}`);
  const isUsable =
    typeof name === "string" && /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !/^(true|false|[RC]|R\d+C\d+)$/i.test(name);
  if (!old && !(isUsable && tokenize(name, "a1")[0]?.kind === "name")) {
    throw new OdfError(
      "invalid-argument",
      `${shown(name)} cannot be a name: use letters, digits and "_", and nothing that looks like a cell`,
    );
  }
  const formula = typeof target === "string" && /^(\w+:)?=/.test(target) ? toStoredFormula(target) : undefined;
  const range = target === null || formula ? undefined : resolveRange(book, target, grid);
  const home = range?.grid ?? grid ?? book.grid(0);
  book.results.dropWhere(({ precedents }) => precedents.names.has(name.toUpperCase()) || precedents.isOpenEnded);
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
