import path from "node:path";
import { createText, type OdfDocument, Spreadsheet, TextDocument } from "@odfsmith/doc";
import { extensionOf, formatOf, type SaveOptions } from "@odfsmith/pkg";
import { OdfError } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { type ExportFormat, exported, exportFormatOf } from "../exports.js";
import {
  loadDocument,
  loadText,
  type OutputOptions,
  outputFor,
  saveDocument,
  saveText,
  usageError,
  withOutput,
} from "../files.js";
import { newPassword } from "../passwords.js";
import { asData, onCalculating } from "../terminal.js";

interface Options extends OutputOptions, Pick<SaveOptions, "flat" | "template" | "encryption"> {
  readonly encrypt?: boolean;
  readonly decrypt?: boolean;
  readonly newPasswordFile?: string;
  readonly from?: "markdown";
  readonly to?: ExportFormat;
  readonly into?: string;
  readonly pictures?: string;
}

/** The formats that people may hope to get from a command of this name. */
const OTHER_FORMATS = /\.(pdf|docx?|xlsx?|pptx?|csv|json)$/i;

/** The last letter of an extension tells the kind of document, and a master document counts as a text. */
function fitsKind(extension: string, kind: Parameters<typeof extensionOf>[0]): boolean {
  return extension.at(-1)?.replace("m", "t") === extensionOf(kind).at(-1);
}

/** Null removes the password, and undefined keeps it as it is. */
async function passwordFor({ encrypt, decrypt, newPasswordFile }: Options): Promise<string | null | undefined> {
  if (decrypt) return null;
  return encrypt || newPasswordFile !== undefined ? newPassword(newPasswordFile) : undefined;
}

/** Its pictures may lie in its own folder, unless another is given. */
async function loadMarkdown(file: string, { into, pictures }: Options): Promise<OdfDocument> {
  const document = into === undefined ? createText() : await loadDocument(into);
  if (!(document instanceof TextDocument)) throw usageError("--into needs a text document");
  await document.body.addMarkdown(await loadText(file), {
    pictures: pictures ?? (file === "-" ? undefined : path.dirname(file)),
  });
  return document;
}

function load(file: string, options: Options): Promise<OdfDocument> {
  const isMarkdown = options.from === "markdown" || exportFormatOf(file) === "markdown";
  if (isMarkdown && options.inPlace) throw usageError("Markdown cannot be converted in place; give -o FILE");
  if (!isMarkdown && (options.into ?? options.pictures) !== undefined)
    throw usageError("--into and --pictures go with Markdown");
  return isMarkdown ? loadMarkdown(file, options) : loadDocument(file);
}

async function saveExported(
  document: OdfDocument,
  format: ExportFormat,
  output: string,
  options: Options,
): Promise<void> {
  const { inPlace, encrypt, newPasswordFile, encryption, flat, template } = options;
  if (inPlace || encrypt || flat || template || (newPasswordFile ?? encryption) !== undefined) {
    throw usageError(`--in-place, --flat, --template and passwords go with OpenDocument files, and not with ${format}`);
  }
  if (document instanceof Spreadsheet && options.calculate !== false)
    await document.calculate({ onProgress: onCalculating });
  const text = exported(document, format);
  await saveText(output === "-" ? asData(text) : text, output);
}

async function run(file: string, options: Options): Promise<void> {
  const output = outputFor(file, options);
  const named = formatOf(output);
  if (!named && !options.inPlace && OTHER_FORMATS.test(output))
    throw usageError(
      `only OpenDocument, HTML, Markdown and text are written, and ${output} is none; "odf cat" gives CSV and JSON`,
    );

  const document = await load(file, options);
  const format = options.to ?? (options.inPlace ? undefined : exportFormatOf(output));
  if (format) return saveExported(document, format, output, options);
  if (named && !options.inPlace && !fitsKind(named.extension, document.kind))
    throw new OdfError("wrong-kind", `a ${document.kind} document cannot become an .${named.extension} file`);

  await saveDocument(document, output, {
    flat: options.flat ?? named?.isFlat,
    template: options.template ?? named?.isTemplate,
    encryption: options.encryption,
    calculate: options.calculate,
    password: await passwordFor(options),
  });
}

/** Adds `odf convert`. It changes the form of a document and never its kind, reads Markdown, and writes HTML, Markdown and text. */
export function convert(program: Command): void {
  withOutput(program.command("convert"))
    .description("save a document zipped or flat, as a template, with a password or as HTML, or make one from Markdown")
    .argument("<file>")
    .addOption(new Option("--from <format>", "the default for .md").choices(["markdown"]))
    .addOption(new Option("--to <format>", "the default for .html, .md and .txt").choices(["html", "markdown", "text"]))
    .option("--into <file>", "for Markdown: a text to add it to, whose styles it takes (default: a new one)")
    .option("--pictures <folder>", "for Markdown: where pictures may be read (default: its own folder)")
    .option("--flat", "write flat XML (the default for .fods, .fodt and so on)")
    .option("--no-flat", "write a zip")
    .option("--template", "write a template (the default for .ots, .ott and so on)")
    .option("--no-template", "write an ordinary document")
    .option("--encrypt", "set a password, from --new-password-file, ODF_NEW_PASSWORD or a prompt")
    .option("--new-password-file <file>", "set the password that is the first line of this file")
    .addOption(
      new Option("--encryption <kind>", "aes-256-gcm opens from LibreOffice 24.8 on").choices([
        "aes-256-cbc",
        "aes-256-gcm",
      ]),
    )
    .addOption(new Option("--decrypt", "remove the password").conflicts(["encrypt", "newPasswordFile", "encryption"]))
    .action(run);
}
