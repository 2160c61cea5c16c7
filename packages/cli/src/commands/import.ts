import fs from "node:fs";
import { type CellValue, createSpreadsheet, defaultText, type Sheet, sameName } from "@odfsmith/doc";
import { shown } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { type CsvOptions, loadTable, tellTitles, withCsvOptions } from "../csv/load.js";
import { toValues } from "../csv/values.js";
import { loadSpreadsheet, type OutputOptions, outputFor, saveDocument, usageError, withOutput } from "../files.js";
import { splitSheet } from "../sheets.js";

interface Options extends OutputOptions, CsvOptions {
  readonly sheet?: string;
  readonly at: string;
  readonly clear?: boolean;
  readonly append?: boolean;
}

/** A first line that has any of the table's headings names the columns. Without one, fields go by their position. */
function append(sheet: Sheet, lines: readonly CellValue[][], name: string): void {
  const spell = (value: CellValue): string => defaultText(value).trim();
  const table = sheet.tableRange();
  const cells = table
    ? Array.from({ length: table.columnCount }, (_, index) => sheet.cell(table.row, table.column + index))
    : [];
  const headings = cells.map(({ value }) => spell(value)).filter(Boolean);
  const first = lines[0]?.map(spell) ?? [];
  if (!first.some((field) => headings.some((heading) => sameName(heading, field)))) {
    sheet.appendRows(lines);
    return;
  }
  const twice = first.find((field, index) => field !== "" && first.indexOf(field) !== index);
  if (twice !== undefined) throw usageError(`${name} has the heading ${shown(twice)} twice`);
  const fieldsOf = (line: readonly CellValue[]) =>
    line.flatMap((value, index) => (value === null ? [] : [[first[index], value]]));
  sheet.appendRows(lines.slice(1).map((line) => Object.fromEntries(fieldsOf(line))));
}

async function run(csv: string, file: string, options: Options): Promise<void> {
  // A new file needs no --in-place, since nothing is written over.
  const isNew = file !== "-" && !fs.existsSync(file);
  const output = outputFor(file, isNew && options.output === undefined ? { inPlace: true } : options);
  const table = await loadTable(csv, options);
  const values = toValues(table, csv, options);

  const book = isNew ? createSpreadsheet() : await loadSpreadsheet(file);
  const { sheet: name = options.sheet, address } = splitSheet(options.at);
  const existing = name === undefined ? book.sheets[0] : book.sheets.find((each) => sameName(each.name, name));
  const sheet = existing ?? book.addSheet(name ?? "Sheet1");
  const start = sheet.cell(address);
  if (options.clear) sheet.usedRange?.clear({ contents: true });
  if (options.append && sheet.usedRange) append(sheet, values, csv);
  else sheet.range(start.address).values = values;

  await saveDocument(book, output, { calculate: options.calculate });
  tellTitles(table, csv);
}

/** Adds `odf import`. */
export function importCsv(program: Command): void {
  const command = withOutput(program.command("import"))
    .description("write CSV into a sheet, keeping the cells' formats; a missing file or sheet is created")
    .argument("<csv>")
    .argument("<file>")
    .option("-s, --sheet <name>", "the sheet (default: the first)")
    .option("--at <cell>", "the top left cell", "A1")
    .option("--clear", "also clear the contents of all other cells of the sheet")
    .addOption(new Option("--append", "add the lines as records to the sheet's table").conflicts(["at", "clear"]));
  withCsvOptions(command).action(run);
}
