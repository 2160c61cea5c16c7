/** A checksum of all formulas with their results and places. It is part of the change format. */
import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import type { Grid } from "@odfsmith/doc/inside";
import { Mark } from "@odfsmith/dom";
import { crc32 } from "@odfsmith/pkg";

/** The sum of 2n + 1 over a run, which is the same however the run is split. */
const weight = (first: number, repeat: number): bigint => BigInt(first + repeat) ** 2n - BigInt(first) ** 2n;

function sumOfSheet(grid: Grid): bigint {
  let sum = 0n;
  for (const row of grid.rows.runs) {
    if (!(row.summary.marks & Mark.Formula)) continue;
    const { cells } = row;
    for (const run of cells.runs) {
      if (run.repeat === 0) continue;
      const { formula, stated } = grid.readRun(cells, run);
      if (formula === null) continue;
      const content = BigInt(crc32(JSON.stringify([grid.name, formula, stated])));
      sum += content * weight(row.first, row.repeat) * weight(run.first, run.repeat);
    }
  }
  return sum;
}

function sumOf(document: OdfDocument): bigint {
  let sum = 0n;
  for (const child of document.subDocuments) sum += sumOf(child);
  if (document instanceof Spreadsheet) for (const grid of document.workbook.grids) sum += sumOfSheet(grid);
  return sum;
}

/** What `Changes.results` holds. It is "0" for a document without formulas. */
export function checksumOfResults(document: OdfDocument): string {
  return BigInt.asUintN(48, sumOf(document)).toString(16);
}
