import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { Mark } from "@odfsmith/dom";
import { crc32 } from "@odfsmith/pkg";

/** The sum of 2n + 1 over a run, which is the same however the run is split. */
const weight = (first: number, repeat: number): bigint => BigInt(first + repeat) ** 2n - BigInt(first) ** 2n;

function sumOf(document: OdfDocument): bigint {
  let sum = document.subDocuments.reduce((total, child) => total + sumOf(child), 0n);
  for (const grid of document instanceof Spreadsheet ? document.workbook.grids : []) {
    for (const row of grid.rows.runs) {
      if (!(row.summary.marks & Mark.Formula)) continue;
      const { cells } = row;
      for (const run of cells.runs) {
        const { formula, value } = run.repeat > 0 ? grid.readRun(cells, run) : { formula: null, value: null };
        if (formula === null) continue;
        sum +=
          BigInt(crc32(JSON.stringify([grid.name, formula, value]))) *
          weight(row.first, row.repeat) *
          weight(run.first, run.repeat);
      }
    }
  }
  return sum;
}

/** What `Changes.results` holds. It is "0" for a document without formulas. */
export function checksumOfResults(document: OdfDocument): string {
  return BigInt.asUintN(48, sumOf(document)).toString(16);
}
