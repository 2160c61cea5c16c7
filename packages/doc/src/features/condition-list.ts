/** LibreOffice's own list of a sheet's conditional formats. Its entries name their cells, so they must follow them. */

import type { OdfElement } from "@odfsmith/dom";
import { type Area, type Axis, COUNT_OF, overlap, splitAddresses, subtract } from "@odfsmith/formula";
import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import type { Grid } from "../sheet/grid.js";
import { readAddress, storedAddress } from "../sheet/place.js";
import { WHOLE_SHEET } from "../sheet/results.js";
import type { Workbook } from "../sheet/workbook.js";

/** The element that holds the list. */
export const LIST = "calcext:conditional-formats";
const RANGES = "calcext:target-range-address";

/** Some rules, and the cells that they are for. */
export interface Listed {
  readonly rules: readonly Markup[];
  readonly areas: readonly Area[];
}

/** Where any sheet has a list, LibreOffice ignores the conditions in styles. */
export function hasLists(book: Workbook): boolean {
  return book.grids.some(({ element }) => element.child(LIST));
}

const entriesOf = (grid: Grid): OdfElement[] => grid.element.child(LIST)?.children() ?? [];

const areasOf = (entry: OdfElement): Area[] =>
  splitAddresses(entry.getRaw(RANGES) ?? "").flatMap((address) => readAddress(address)?.area ?? []);

/** Joins the areas that lie directly below one another, or beside one another. */
function joined(areas: readonly Area[], axis: Axis): Area[] {
  const across: Axis = axis === "row" ? "column" : "row";
  const length = COUNT_OF[axis];
  const width = COUNT_OF[across];
  const result: Area[] = [];
  for (const area of areas.toSorted((a, b) => a[across] - b[across] || a[width] - b[width] || a[axis] - b[axis])) {
    const last = result.at(-1);
    const isInLine = last && last[across] === area[across] && last[width] === area[width];
    if (isInLine && last[axis] + last[length] === area[axis])
      result[result.length - 1] = { ...last, [length]: last[length] + area[length] };
    else result.push(area);
  }
  return result;
}

function storedRanges(grid: Grid, areas: readonly Area[]): string {
  return joined(joined(areas, "row"), "column")
    .map((area) => storedAddress({ grid, area }))
    .join(" ");
}

/** What the list has for some cells. */
export function listedIn(grid: Grid, within: Area): Listed[] {
  return entriesOf(grid).flatMap((entry) => {
    const areas = areasOf(entry).flatMap((each) => overlap(each, within) ?? []);
    return areas.length > 0 ? [{ rules: childrenOf(entry.toMarkup()), areas }] : [];
  });
}

/** Gives each entry that has cells in `within` the areas that `change` makes of each of those that reach into it. */
function changeAreas(grid: Grid, within: Area, change: (area: Area) => Area[]): void {
  for (const entry of entriesOf(grid)) {
    const old = areasOf(entry);
    if (!old.some((area) => overlap(area, within))) continue;
    const areas = old.flatMap((area) => (overlap(area, within) ? change(area) : area));
    if (areas.length === 0) entry.remove();
    else if (areas.length !== old.length || areas.some((area, index) => area !== old[index]))
      entry.setRaw(RANGES, storedRanges(grid, areas));
  }
}

/** Takes an area out of the list, and adds other entries. */
export function replaceListed(grid: Grid, area: Area, entries: readonly Listed[]): void {
  changeAreas(grid, area, (each) => subtract(each, area));
  for (const { rules, areas } of entries) {
    if (rules.length === 0 || areas.length === 0) continue;
    grid.element.ensure(LIST).add(markup("calcext:conditional-format", { [RANGES]: storedRanges(grid, areas) }, rules));
  }
  const list = grid.element.child(LIST);
  if (list?.children().length === 0) list.remove();
}

/** Follows the rows or columns of an area, which change places among themselves. */
export function reorderListed(grid: Grid, area: Area, axis: Axis, placeOf: (index: number) => number): void {
  const length = COUNT_OF[axis];
  changeAreas(grid, area, (each) => {
    const inside = overlap(each, area);
    if (!inside || inside[length] === area[length]) return [each];
    const lines = Array.from({ length: inside[length] }, (_, offset) => ({
      ...inside,
      [axis]: placeOf(inside[axis] + offset),
      [length]: 1,
    }));
    return [...subtract(each, area), ...lines];
  });
}

/** Gives some more rows below a row what that row has, within its columns. */
export function extendListed(grid: Grid, row: Area, count: number): void {
  const added = { ...row, row: row.row + 1, rowCount: count };
  replaceListed(grid, added, []);
  changeAreas(grid, row, (each) => {
    const { column, columnCount } = overlap(each, row) ?? row;
    return [each, { ...added, column, columnCount }];
  });
}

/** Gives every entry the areas that `change` makes of its own. */
export function remapListed(grid: Grid, change: (area: Area) => Area[]): void {
  changeAreas(grid, WHOLE_SHEET, change);
}
