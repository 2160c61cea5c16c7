import type { Sheet, SortKey } from "@odfsmith/doc";
import type { Command } from "commander";
import { loadSpreadsheet, type OutputOptions, outputFor, saveDocument, withOutput } from "../files.js";
import { findSheet, SHEET_HELP, splitSheet } from "../sheets.js";
import { onCalculating } from "../terminal.js";

interface Options extends OutputOptions {
  readonly sheet?: string;
  readonly range?: string;
  readonly header?: boolean;
}

function keyOf(text: string): SortKey {
  const [, column = text, way] = /^(.*):(asc|desc)$/is.exec(text) ?? [];
  return { column, descending: way?.toLowerCase() === "desc" };
}

function sortIn(
  sheet: Sheet,
  address: string | undefined,
  keys: readonly SortKey[],
  header: boolean | undefined,
): void {
  if (address !== undefined) sheet.range(address).sort(keys, { header });
  else if (header === false) sheet.usedRange?.sort(keys, { header });
  else sheet.tableRange()?.sort(keys, { header: true });
}

async function run(file: string, keys: string[], options: Options): Promise<void> {
  const output = outputFor(file, options);
  const book = await loadSpreadsheet(file);
  const place = options.range === undefined ? undefined : splitSheet(options.range);
  // Keys may be formulas that came without a result.
  if (options.calculate !== false) await book.calculate({ onProgress: onCalculating });
  sortIn(findSheet(book, place?.sheet ?? options.sheet), place?.address, keys.map(keyOf), options.header);
  await saveDocument(book, output, { calculate: options.calculate });
}

/** Adds `odf sort`. */
export function sort(program: Command): void {
  withOutput(program.command("sort"))
    .description("sort the records of a sheet's table, or the rows of a range")
    .argument("<file>")
    .argument("<key...>", 'a heading or a column\'s letters, with ":desc" after it for descending order')
    .option("-s, --sheet <sheet>", SHEET_HELP)
    .option("-r, --range <range>", "such as A1:F90 (default: the table, without its title and totals)")
    .option("--header", "the first row has headings (default: if a key names one)")
    .option("--no-header", "the first row is sorted too")
    .action(run);
}
