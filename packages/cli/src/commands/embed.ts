import { type OdfDocument, type Placement, Spreadsheet } from "@odfsmith/doc";
import { shown } from "@odfsmith/xml";
import type { Command } from "commander";
import { loadDocument, type OutputOptions, outputFor, saveDocument, withOutput } from "../files.js";
import { findSheet, SHEET_HELP, splitSheet } from "../sheets.js";
import { tell } from "../terminal.js";

type EmbedOptions = OutputOptions &
  Omit<Placement, "sheet" | "page" | "paragraph"> & {
    readonly sheet?: string;
    readonly page?: string;
    readonly paragraph?: string;
  };

/** Flags count from 1, and the library from 0. */
const indexOf = (flag: string | undefined): number | undefined => (flag === undefined ? undefined : Number(flag) - 1);

/** Has no key for a flag that was not given. */
function placementIn(document: OdfDocument, options: EmbedOptions): Placement {
  const cell = options.at === undefined ? undefined : splitSheet(options.at);
  const sheet = cell?.sheet ?? options.sheet;
  const placement = {
    sheet: document instanceof Spreadsheet ? findSheet(document, sheet).name : sheet,
    page: indexOf(options.page),
    paragraph: indexOf(options.paragraph),
    at: cell?.address,
    width: options.width,
    height: options.height,
    name: options.name,
  };
  return Object.fromEntries(Object.entries(placement).filter(([, value]) => value !== undefined));
}

async function run(file: string, child: string, options: EmbedOptions): Promise<void> {
  const output = outputFor(file, options);
  const document = await loadDocument(file);
  const placement = placementIn(document, options);
  const { path } = document.embed(await loadDocument(child), placement);
  await saveDocument(document, output, { calculate: options.calculate });
  tell(`Embedded as ${shown(path)}.`);
}

/** Adds `odf embed`. */
export function embed(program: Command): void {
  withOutput(program.command("embed"))
    .description("embed one document in another")
    .argument("<file>")
    .argument("<child>", "the document to embed")
    .option("-s, --sheet <sheet>", SHEET_HELP)
    .option("--at <cell>", "in a spreadsheet: the cell at the top left corner (default: A1)")
    .option("--page <number>", "in a presentation or drawing: the page, counted from 1")
    .option("--paragraph <number>", "in a text document: the paragraph, counted from 1 (default: a new last one)")
    .option("--width <length>", 'such as "8cm"')
    .option("--height <length>")
    .option("--name <name>", "the name of the frame")
    .action(run);
}
