import type { Command } from "commander";
import { loadDocument, saveText } from "../files.js";
import { formatChanges, loadOps } from "../ops.js";

/** Adds `odf changes`. */
export function changes(program: Command): void {
  program
    .command("changes")
    .description("print a document as the changes that build it")
    .argument("<file>")
    .option("-o, --output <file>", "where to write the changes", "-")
    .option("--json", "print JSON (the default)")
    .action(async (file: string, options: { output: string }) => {
      const { toChanges } = await loadOps();
      const document = await loadDocument(file);
      await saveText(formatChanges(toChanges(document)), options.output);
    });
}
