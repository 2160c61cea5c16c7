/** What saving does first: it calculates what edits have left without a result, and renews the charts. */
import { emitWarning, type SaveOptions as PackageSaveOptions, SAVE_OPTIONS } from "@odfsmith/pkg";
import { checkOptions, refuseOption } from "../core/options.js";
import type { Workbook } from "../sheet/workbook.js";
import { evaluate } from "./calculate.js";
import { renewCharts } from "./chart-copies.js";
import { type CalculateOptions, type CalculationReport, checkCalculateOptions } from "./options.js";
import { hasTargets, leftByEdits } from "./targets.js";

/** Unless told otherwise, a document is saved as it was opened, or as a path with another ODF extension asks. */
export interface SaveOptions extends PackageSaveOptions {
  /** Whether, or how, to calculate first the formulas that edits have left without a result. True by default. */
  readonly calculate?: boolean | Omit<CalculateOptions, "all">;
}

/** A document, as far as saving needs it. */
interface Saved<Self> {
  readonly package: { readonly state: string };
  /** Its own workbook and those of its sub-documents, if they have been edited. */
  editedWorkbooks(): Workbook[];
  fork(): Self;
}

/** A warning names this many of the formulas that were skipped. */
const NAMED_IN_WARNING = 3;

function calculationIn({ calculate = true, signal }: SaveOptions): CalculateOptions | undefined {
  if (typeof calculate === "boolean") return calculate ? { signal } : undefined;
  if (typeof calculate !== "object" || calculate === null)
    refuseOption("calculate", "true, false or the options of a calculation", calculate);
  checkOptions("calculating on saving", calculate, ["now", "seed", "functions", "signal", "onProgress"]);
  return { signal, ...checkCalculateOptions(calculate) };
}

function warningAbout(book: Workbook, skipped: CalculationReport["skipped"]): string {
  const named = skipped.slice(0, NAMED_IN_WARNING).map(({ place, reason }) => `${place} ${reason}`);
  if (skipped.length > named.length) named.push(`and ${skipped.length - named.length} more`);
  const subject = skipped.length === 1 ? "a formula is" : `${skipped.length} formulas are`;
  const where = book.files.path ? `in ${book.files.path}, ` : "";
  return `${where}${subject} saved without a result: ${named.join("; ")}`;
}

/**
 * Brings a document up to date and has it written. The file gets the state of this moment: if the document is edited
 * while it is being calculated, a copy from before is calculated and written in its place.
 */
export async function saveCalculated<Document extends Saved<Document>, Written>(
  document: Document,
  given: SaveOptions,
  write: (document: Document, options: PackageSaveOptions) => Promise<Written>,
): Promise<Written> {
  const { calculate: _, ...options } = checkOptions("saving", given, [...SAVE_OPTIONS, "calculate"]);
  const calculation = calculationIn(given);
  const books = document.editedWorkbooks();
  for (const book of books) book.results.settle();
  if (!calculation) return write(document, options);

  const pending = books.filter((book) => hasTargets(book, leftByEdits(book)));
  const copy = pending.length > 0 ? document.fork() : document;
  const warnings: string[] = [];
  for (const book of pending) {
    const { state } = document.package;
    const run = await evaluate(book, calculation, leftByEdits(book));
    if (document.package.state !== state) return saveCalculated(copy, given, write);
    const { skipped } = run.store();
    if (skipped.length > 0) warnings.push(warningAbout(book, skipped));
  }
  for (const book of books) renewCharts(book);

  const { onWarning = emitWarning } = options;
  for (const warning of warnings) onWarning(warning);
  return write(document, options);
}
