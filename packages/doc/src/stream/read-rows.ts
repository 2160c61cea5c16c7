import { blamingDamage } from "@odfsmith/dom";
import { bandArea, columnName, MAX_ROWS, parseArea, SHEET_SIZE } from "@odfsmith/formula";
import {
  Meter,
  ODF,
  type OdfPackage,
  OPEN_OPTIONS,
  type OpenOptions,
  openPackageInPlace,
  type Source,
  type WorkOptions,
} from "@odfsmith/pkg";
import { setOwn, XmlInput } from "@odfsmith/xml";
import { checkKind } from "../core/kind.js";
import { checkOptions } from "../core/options.js";
import type { CellValue } from "../core/value.js";
import { defaultText } from "../styles/default-formats.js";
import { type RowRun, RowScanner, type Scan } from "./row-scanner.js";

/** What `readRows` reads, and in which shape it gives it. */
export interface ReadRowsOptions extends OpenOptions {
  /** A name or index. The first sheet by default. */
  readonly sheet?: string | number;
  /** Such as "B2:D100" or "A:C". Values then start at its first column. */
  readonly range?: string;
  /** Takes the first row that is not empty as the keys of the rows after it. */
  readonly header?: boolean;
}

/** A row that `readRows` gives: its values as a list, or by heading. */
export interface StreamedRow<Values = CellValue[]> {
  /** Counted from 0. */
  readonly row: number;
  readonly values: Values;
}

type RowRuns = AsyncGenerator<RowRun[], number | undefined>;

/** The sheet and the area that some options ask for. */
export function scanFor(options: ReadRowsOptions): Scan {
  const { sheet = 0, range } = checkOptions("readRows", options, ["sheet", "range", "header", ...OPEN_OPTIONS]);
  const given = range === undefined ? bandArea("row", 0, MAX_ROWS) : parseArea(range);
  // Whole columns go on to the last row that the file has.
  return { sheet, area: given.rowCount === SHEET_SIZE.row ? { ...given, rowCount: MAX_ROWS } : given };
}

/** The runs of rows in each chunk of a package's content. It returns the row at which it stopped for want of results. */
export async function* runsIn(files: OdfPackage, scan: Scan, options: WorkOptions): RowRuns {
  checkKind(files, "spreadsheet");
  const data = files.data("content.xml");
  const input = new XmlInput(ODF, files.place("content.xml"), files.limits);
  const scanner = new RowScanner(input.tokens, scan);
  let isDone = false;
  const take = (chunk: Uint8Array, final: boolean): RowRun[] => {
    scanner.runs = [];
    if (!isDone) isDone = input.push(chunk, scanner.step, final);
    return scanner.runs;
  };
  try {
    // After the sheet, the rest is still inflated, because the checksum that vouches for it comes last.
    for await (const chunk of data.stream(new Meter(options, "read", data.size))) {
      yield take(chunk, false);
      if (scanner.stoppedEarly) return scanner.uncalculatedRow;
    }
    yield take(new Uint8Array(), true);
    return scanner.uncalculatedRow;
  } catch (error) {
    throw await blamingDamage(error, data);
  }
}

/** `runsIn` for a file, which is not held in memory. */
export async function* streamRuns(source: Source, scan: Scan, options: OpenOptions): RowRuns {
  const { files, close } = await openPackageInPlace(source, options);
  try {
    return yield* runsIn(files, scan, options);
  } finally {
    close();
  }
}

/** Makes objects of rows. A column without a heading goes by its letters, and a repeated heading gets a number. */
export function recordMaker(
  headings: readonly CellValue[],
  firstColumn: number,
): (values: readonly CellValue[]) => Record<string, CellValue> {
  const keys = new Set<string>();
  const addKey = (): void => {
    const stem = defaultText(headings[keys.size] ?? null).trim() || columnName(firstColumn + keys.size);
    let key = stem;
    for (let count = 2; keys.has(key); count++) key = `${stem}_${count}`;
    keys.add(key);
  };
  while (keys.size < headings.length) addKey();
  return (values) => {
    while (keys.size < values.length) addKey();
    const record: Record<string, CellValue> = {};
    // An earlier row may have been wider than this one, and its keys are left out.
    const width = Math.max(headings.length, values.length);
    let index = 0;
    for (const key of keys) {
      if (index === width) break;
      setOwn(record, key, values[index] ?? null);
      index++;
    }
    return record;
  };
}

/**
 * Reads one sheet row by row, in constant memory. Empty rows are skipped, and `row` tells where
 * each is. Empty cells are null, and those at the end are left out unless a range asks for them.
 */
export function readRows(
  source: Source,
  options: ReadRowsOptions & { readonly header: true },
): AsyncIterableIterator<StreamedRow<Record<string, CellValue>>>;
export function readRows(
  source: Source,
  options?: ReadRowsOptions & { readonly header?: false },
): AsyncIterableIterator<StreamedRow>;
export function readRows(
  source: Source,
  options?: ReadRowsOptions,
): AsyncIterableIterator<StreamedRow<CellValue[] | Record<string, CellValue>>>;
export function readRows(source: Source, options: ReadRowsOptions = {}): AsyncIterableIterator<StreamedRow<unknown>> {
  return flatten(batchesOf(source, options));
}

const firstColumnOf = ({ range }: ReadRowsOptions): number => (range === undefined ? 0 : parseArea(range).column);

/** The rows of each chunk of the file. They are made as they are taken, since one run may stand for a million. */
async function* batchesOf(
  source: Source,
  options: ReadRowsOptions,
): AsyncGenerator<Iterator<StreamedRow<unknown>>, void> {
  let toRecord: ReturnType<typeof recordMaker> | undefined;
  function* rowsIn(runs: readonly RowRun[]): Generator<StreamedRow<unknown>> {
    for (const { first, repeat, values } of runs) {
      for (let row = first; row < first + repeat; row++) {
        options.signal?.throwIfAborted();
        if (toRecord) yield { row, values: toRecord(values) };
        else if (options.header) toRecord = recordMaker(values, firstColumnOf(options));
        else yield { row, values: repeat > 1 ? [...values] : values };
      }
    }
  }
  for await (const runs of streamRuns(source, scanFor(options), options)) yield rowsIn(runs);
}

/** An async generator takes several turns of the microtask queue for each item, and this takes one. */
export function flatten<Item>(batches: AsyncGenerator<Iterator<Item>, void>): AsyncIterableIterator<Item> {
  let batch: Iterator<Item> = [].values();
  let loading: Promise<IteratorResult<Iterator<Item>, void>> | undefined;
  return {
    async next() {
      for (;;) {
        try {
          const item = batch.next();
          if (!item.done) return item;
        } catch (error) {
          await batches.return();
          throw error;
        }
        // Calls that overlap wait for the same batch, so that none is passed over.
        loading ??= batches.next().finally(() => {
          loading = undefined;
        });
        const { done, value } = await loading;
        if (done) return { done, value };
        batch = value;
      }
    },
    async return() {
      batch = [].values();
      return { done: true, value: (await batches.return()).value };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
