/** Finds the cells that have a validation. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import type { Row } from "@odfsmith/dom";

/** The attribute by which a cell names its validation. */
export const VALIDATION = "table:content-validation-name";

/** The rows of a sheet in which a cell may have one. */
export const rowsWithValidations = ({ rows }: Grid): Row[] =>
  rows.runs.filter((row) => row.bytes().includes("content-validation-name"));

/** The names of the validations that cells have. */
export function usedValidations(book: Workbook): Set<string> {
  const rows = book.grids.flatMap(rowsWithValidations);
  return new Set(
    rows.flatMap(({ cells }) => cells.runs.flatMap((run) => cells.markup(run).attributes[VALIDATION] ?? [])),
  );
}
