/** Reads a CSV file that a command is given, by the flags that such commands share. */
import { readSource } from "@odfsmith/pkg";
import { decodeText, shown, storableText } from "@odfsmith/xml";
import { type Command, InvalidArgumentError, Option } from "commander";
import { sourceOf, usageError } from "../files.js";
import { tell } from "../terminal.js";
import type { Table, TableOptions } from "./table.js";
import type { ValueOptions } from "./values.js";

/** The flags that `withCsvOptions` adds. */
export interface CsvOptions extends TableOptions, ValueOptions {
  readonly encoding?: string;
  readonly replaceInvalid?: boolean;
}

function count(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** Throws at a control character, unless it is to be replaced. */
function withoutControls(whole: string, name: string, { replaceInvalid }: CsvOptions): string {
  // DOS marks the end of a file.
  const text = whole.endsWith("\x1a") ? whole.slice(0, -1) : whole;
  const clean = storableText(text, "\ufffd");
  if (replaceInvalid || clean === text) return clean;

  const line = text.split("\n").findIndex((each) => storableText(each, "") !== each) + 1;
  throw usageError(
    `${name}:${line}: there is a control character, which a spreadsheet cannot hold; --replace-invalid replaces it`,
  );
}

/** `given` are the bytes of the file, if they have been read already. */
export async function loadTable(csv: string, options: CsvOptions, given?: Uint8Array): Promise<Table> {
  const bytes = given ?? (await readSource(sourceOf(csv)));
  if (Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04")
    throw usageError(`${csv} is a zip, not CSV; the CSV file comes first`);
  const text = decodeText(bytes, csv, options.encoding, "name its encoding, as in --encoding windows-1252");

  // The parser is loaded on use, so that other commands start sooner.
  const { readTable } = await import("./table.js");
  return readTable(withoutControls(text, csv, options), csv, options);
}

/** Says which lines were taken for a title. */
export function tellTitles(table: Table, csv: string): void {
  for (const { number, fields } of table.titles)
    tell(`${csv}:${number}: left out the title ${shown(fields[0])}; --skip 0 keeps it.`);
}

/** Adds the flags that say how CSV is read. */
export function withCsvOptions(command: Command): Command {
  return command
    .option("--encoding <name>", 'such as "windows-1252"; needless for UTF-8 and UTF-16')
    .option("--delimiter <text>", 'what parts the fields; "tab" for a tab', (text) =>
      text === "tab" || text === "\\t" ? "\t" : text,
    )
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--date-order <order>", "for dates such as 01/02/2026").choices(["dmy", "mdy"]))
    .option("--skip <lines>", "how many lines to leave out at the start (default: a title, if there is one)", count)
    .option("--keep-empty-rows", "do not leave out empty rows")
    .option("--replace-invalid", "write U+FFFD in place of control characters")
    .option("--text", "take every field for text");
}
