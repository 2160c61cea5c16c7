/** Reads the table on an open sheet. */
import { isCell, type Row } from "@odfsmith/dom";
import type { Area } from "@odfsmith/formula";
import { located, OdfError, Token } from "@odfsmith/xml";
import { RepeatBudget } from "../core/repeats.js";
import type { CellValue } from "../core/value.js";
import { CellReader } from "../sheet/cell-reader.js";
import type { Grid } from "../sheet/grid.js";
import { isFilled, type TableRow } from "./table-headings.js";
import { type TableOptions, TableReader } from "./table-reader.js";

const reader = new CellReader();

function contentOf(row: Row, budget: RepeatBudget): Omit<TableRow, "row"> {
  const { width } = row.summary;
  const values: CellValue[] = [];
  let formulas: (string | undefined)[] | undefined;
  let written = 0;
  const tokens = row.open();
  while (values.length < width) {
    if (tokens.next() !== Token.Open) continue;
    if (!isCell(tokens.name)) {
      tokens.skip();
      continue;
    }
    const { value, formula, repeat } = reader.read(tokens);
    const end = Math.min(values.length + repeat, width);
    if (formula !== null) formulas ??= [];
    for (written++; values.length < end; values.push(value))
      if (formulas && formula !== null) formulas[values.length] = formula;
  }
  budget.spend(row.repeat * width, written);
  return { values, formulas };
}

/** Hands each record to `visit`, which must not read the sheet, and gives the reader with what it has found. */
export function readTable(
  grid: Grid,
  options: TableOptions,
  visit?: (record: TableRow, table: TableReader) => void,
): TableReader {
  grid.checkPresent();
  const table = new TableReader(options);
  const budget = new RepeatBudget(grid.element.part.limits);
  try {
    for (const run of grid.rows.runs) {
      if (run.summary.width === 0) continue;
      const { values, formulas } = contentOf(run, budget);
      for (let row = run.first; row < run.first + run.repeat; row++)
        for (const record of table.push({ row, values, formulas })) visit?.(record, table);
    }
    for (const record of table.end()) visit?.(record, table);
  } catch (error) {
    throw located(error, grid.name);
  }
  return table;
}

/** The records of a sheet's table, as objects by heading. */
export function recordsOf(grid: Grid, options: TableOptions): Record<string, CellValue>[] {
  const records: Record<string, CellValue>[] = [];
  readTable(grid, options, (record, table) => records.push(table.toObject(record)));
  return records;
}

/** From the headings to the last record, with any columns without a heading that adjoin. */
export function tableAreaOf(grid: Grid, options: TableOptions): Area | undefined {
  let end = 0;
  const { header, lastRecord, subtotalRow } = readTable(
    grid,
    { numberDuplicates: true, ...options },
    (record, table) => {
      end ||= (table.header?.column ?? 0) + (table.header?.columnCount ?? 0);
      while (isFilled(record, end)) end++;
    },
  );
  if (subtotalRow !== undefined)
    throw new OdfError(
      "invalid-argument",
      `${grid.name}: row ${subtotalRow + 1} has totals between the records; give a range`,
    );
  if (!header || !lastRecord) return header;
  return { ...header, rowCount: lastRecord.row + 1 - header.row, columnCount: end - header.column };
}
