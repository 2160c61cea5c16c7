import fs from "node:fs";
import { type CellValue, createSpreadsheet, defaultText, type Sheet, sameName } from "@odfsmith/doc";
import { readSource } from "@odfsmith/pkg";
import { decodeText, shown, storableText } from "@odfsmith/xml";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Table, TableOptions } from "../csv/table.js";
import { toValues, type ValueOptions } from "../csv/values.js";
import {
  loadSpreadsheet,
  type OutputOptions,
  outputFor,
  saveDocument,
  sourceOf,
  usageError,
  withOutput,
} from "../files.js";
import { splitSheet } from "../sheets.js";
import { tell } from "../terminal.js";

interface Options extends OutputOptions, TableOptions, ValueOptions {
  readonly sheet?: string;
  readonly at: string;
  readonly clear?: boolean;
  readonly append?: boolean;
  readonly encoding?: string;
  readonly replaceInvalid?: boolean;
}

function count(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** Throws at a control character, unless it is to be replaced. */
function withoutControls(whole: string, name: string, { replaceInvalid }: Options): string {
  // DOS marks the end of a file.
  const text = whole.endsWith("\x1a") ? whole.slice(0, -1) : whole;
  const clean = storableText(text, "\ufffd");
  if (replaceInvalid || clean === text) return clean;

  const line = text.split("\n").findIndex((each) => storableText(each, "") !== each) + 1;
  throw usageError(
    `${name}:${line}: there is a control character, which a spreadsheet cannot hold; --replace-invalid replaces it`,
  );
}

async function loadTable(csv: string, options: Options): Promise<Table> {
  const bytes = await readSource(sourceOf(csv));
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04")
    throw usageError(`${csv} is a zip, not CSV; the CSV file comes first`);
  const text = decodeText(bytes, csv, options.encoding, "name its encoding, as in --encoding windows-1252");

  // The parser is loaded on use, so that other commands start sooner.
  const { readTable } = await import("../csv/table.js");
  return readTable(withoutControls(text, csv, options), csv, options);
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
  for (const { number, fields } of table.titles)
    tell(`${csv}:${number}: left out the title ${shown(fields[0])}; --skip 0 keeps it.`);
}

/** Adds `odf import`. */
export function importCsv(program: Command): void {
  withOutput(program.command("import"))
    .description("write CSV into a sheet, keeping the cells' formats; a missing file or sheet is created")
    .argument("<csv>")
    .argument("<file>")
    .option("-s, --sheet <name>", "the sheet (default: the first)")
    .option("--at <cell>", "the top left cell", "A1")
    .option("--clear", "also clear the contents of all other cells of the sheet")
    .addOption(new Option("--append", "add the lines as records to the sheet's table").conflicts(["at", "clear"]))
    .option("--encoding <name>", 'such as "windows-1252"; needless for UTF-8 and UTF-16')
    .option("--delimiter <text>", 'what parts the fields; "tab" for a tab', (text) =>
      text === "tab" || text === "\\t" ? "\t" : text,
    )
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--date-order <order>", "for dates such as 01/02/2026").choices(["dmy", "mdy"]))
    .option("--skip <lines>", "how many lines to leave out at the start (default: a title, if there is one)", count)
    .option("--keep-empty-rows", "do not leave out empty rows")
    .option("--replace-invalid", "write U+FFFD in place of control characters")
    .option("--text", "take every field for text")
    .action(run);
}
