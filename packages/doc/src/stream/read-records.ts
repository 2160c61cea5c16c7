/** Reads the records of a sheet's table from a file, as they come. */
import { OPEN_OPTIONS, type OpenOptions, type Source } from "@odfsmith/pkg";
import { checkOptions } from "../core/options.js";
import type { CellValue } from "../core/value.js";
import { TABLE_OPTIONS, type TableOptions, TableReader } from "../features/table-reader.js";
import { flatten, scanFor, streamRuns } from "./read-rows.js";
import type { RowRun } from "./row-scanner.js";

/** Which table `readRecords` reads. */
export interface ReadRecordsOptions extends TableOptions, OpenOptions {
  /** A name or index. The first sheet by default. */
  readonly sheet?: string | number;
}

type RecordOf = Record<string, CellValue>;

/** The records in each batch of runs. They are made as they are taken. */
export async function* recordsInRuns(
  batches: AsyncIterable<RowRun[]>,
  options: TableOptions,
): AsyncGenerator<Generator<RecordOf>, void> {
  const table = new TableReader(options);
  function* recordsIn(runs: readonly RowRun[] | undefined): Generator<RecordOf> {
    if (!runs) for (const record of table.end()) yield table.toObject(record);
    else {
      for (const { first, repeat, values, formulas } of runs) {
        for (let row = first; row < first + repeat; row++)
          for (const record of table.push({ row, values, formulas })) yield table.toObject(record);
      }
    }
  }
  for await (const runs of batches) yield recordsIn(runs);
  yield recordsIn(undefined);
}

async function* batchesOf(source: Source, options: ReadRecordsOptions): AsyncGenerator<Iterator<RecordOf>, void> {
  const { sheet, headerRow, range, numberDuplicates, ...open } = checkOptions("readRecords", options, [
    "sheet",
    ...TABLE_OPTIONS,
    ...OPEN_OPTIONS,
  ]);
  const runs = streamRuns(source, { ...scanFor({ sheet }), wantsFormulas: true }, open);
  yield* recordsInRuns(runs, { headerRow, range, numberDuplicates });
}

/** Gives what `Sheet.records` gives, in constant memory. */
export function readRecords(
  source: Source,
  options: ReadRecordsOptions = {},
): AsyncIterableIterator<Record<string, CellValue>> {
  return flatten(batchesOf(source, options));
}
