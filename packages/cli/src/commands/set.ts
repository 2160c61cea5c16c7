import { type Cell, type CellValue, parseDate } from "@odfsmith/doc";
import { OdfError, shown } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { loadSpreadsheet, type OutputOptions, outputFor, saveDocument, usageError, withOutput } from "../files.js";
import { findSheet, SHEET_HELP, splitSheet } from "../sheets.js";

const TYPES = ["auto", "text", "formula", "json"] as const;

interface Options extends OutputOptions {
  readonly sheet?: string;
  readonly type: (typeof TYPES)[number];
}

/** Whether a double holds all the significant digits of a decimal number. */
const isExact = (number: string): boolean => number.replace(/^[-0.]+|\./g, "").length <= 15;

/** Only what cannot be meant otherwise is converted: "007" and long ids stay text. */
function inferred(text: string): CellValue {
  if (text === "") return null;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  const [, number, percent] = /^(-?(?:0|[1-9]\d*)(?:\.\d+)?)(%)?$/.exec(text) ?? [];
  if (number && isExact(number)) {
    return percent ? { type: "percentage", value: Number(`${number}e-2`) } : Number(number);
  }
  return Number.isNaN(parseDate(text)) ? text : { type: "date", value: text };
}

function assign(cell: Cell, text: string, type: Options["type"]): void {
  if (type === "formula" || (type === "auto" && /^(of:)?=./.test(text))) cell.formula = text;
  else if (type === "json") cell.value = parsed(text);
  else if (type === "text") cell.value = text;
  else cell.value = inferred(text);
}

function parsed(text: string): CellValue {
  try {
    return JSON.parse(text);
  } catch {
    throw new OdfError("invalid-value", `${shown(text)} is not JSON`);
  }
}

async function run(file: string, pairs: string[], options: Options): Promise<void> {
  const output = outputFor(file, options);
  if (pairs.length % 2 === 1) throw usageError(`${shown(pairs.at(-1))} has no value; give pairs such as: B2 10.5`);

  const book = await loadSpreadsheet(file);
  for (let index = 0; index < pairs.length; index += 2) {
    const { sheet = options.sheet, address } = splitSheet(pairs[index] ?? "");
    const cell = findSheet(book, sheet).cell(address);
    assign(cell, pairs[index + 1] ?? "", options.type);
  }
  await saveDocument(book, output, { calculate: options.calculate });
}

/** Adds `odf set`. */
export function set(program: Command): void {
  withOutput(program.command("set"))
    .description("set cells to values or formulas")
    .argument("<file>")
    .argument("<cell-and-value...>", 'pairs such as: B2 10.5 "Prices!C2" "=B2*2"')
    .option("-s, --sheet <sheet>", SHEET_HELP)
    .addOption(
      new Option(
        "-t, --type <type>",
        'how to read the values; "auto" knows numbers, percentages, booleans, ISO dates and formulas',
      )
        .choices(TYPES)
        .default("auto"),
    )
    .action(run);
}
