/** The option that names the key columns. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import { columnIndex } from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import { contentsOf } from "../../basics/contents.js";

/** Headings or column letters, for every sheet that has them, or by the name of a sheet. */
export type KeyColumns = readonly string[] | Readonly<Record<string, readonly string[]>>;

/** Headings are looked for in so many rows. */
const HEADING_ROWS = 20;

const isList = (value: unknown): value is readonly string[] =>
  Array.isArray(value) && value.every((each) => typeof each === "string");

function columnIn(grid: Grid, name: string): number | undefined {
  const runs = grid.rows.runs.slice(0, HEADING_ROWS).flatMap((row) => contentsOf(row, true));
  const headed = runs.find(({ content }) => typeof content === "string" && content.trim() === name);
  const lettered =
    /^[A-Z]{1,3}$/.test(name) && columnIndex(name) < grid.extent.columnCount ? columnIndex(name) : undefined;
  return headed?.first ?? lettered;
}

function columnsIn(grid: Grid, names: readonly string[]): number[] {
  const columns = names.flatMap((name) => columnIn(grid, name) ?? []);
  return columns.length === names.length ? columns : [];
}

/** Checks the option against the base. What it returns gives the key of a sheet of the base, by its columns there. */
export function keysIn(base: Workbook, keys: KeyColumns | undefined): (sheet: string) => readonly number[] {
  if (keys === undefined) return () => [];
  if (!isList(keys) && (typeof keys !== "object" || keys === null || !Object.values(keys).every(isList)))
    throw new OdfError(
      "invalid-argument",
      `keys must be a list of headings, or such lists by sheet, not ${shown(keys)}`,
    );

  const found = new Map<string, readonly number[]>();
  const wishes = isList(keys)
    ? [{ grids: base.grids, names: keys }]
    : Object.entries(keys).map(([sheet, names]) => ({ grids: [base.grid(sheet)], names }));
  for (const { grids, names } of wishes) {
    for (const grid of grids) found.set(grid.name, columnsIn(grid, names));
    if (names.length > 0 && grids.every(({ name }) => found.get(name)?.length === 0)) {
      const where = isList(keys) ? "no sheet has" : `the sheet ${shown(grids[0]?.name)} does not have`;
      throw new OdfError("not-found", `${where} the key columns ${names.map((name) => shown(name)).join(", ")}`);
    }
  }
  return (sheet) => found.get(sheet) ?? [];
}
