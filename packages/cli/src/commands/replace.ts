import type { Command } from "commander";
import {
  loadDocument,
  loadSpreadsheet,
  type OutputOptions,
  outputFor,
  saveDocument,
  usageError,
  withOutput,
} from "../files.js";
import { tell } from "../terminal.js";

interface Options extends OutputOptions {
  readonly regex?: boolean;
  readonly formulas?: boolean;
  readonly ignoreCase?: boolean;
}

function patternFor(text: string, { regex, ignoreCase }: Options): RegExp {
  if (text === "") throw usageError("the text to find is empty");
  const source = regex ? text : text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  try {
    return new RegExp(source, ignoreCase ? "iu" : "u");
  } catch (error) {
    throw usageError((error as Error).message);
  }
}

/** Adds `odf replace`. */
export function replace(program: Command): void {
  withOutput(program.command("replace"))
    .description("replace text in a text document, spreadsheet or presentation, keeping its formatting")
    .argument("<file>")
    .argument("<find>")
    .argument("<replacement>")
    .option("-E, --regex", "find a JavaScript regular expression; the replacement may have $1")
    .option("-i, --ignore-case", "match upper and lower case alike")
    .option("--formulas", "replace in the formulas of a spreadsheet, and in nothing else")
    .action(async (file: string, find: string, replacement: string, options: Options) => {
      const output = outputFor(file, options);
      const pattern = patternFor(find, options);
      const book = options.formulas ? await loadSpreadsheet(file) : undefined;
      const document = book ?? (await loadDocument(file));
      // What a function returns is taken literally, so "$1" is plain text without --regex.
      const text = options.regex ? replacement : () => replacement;
      const count = book ? book.replace(pattern, text, { in: "formulas" }) : document.replace(pattern, text);
      await saveDocument(document, output, { calculate: options.calculate });
      tell(`Replaced ${count} ${count === 1 ? "match" : "matches"}.`);
    });
}
