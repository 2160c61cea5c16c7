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
    .action(async (file: string, options: Options) => {
      const output = outputFor(file, options);
      const named = formatOf(output);
      if (!named && /\.(pdf|docx?|xlsx?|pptx?|csv|html?|txt|md|json)$/i.test(output) && !options.inPlace)
        throw usageError(
          `only OpenDocument files are written, and ${output} is none; "odf cat" gives CSV, JSON, text and Markdown`,
        );
      const document = await loadDocument(file);
      const letter = named?.extension.at(-1)?.replace("m", "t");
      if (letter && !options.inPlace && letter !== extensionOf(document.kind).at(-1))
        throw new OdfError("wrong-kind", `a ${document.kind} document cannot become an .${named?.extension} file`);
      const {
        flat = named?.isFlat,
        template = named?.isTemplate,
        encryption,
        encrypt,
        decrypt,
        newPasswordFile,
      } = options;
      const password = decrypt
        ? null
        : encrypt || newPasswordFile !== undefined
          ? await newPassword(newPasswordFile)
          : undefined;
      await saveDocument(document, output, { flat, template, encryption, password });
    });
}
