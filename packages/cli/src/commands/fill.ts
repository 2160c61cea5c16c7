import fs from "node:fs";
import path from "node:path";
import { type FillOptions, fillText, type OdfDocument, type Template } from "@odfsmith/doc";
import { located, shown } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { type CsvOptions, withCsvOptions } from "../csv/load.js";
import { loadDocument, type OutputOptions, outputFor, saveDocument, usageError, withDestination } from "../files.js";
import { onFilling, print, toJson } from "../terminal.js";
import { append } from "./combine.js";
import { loadData } from "./fill-data.js";

interface Options extends OutputOptions, CsvOptions {
  readonly list?: boolean;
  readonly each?: boolean;
  readonly sheet?: string;
  readonly unknown?: FillOptions["unknown"];
  readonly pictures?: string;
}

/** Fills the template for the record at an index. */
type Filler = (index: number) => Promise<OdfDocument>;

const MAX_NAME_LENGTH = 60;

/** A value as a part of a file's name, which names no other folder and no device. */
function harmless(value: string): string {
  const name = [...value.replace(/[\p{Cc}/\\:*?"<>|]/gu, "_").trim()].slice(0, MAX_NAME_LENGTH).join("");
  return name.replace(/^$|^\.+|\.$/g, "_").replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_");
}

/** A name that is taken gets a number. Case does not count, since it does not on many disks. */
async function namesFor(records: readonly object[], pattern: string, inputs: readonly string[]): Promise<string[]> {
  const keyOf = (name: string): string => path.resolve(name).normalize().toLowerCase();
  const taken = new Set(inputs.map(keyOf));
  const counts = new Map<string, number>();
  const names: string[] = [];
  for (const [index, record] of records.entries()) {
    const wanted = await fillText(pattern, record, `-o, for record ${index + 1}`, harmless);
    const extension = path.extname(wanted);
    let name = wanted;
    let count = counts.get(keyOf(wanted)) ?? 1;
    while (taken.has(keyOf(name))) name = `${wanted.slice(0, wanted.length - extension.length)}-${++count}${extension}`;
    counts.set(keyOf(wanted), count);
    taken.add(keyOf(name));
    names.push(name);
  }
  return names;
}

async function fillFiles(names: readonly string[], fill: Filler): Promise<void> {
  for (const [index, name] of names.entries()) {
    const document = await fill(index);
    fs.mkdirSync(path.dirname(name), { recursive: true });
    await saveDocument(document, name);
  }
}

async function fillOne(count: number, fill: Filler): Promise<OdfDocument> {
  const whole = await fill(0);
  for (let index = 1; index < count; index++)
    append(whole, await fill(index), `record ${index + 1}`, { pageBreak: true });
  return whole;
}

/** A list of records goes to the template's one section for it. A single record also fills the other tags. */
function asWhole(records: readonly unknown[], template: Template, file: string): object {
  const wanted = Object.entries(template.example);
  if (wanted.length === 0) return records;
  const lists = wanted.filter(([, value]) => Array.isArray(value));
  if (lists.length !== 1 && records.length !== 1)
    throw usageError(
      `${file} has ${records.length} records, and the template no single list for them; --each fills it once for each`,
    );
  const list = lists.length === 1 ? Object.fromEntries(lists.map(([key]) => [key, records])) : {};
  return { ...list, ...(records.length === 1 ? (records[0] as object) : {}) };
}

async function run(file: string, dataFile: string | undefined, options: Options): Promise<void> {
  if (options.list) return print(`${toJson((await loadDocument(file)).toTemplate().example, 2)}\n`);
  if (dataFile === undefined) throw usageError("give the data after the template, or --list to see what it asks for");
  const output = outputFor(file, options);
  const template = (await loadDocument(file)).toTemplate();
  const data = await loadData(dataFile, options);
  const how = {
    unknown: options.unknown,
    pictures: options.pictures ?? (dataFile === "-" ? undefined : path.dirname(dataFile)),
  };
  if (!options.each) {
    if (output.includes("{{") && !options.inPlace) throw usageError(`the tags in ${shown(output)} need --each`);
    const whole = Array.isArray(data) ? asWhole(data, template, dataFile) : (data as object);
    return saveDocument(await template.fill(whole, how), output);
  }

  const records: object[] = Array.isArray(data) ? data : [data];
  if (records.length === 0) throw usageError(`${dataFile} has no records`);
  const fill: Filler = async (index) => {
    onFilling({ done: index, total: records.length });
    return template.fill(records[index] as object, how).catch((error) => {
      throw located(error, `record ${index + 1}`);
    });
  };
  if (output.includes("{{")) return fillFiles(await namesFor(records, output, [file, dataFile]), fill);
  return saveDocument(await fillOne(records.length, fill), output);
}

/** Adds `odf fill`. */
export function fill(program: Command): void {
  const command = withDestination(program.command("fill"))
    .description("fill the tags of a template, such as {{name}}, from JSON, JSON lines, CSV or a spreadsheet")
    .argument("<template>")
    .argument("[data]")
    .addOption(
      new Option("--list", "show the JSON that the template asks for").conflicts(["output", "inPlace", "each"]),
    )
    .option("--each", "fill it once for each record: into one document, or into files if -o has tags")
    .addOption(
      new Option("--unknown <what>", "for a key that the data lacks (default: error)").choices([
        "error",
        "keep",
        "blank",
      ]),
    )
    .option("--pictures <folder>", "where the pictures that the data names are (default: beside the data)")
    .option("-s, --sheet <name>", "the sheet with the data (default: the first)");
  withCsvOptions(command).action(run);
}
