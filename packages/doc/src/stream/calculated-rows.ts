/** Reads the rows of a sheet with all their results. Only a file that lacks some is opened whole. */
import type { Source } from "@odfsmith/pkg";
import { openSpreadsheet } from "../api/open.js";
import { calculateArea } from "../calculation/calculate.js";
import type { CalculationReport } from "../calculation/options.js";
import { type ReadRowsOptions, runsIn, scanFor, streamRuns } from "./read-rows.js";
import type { RowRun } from "./row-scanner.js";

/** How `readRowRuns` gives cells. */
interface Manner {
  /** Whether cells give what they show, or their formula if it has no result. */
  readonly wantsText: boolean;
  readonly wantsFormulas?: boolean;
  /** Hears of the formulas that could not be calculated. Without it, none is calculated. */
  readonly onSkipped?: (skipped: CalculationReport["skipped"]) => void;
}

/** The runs of rows in each chunk of the file, which may be read twice. `header` has no effect. */
export async function* readRowRuns(
  source: Source,
  options: ReadRowsOptions,
  { wantsText, wantsFormulas, onSkipped }: Manner,
): AsyncGenerator<RowRun[]> {
  const scan = { ...scanFor(options), wantsText, wantsFormulas };
  const { sheet: _sheet, range: _range, header: _header, ...open } = options;
  const row = yield* streamRuns(source, { ...scan, needsResults: onSkipped !== undefined }, open);
  if (row === undefined) return;

  const { workbook } = await openSpreadsheet(source, open);
  const area = { ...scan.area, row, rowCount: scan.area.row + scan.area.rowCount - row };
  const { skipped } = await calculateArea(workbook, workbook.grid(scan.sheet), area);
  onSkipped?.(skipped);
  yield* runsIn(workbook.files, { ...scan, area }, open);
}
