/** The files that commands read and write. "-" is stdin or stdout. */
import { type OdfDocument, openDocument, openSpreadsheet, type Spreadsheet } from "@odfsmith/doc";
import { fileSink, fill, readSource, type Source } from "@odfsmith/pkg";
import { decodeText, OdfError, utf8 } from "@odfsmith/xml";
import type { Command } from "commander";
import { onProgress, print } from "./terminal.js";

export interface OutputOptions {
  readonly output?: string;
  readonly inPlace?: boolean;
}

export function usageError(message: string): OdfError {
  return new OdfError("invalid-argument", message);
}

let isStdinTaken = false;

export function sourceOf(file: string): Source {
  if (file !== "-") return file;
  if (isStdinTaken) throw usageError('only one input can be "-"');
  isStdinTaken = true;
  return process.stdin;
}

export function loadDocument(file: string): Promise<OdfDocument> {
  return openDocument(sourceOf(file), { onProgress });
}

export function loadSpreadsheet(file: string): Promise<Spreadsheet> {
  return openSpreadsheet(sourceOf(file), { onProgress });
}

/** Takes UTF-16 and byte-order marks too, which is how Windows shells save a command's output. */
export async function loadJson(file: string): Promise<unknown> {
  const text = decodeText(await readSource(sourceOf(file)), file, undefined, "save it as UTF-8");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new OdfError("invalid-changes", `${file} is not JSON: ${(error as Error).message}`);
  }
}

export function withOutput(command: Command): Command {
  return command
    .option("-o, --output <file>", 'where to write the result, or "-" for stdout')
    .option("--in-place", "write the result over the input");
}

/** Where a command that edits `file` writes. It is settled before any work is done. */
export function outputFor(file: string, { output, inPlace }: OutputOptions): string {
  if (output !== undefined && inPlace) throw usageError("give either -o FILE or --in-place, not both");
  if (inPlace && file === "-") throw usageError("stdin cannot be edited in place; give -o FILE");
  if (inPlace) return file;
  if (output === undefined) throw usageError("say where to write: -o FILE or --in-place");
  return output;
}

export async function saveDocument(document: OdfDocument, file: string): Promise<void> {
  if (file !== "-") return document.save(file, { onProgress });
  if (process.stdout.isTTY)
    throw usageError("a document cannot be written to a terminal; redirect it, or give -o FILE");
  await print(await document.toBytes({ onProgress }));
}

/** Writes text once `first` has succeeded, having made sure beforehand that it can. */
export async function saveText(text: string, file: string, first?: () => Promise<void>): Promise<void> {
  if (file === "-") return (first?.() ?? Promise.resolve()).then(() => print(text));
  await fill(await fileSink(file), async (sink) => {
    await sink.write(utf8(text));
    await first?.();
  });
}
