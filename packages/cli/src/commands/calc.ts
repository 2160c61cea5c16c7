import { type CalculationReport, type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { OdfError } from "@odfsmith/xml";
import { type Command, InvalidArgumentError } from "commander";
import { loadDocument, type OutputOptions, outputFor, saveDocument, usageError, withDestination } from "../files.js";
import { onCalculating, print, printable, tell, toJson } from "../terminal.js";

interface Options extends OutputOptions {
  readonly all?: boolean;
  readonly now?: string;
  readonly seed?: number;
  readonly json?: boolean;
}

function wholeNumber(text: string): number {
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

function booksIn(document: OdfDocument): Spreadsheet[] {
  const inner = document.subDocuments.flatMap(booksIn);
  return document instanceof Spreadsheet ? [document, ...inner] : inner;
}

/** The places in a sub-document start with its path. */
async function calculateAll(books: readonly Spreadsheet[], { all, now, seed }: Options): Promise<CalculationReport> {
  let calculated = 0;
  const skipped: CalculationReport["skipped"][number][] = [];
  for (const book of books) {
    const report = await book.calculate({ all, now, seed, onProgress: onCalculating });
    calculated += report.calculated;
    for (const { place, reason } of report.skipped)
      skipped.push({ place: book.path ? `${book.path}: ${place}` : place, reason });
  }
  return { calculated, skipped };
}

async function run(file: string, options: Options): Promise<void> {
  const output = outputFor(file, options);
  if (options.json && output === "-") throw usageError("--json and the document cannot both go to stdout");
  const document = await loadDocument(file);
  const books = booksIn(document);
  if (books.length === 0)
    throw new OdfError("wrong-kind", `${file} is a ${document.kind} document, and has no spreadsheet in it`);

  const report = await calculateAll(books, options);
  await saveDocument(document, output, { calculate: false });
  if (options.json) return print(`${toJson(report, 2)}\n`);

  const { calculated, skipped } = report;
  const lines = skipped.map(({ place, reason }) => `skipped ${place}: it ${reason}`);
  lines.push(`${calculated} ${calculated === 1 ? "formula" : "formulas"} calculated, ${skipped.length} skipped`);
  if (output === "-") for (const line of lines) tell(line);
  else await print(`${lines.map(printable).join("\n")}\n`);
}

/** Adds `odf calc`. */
export function calc(program: Command): void {
  withDestination(program.command("calc"))
    .description("calculate the formulas that have no result, and list those that cannot be calculated")
    .argument("<file>")
    .option("--all", "calculate every formula anew")
    .option("--now <time>", "the time for NOW and TODAY, such as 2026-03-01T12:00:00")
    .option("--seed <number>", "makes RAND and its kin give the same numbers each time", wholeNumber)
    .option("--json", "print the report as JSON")
    .action(run);
}
