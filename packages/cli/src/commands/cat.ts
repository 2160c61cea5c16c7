import { type CalculationReport, openDocument, parseArea, readRowRuns, recordsInRuns } from "@odfsmith/doc";
import { type OpenOptions, readSource, type Source } from "@odfsmith/pkg";
import { OdfError } from "@odfsmith/xml";
import { type Command, InvalidArgumentError, Option } from "commander";
import { withText } from "../exports.js";
import { reading, sourceOf, usageError } from "../files.js";
import { csvFormat, jsonFormat, type Origin, type RowFormat, tableFormat } from "../row-formats.js";
import { SHEET_HELP, sheetIndexIn, splitSheet } from "../sheets.js";
import { asData, print, tell, toJson } from "../terminal.js";

interface Options {
  readonly sheet?: string;
  readonly range?: string;
  readonly csv?: boolean;
  readonly json?: boolean;
  readonly header?: boolean;
  readonly records?: boolean;
  readonly headerRow?: number;
  readonly numberDuplicates?: boolean;
  readonly markdown?: boolean;
  readonly guard: boolean;
  readonly calculate: boolean;
}

/** Text whose every character takes one column. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u20a0-\u20c0]*$/;

/** Output is gathered to this many characters, since one write for each row would be slow. */
const CHUNK_LENGTH = 1 << 16;

const MOST_WARNINGS = 5;

/** Measures text in columns. The tables of character widths take longer to load than a small file takes to print. */
class Ruler {
  #measure: ((text: string) => number) | undefined;

  /** Loads the tables if any of these rows needs them. */
  async prepareFor(rows: readonly { readonly values: readonly unknown[] }[]): Promise<void> {
    if (this.#measure) return;
    const isNeeded = rows.some(({ values }) => values.some((text) => typeof text === "string" && !NARROW.test(text)));
    if (isNeeded) this.#measure = (await import("string-width")).default;
  }

  readonly widthOf = (text: string): number =>
    this.#measure && !NARROW.test(text) ? this.#measure(text) : text.length;
}

/** Runs `second` if `first` is refused with `code`. If that is refused alike, the first error is the one to tell. */
async function orElse(code: OdfError["code"], first: () => Promise<void>, second: () => Promise<void>): Promise<void> {
  const hasCode = (error: unknown): boolean => error instanceof OdfError && error.code === code;
  try {
    await first();
  } catch (error) {
    if (!hasCode(error)) throw error;
    await second().catch((other: unknown) => {
      throw hasCode(other) ? error : other;
    });
  }
}

async function run(file: string, options: Options): Promise<void> {
  // The source may be opened more than once, which stdin cannot be.
  const source = file === "-" ? await readSource(sourceOf(file)) : file;
  await reading(file, (open) => printAny(source, open, options));
}

function printAny(source: Source, open: OpenOptions, options: Options): Promise<void> {
  const asText = (): Promise<void> => printText(source, open, options);
  const asCells = (): Promise<void> => (options.records ? printRecords : printCells)(source, open, options);
  if (options.markdown) return asText();

  // Commander sets these two even where no flag is given.
  const hasSheetFlags = Object.keys(options).some((key) => key !== "guard" && key !== "calculate");
  return hasSheetFlags ? asCells() : orElse("wrong-kind", asCells, asText);
}

async function printText(source: Source, open: OpenOptions, { markdown }: Options): Promise<void> {
  const document = withText(await openDocument(source, open));
  await print(asData(markdown ? document.toMarkdown() : document.toText()));
}

function formatFor(options: Options, origin: Origin, ruler: Ruler): RowFormat {
  if (options.csv) return csvFormat(origin, options.guard);
  if (options.json) return jsonFormat(origin, options.header ?? false);
  return tableFormat(origin, ruler.widthOf);
}

function tellSkipped(skipped: CalculationReport["skipped"]): void {
  for (const { place, reason } of skipped.slice(0, MOST_WARNINGS))
    tell(`odf: warning: ${place} has no result: it ${reason}`);
  if (skipped.length > MOST_WARNINGS)
    tell(`odf: warning: and ${skipped.length - MOST_WARNINGS} more, which "odf calc" lists`);
}

async function printCells(source: Source, open: OpenOptions, options: Options): Promise<void> {
  if (options.header && !options.json) throw usageError("--header goes with --json");
  if (options.headerRow || options.numberDuplicates)
    throw usageError("--header-row and --number-duplicates go with --records");
  const place = options.range === undefined ? undefined : splitSheet(options.range);
  const sheet = place?.sheet ?? options.sheet;
  const range = place?.address;
  const origin = range === undefined ? { row: 0, column: 0 } : parseArea(range);

  const isTable = !options.csv && !options.json;
  const ruler = new Ruler();
  const format = formatFor(options, origin, ruler);
  const manner = { wantsText: isTable, onSkipped: options.calculate ? tellSkipped : undefined };
  const printSheet = async (wanted: string | number | undefined): Promise<void> => {
    for await (const runs of readRowRuns(source, { sheet: wanted, range, ...open }, manner)) {
      if (isTable) await ruler.prepareFor(runs);
      let text = "";
      for (const { first, repeat, values } of runs) {
        for (let row = first; row < first + repeat; row++) {
          text += format.row(row, values);
          if (text.length < CHUNK_LENGTH) continue;
          await print(text);
          text = "";
        }
      }
      await print(text);
    }
  };

  await onSheet(sheet, printSheet);
  await print(format.end());
}

/** A name wins over a number. */
function onSheet(
  sheet: string | undefined,
  work: (wanted: string | number | undefined) => Promise<void>,
): Promise<void> {
  const index = sheetIndexIn(sheet ?? "");
  const byName = (): Promise<void> => work(sheet);
  return index === undefined ? byName() : orElse("not-found", byName, () => work(index));
}

function printRecords(source: Source, open: OpenOptions, options: Options): Promise<void> {
  const place = options.range === undefined ? undefined : splitSheet(options.range);
  const { headerRow, numberDuplicates } = options;
  const table = { range: place?.address, headerRow: headerRow && headerRow - 1, numberDuplicates };
  const manner = { wantsText: false, wantsFormulas: true, onSkipped: options.calculate ? tellSkipped : undefined };
  return onSheet(place?.sheet ?? options.sheet, async (sheet) => {
    for await (const records of recordsInRuns(readRowRuns(source, { sheet, ...open }, manner), table)) {
      let text = "";
      for (const record of records) {
        text += `${toJson(record)}\n`;
        if (text.length < CHUNK_LENGTH) continue;
        await print(text);
        text = "";
      }
      await print(text);
    }
  });
}

function rowNumber(text: string): number {
  if (/^[1-9]\d{0,7}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be the number of a row, counted from 1.");
}

/** Adds `odf cat`. It streams a sheet, so that a large one need not fit in memory unless it lacks results. */
export function cat(program: Command): void {
  program
    .command("cat")
    .description("print a sheet as a table, CSV or JSON, or a text or slides as plain text or Markdown")
    .argument("<file>")
    .option("-s, --sheet <sheet>", SHEET_HELP)
    .option("-r, --range <range>", 'such as "A1:C10" or "Prices!B:D"')
    .addOption(new Option("--csv", "print the values as CSV").conflicts("json"))
    .option("--json", "print the values as an array of rows")
    .option("--header", "with --json: print objects, keyed by the first row")
    .addOption(
      new Option("--records", "print the records of the sheet's table as JSON lines").conflicts([
        "csv",
        "json",
        "header",
      ]),
    )
    .option("--header-row <number>", "with --records: the row that has the headings", rowNumber)
    .option("--number-duplicates", "with --records: tell equal headings apart by a number")
    .option("--no-guard", "with --csv: do not put ' before text that a spreadsheet would run as a formula")
    .option("--no-calculate", "do not calculate the formulas that have no result")
    .addOption(
      new Option("--markdown", "print a text or slides as Markdown").conflicts([
        "sheet",
        "range",
        "csv",
        "json",
        "records",
      ]),
    )
    .action(run);
}
