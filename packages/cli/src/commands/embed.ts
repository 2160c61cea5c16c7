import { type Placement, Spreadsheet } from "@odfsmith/doc";
import { shown } from "@odfsmith/xml";
import type { Command } from "commander";
import { loadDocument, type OutputOptions, outputFor, saveDocument, usageError, withOutput } from "../files.js";
import { findSheet, SHEET_HELP, splitSheet } from "../sheets.js";
import { tell } from "../terminal.js";

type EmbedOptions = OutputOptions &
  Omit<Placement, "sheet" | "page" | "paragraph"> & {
    readonly sheet?: string;
    readonly page?: string;
    readonly paragraph?: string;
  };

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
    .action(async (file: string, child: string, options: EmbedOptions) => {
      const output = outputFor(file, options);
      const { width, height, name, page, paragraph } = options;
      const { sheet = options.sheet, address: at } =
        options.at === undefined ? { address: undefined } : splitSheet(options.at);
      const document = await loadDocument(file);
      const placement = {
        sheet: document instanceof Spreadsheet ? findSheet(document, sheet).name : sheet,
        page: page === undefined ? page : Number(page) - 1,
        paragraph: paragraph === undefined ? paragraph : Number(paragraph) - 1,
        ...{ at, width, height, name },
      };
      const given = Object.fromEntries(Object.entries(placement).filter(([, value]) => value !== undefined));
      const { path } = document.embed(await loadDocument(child), given);
      await saveDocument(document, output);
      tell(`Embedded as ${shown(path)}.`);
    });
}

export function extract(program: Command): void {
  program
    .command("extract")
    .description("save an embedded document as a file of its own")
    .argument("<file>")
    .argument("[path]", 'such as "Object 1", as "odf info" lists it; needless if there is only one')
    .requiredOption("-o, --output <file>", 'where to write it, or "-" for stdout')
    .action(async (file: string, path: string | undefined, options: { output: string }) => {
      const document = await loadDocument(file);
      const children = document.subDocuments;
      const child = path === undefined ? children.length === 1 && children[0] : document.subDocument(path);
      const paths = children.map((each) => shown(each.path)).join(", ");
      if (!child) throw usageError(paths ? `say which to extract: ${paths}` : `${file} has no embedded documents`);
      await saveDocument(child, options.output);
    });
}
