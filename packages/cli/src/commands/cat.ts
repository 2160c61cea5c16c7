import { openText, parseArea, readRowRuns } from "@odfsmith/doc";
import { type OpenOptions, readSource, type Source } from "@odfsmith/pkg";
import { OdfError } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { reading, sourceOf, usageError } from "../files.js";
import { csvFormat, jsonFormat, tableFormat } from "../row-formats.js";
import { SHEET_HELP, splitSheet } from "../sheets.js";
import { asData, print } from "../terminal.js";

interface Options {
  readonly sheet?: string;
  readonly range?: string;
  readonly csv?: boolean;
  readonly json?: boolean;
  readonly header?: boolean;
  readonly markdown?: boolean;
  readonly guard: boolean;
}

/** Text whose every character takes one column. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u20a0-\u20c0]*$/;

async function run(file: string, options: Options): Promise<void> {
  const source = file === "-" ? await readSource(sourceOf(file)) : file;
  await reading(file, (open) => printAny(source, open, options));
}

async function printAny(source: Source, open: OpenOptions, options: Options): Promise<void> {
  const printText = async (): Promise<void> => {
    const document = await openText(source, open);
    await print(asData(options.markdown ? document.toMarkdown() : document.toText()));
  };
  if (options.markdown) return printText();
  const isForSheets = Object.keys(options).some((key) => key !== "guard");
  const isWrongKind = (error: unknown): boolean => error instanceof OdfError && error.code === "wrong-kind";
  await printCells(source, open, options).catch((error: unknown) =>
    isWrongKind(error) && !isForSheets
      ? printText().catch((other: unknown) => Promise.reject(isWrongKind(other) ? error : other))
      : Promise.reject(error),
  );
}

async function printCells(source: Source, open: OpenOptions, options: Options): Promise<void> {
  if (options.header && !options.json) throw usageError("--header goes with --json");
  const { sheet = options.sheet, address: range } =
    options.range === undefined ? { address: undefined } : splitSheet(options.range);
  const origin = range === undefined ? { row: 0, column: 0 } : parseArea(range);
  const isTable = !options.csv && !options.json;
  let measure: ((text: string) => number) | undefined;
  const format = isTable
    ? tableFormat(origin, (text) => (measure && !NARROW.test(text) ? measure(text) : text.length))
    : options.csv
      ? csvFormat(origin, options.guard)
      : jsonFormat(origin, options.header ?? false);

  const printSheet = async (wanted: string | number | undefined): Promise<void> => {
    for await (const runs of readRowRuns(source, { sheet: wanted, range, ...open }, isTable)) {
      // The tables of character widths take longer to load than a small file takes to print.
      const needsWidths =
        isTable &&
        !measure &&
        runs.some(({ values }) => values.some((text) => typeof text === "string" && !NARROW.test(text)));
      if (needsWidths) measure = (await import("string-width")).default;
      let text = "";
      for (const { first, repeat, values } of runs) {
        for (let row = first; row < first + repeat; row++) {
          text += format.row(row, values);
          if (text.length < 1 << 16) continue;
          await print(text);
          text = "";
        }
      }
      await print(text);
    }
  };
  await printSheet(sheet).catch((error: unknown) => {
    const mayBeNumber = error instanceof OdfError && error.code === "not-found" && /^[1-9]\d*$/.test(sheet ?? "");
    return mayBeNumber
      ? printSheet(Number(sheet) - 1).catch((other: OdfError) =>
          Promise.reject(other.code === "not-found" ? error : other),
        )
      : Promise.reject(error);
  });
  await print(format.end());
}

export function cat(program: Command): void {
  program
    .command("cat")
    .description("print a sheet as a table, CSV or JSON, or a text document as plain text or Markdown")
    .argument("<file>")
    .option("-s, --sheet <sheet>", SHEET_HELP)
    .option("-r, --range <range>", 'such as "A1:C10" or "Prices!B:D"')
    .addOption(new Option("--csv", "print the values as CSV").conflicts("json"))
    .option("--json", "print the values as an array of rows")
    .option("--header", "with --json: print objects, keyed by the first row")
    .option("--no-guard", "with --csv: do not put ' before text that a spreadsheet would run as a formula")
    .addOption(
      new Option("--markdown", "print a text document as Markdown").conflicts(["sheet", "range", "csv", "json"]),
    )
    .action(run);
}
