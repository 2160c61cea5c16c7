import { DrawingDocument, type OdfDocument, Presentation, Spreadsheet, TextDocument } from "@odfsmith/doc";
import { OdfError } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { loadDocument, type OutputOptions, outputFor, saveDocument, usageError, withOutput } from "../files.js";
import { tell } from "../terminal.js";

interface Joining {
  readonly pageBreak: boolean;
  readonly styles?: "keep" | "target";
  readonly continueNumbering?: boolean;
}

/** Adds a document to the end of another of its kind. `file` names it in messages. */
export function append(
  target: OdfDocument,
  other: OdfDocument,
  file: string,
  { pageBreak, styles, continueNumbering }: Joining,
): void {
  const onWarning = (message: string): void => tell(`odf: warning: ${file}: ${message}`);
  if (target instanceof TextDocument && other instanceof TextDocument) {
    target.append(other, { pageBreak, styles, continueNumbering, onWarning });
  } else if (target instanceof Spreadsheet && other instanceof Spreadsheet) {
    target.append(other, { onWarning });
  } else if (target instanceof Presentation && other instanceof Presentation) {
    const master = styles === "target" ? (target.slides.at(-1)?.master ?? target.masters[0]) : undefined;
    for (const slide of other.slides) slide.copyTo(target, { master, onWarning });
  } else if (target instanceof DrawingDocument && other instanceof DrawingDocument) {
    for (const page of other.pages) page.copyTo(target, { onWarning });
  } else {
    throw new OdfError("wrong-kind", `${file}: a ${other.kind} document cannot be added to a ${target.kind} document`);
  }
}

async function run([first = "", ...others]: string[], options: OutputOptions & Joining): Promise<void> {
  const output = outputFor(first, options);
  const target = await loadDocument(first);
  if (target.kind !== "text" && (!options.pageBreak || options.continueNumbering)) {
    throw usageError("--no-page-break and --continue-numbering go with texts");
  }
  if (options.styles === "target" && target.kind !== "text" && target.kind !== "presentation") {
    throw usageError("--styles target goes with texts and presentations");
  }
  for (const file of others) append(target, await loadDocument(file), file, options);
  await saveDocument(target, output, { calculate: options.calculate });
}

/** Adds `odf combine`. The first file is the one that is edited, so the result has its settings and metadata. */
export function combine(program: Command): void {
  withOutput(program.command("combine"))
    .description("add texts, presentations, drawings or spreadsheets to the end of the first")
    .argument("<file...>")
    .addOption(
      new Option("--styles <whose>", "keep the looks of each file (default), or take the first file's").choices([
        "keep",
        "target",
      ]),
    )
    .option("--no-page-break", "for texts: do not start each on a new page")
    .option("--continue-numbering", "for texts: count pages, headings and captions on")
    .action(run);
}
