/** Calculates a workbook, and renews what follows from its results. The engine loads only if there is work for it. */
import type { Area } from "@odfsmith/formula";
import type { Grid } from "../sheet/grid.js";
import type { Workbook } from "../sheet/workbook.js";
import { renewCharts } from "./chart-copies.js";
import type { CalculateOptions, CalculationReport } from "./options.js";
import type { Outcome, Run } from "./run.js";
import { EVERY_FORMULA, hasTargets, type Targets, UNCALCULATED, uncalculatedWithin } from "./targets.js";

/** Works out the results of the targets, and stores none. The run is void if the workbook is edited meanwhile. */
export async function evaluate(book: Workbook, options: CalculateOptions, targets: Targets): Promise<Run> {
  const { Run } = await import("./run.js");
  options.signal?.throwIfAborted();
  book.results.settle();
  const run = new Run(book, options, targets);
  await run.evaluate();
  return run;
}

/** Starts again for as long as the workbook is edited meanwhile. */
async function calculateTargets(book: Workbook, options: CalculateOptions, targets: Targets): Promise<Outcome> {
  for (;;) {
    options.signal?.throwIfAborted();
    book.results.settle();
    if (!hasTargets(book, targets)) return { calculated: 0, skipped: [], hasDropped: false };
    const run = await evaluate(book, options, targets);
    if (run.isCurrent) return run.store();
  }
}

/** What `Spreadsheet.calculate` does. */
export async function calculate(book: Workbook, options: CalculateOptions): Promise<CalculationReport> {
  const first = await calculateTargets(book, options, options.all ? EVERY_FORMULA : UNCALCULATED);
  let { skipped } = first;
  if (first.hasDropped) {
    // Results are stored by now, so it is too late to stop.
    const { now, seed, functions } = options;
    const second = await calculateTargets(book, { now, seed, functions }, UNCALCULATED);
    skipped = [...new Map([...skipped, ...second.skipped].map((each) => [each.place, each])).values()];
  }
  renewCharts(book);
  return { calculated: first.calculated + first.skipped.length - skipped.length, skipped };
}

/** Gives results to the formulas that fill an area and have none. */
export function calculateArea(book: Workbook, grid: Grid, area: Area): Promise<CalculationReport> {
  return calculateTargets(book, {}, uncalculatedWithin(book, grid, area));
}
