import { extensionOf, formatOf, type SaveOptions } from "@odfsmith/pkg";
import { OdfError } from "@odfsmith/xml";
import { type Command, Option } from "commander";
import { loadDocument, type OutputOptions, outputFor, saveDocument, usageError, withOutput } from "../files.js";
import { newPassword } from "../passwords.js";

interface Options extends OutputOptions, Pick<SaveOptions, "flat" | "template" | "encryption"> {
  readonly encrypt?: boolean;
  readonly decrypt?: boolean;
  readonly newPasswordFile?: string;
}

/** The formats that people may hope to get from a command of this name. */
const OTHER_FORMATS = /\.(pdf|docx?|xlsx?|pptx?|csv|html?|txt|md|json)$/i;

/** The last letter of an extension tells the kind of document, and a master document counts as a text. */
function fitsKind(extension: string, kind: Parameters<typeof extensionOf>[0]): boolean {
  return extension.at(-1)?.replace("m", "t") === extensionOf(kind).at(-1);
}

/** Null removes the password, and undefined keeps it as it is. */
async function passwordFor({ encrypt, decrypt, newPasswordFile }: Options): Promise<string | null | undefined> {
  if (decrypt) return null;
  return encrypt || newPasswordFile !== undefined ? newPassword(newPasswordFile) : undefined;
}

async function run(file: string, options: Options): Promise<void> {
  const output = outputFor(file, options);
  const named = formatOf(output);
  if (!named && !options.inPlace && OTHER_FORMATS.test(output))
    throw usageError(
      `only OpenDocument files are written, and ${output} is none; "odf cat" gives CSV, JSON, text and Markdown`,
    );

  const document = await loadDocument(file);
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

/** Adds `odf convert`. It changes the form of a document, and never its kind. */
export function convert(program: Command): void {
  withOutput(program.command("convert"))
    .description("save a document zipped or flat, as a template or not, with or without a password")
    .argument("<file>")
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
