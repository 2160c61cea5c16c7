/** The files that commands read and write. "-" is stdin or stdout. */
import { type OdfDocument, openDocument, openSpreadsheet, type SaveOptions, type Spreadsheet } from "@odfsmith/doc";
import { fileSink, fill, type OpenOptions, readSource, type Source } from "@odfsmith/pkg";
import { decodeText, type Limits, OdfError, type OdfErrorCode, resolveLimits, utf8 } from "@odfsmith/xml";
import type { Command } from "commander";
import { withPassword } from "./passwords.js";
import { onCalculating, onProgress, print, tell } from "./terminal.js";

/** The flags that `withOutput` adds. */
export interface OutputOptions {
  readonly output?: string;
  readonly inPlace?: boolean;
  readonly calculate?: boolean;
}

/** An error in how the command was called. */
export function usageError(message: string): OdfError {
  return new OdfError("invalid-argument", message);
}

let isStdinTaken = false;

/** Throws when "-" is asked for a second time, since stdin can be read only once. */
export function sourceOf(file: string): Source {
  if (file !== "-") return file;
  if (isStdinTaken) throw usageError('only one input can be "-"');
  isStdinTaken = true;
  return process.stdin;
}

let limits: Partial<Limits> = {};

/** Takes one `--limit NAME=NUMBER`. */
export function setLimit(given: string): void {
  const [name = "", value] = given.split("=");
  limits = resolveLimits({ ...limits, [name]: value ? Number(value) : Number.NaN });
}

/** Runs `open` with the options that all reading has. It runs a second time if a password has to be asked for. */
export function reading<T>(file: string, open: (options: OpenOptions) => Promise<T>): Promise<T> {
  return withPassword(file, (password) => open({ password, limits, onProgress }));
}

/** Opens a document of any kind, with the user's password and limits. */
export function loadDocument(file: string): Promise<OdfDocument> {
  return reading(file, (options) => openDocument(sourceOf(file), options));
}

/** Like `loadDocument`, but refuses the other kinds. */
export function loadSpreadsheet(file: string): Promise<Spreadsheet> {
  return reading(file, (options) => openSpreadsheet(sourceOf(file), options));
}

/** Takes UTF-16 and byte-order marks too, which is how Windows shells save a command's output. */
export async function loadText(file: string): Promise<string> {
  return decodeText(await readSource(sourceOf(file)), file, undefined, "save it as UTF-8");
}

/** A fault is placed by its line where Node tells its position. `line` is that of the text's start. */
export function parseJson(text: string, file: string, code: OdfErrorCode, line = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const before = text.slice(0, Number(position ?? 0)).split("\n").length - 1;
    const place = position === undefined && line === 1 ? file : `${file}:${line + before}`;
    throw new OdfError(code, `${place} is not JSON: ${message}`);
  }
}

/** Like `loadText`, and parses it. */
export async function loadJson(file: string): Promise<unknown> {
  return parseJson(await loadText(file), file, "invalid-changes");
}

/** Adds --no-calculate, for `saveDocument`. */
export function withCalculation(command: Command): Command {
  return command.option("--no-calculate", "do not calculate the formulas that edits have left without a result");
}

/** Adds all the flags of a command that edits a document. */
export function withOutput(command: Command): Command {
  return withCalculation(withDestination(command));
}

/** Adds -o and --in-place, which `outputFor` reads. */
export function withDestination(command: Command): Command {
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

/** Warnings go to stderr. Throws rather than write a document to a terminal. */
export async function saveDocument(document: OdfDocument, file: string, given: SaveOptions = {}): Promise<void> {
  const calculate = given.calculate !== false && { onProgress: onCalculating };
  const onWarning = (message: string): void => tell(`odf: warning: ${message}`);
  const options = { ...given, calculate, onProgress, onWarning };
  if (file !== "-") return document.save(file, options);
  if (process.stdout.isTTY)
    throw usageError("a document cannot be written to a terminal; redirect it, or give -o FILE");
  await print(await document.toBytes(options));
}

/** Writes text once `first` has succeeded, having made sure beforehand that it can. */
export async function saveText(text: string, file: string, first?: () => Promise<void>): Promise<void> {
  if (file === "-") {
    await first?.();
    return print(text);
  }
  // The file takes its place only when this function has returned.
  await fill(await fileSink(file), async (sink) => {
    await sink.write(utf8(text));
    await first?.();
  });
}
