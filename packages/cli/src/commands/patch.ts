import type { Changes } from "@odfsmith/ops";
import type { Command } from "commander";
import {
  loadDocument,
  loadJson,
  type OutputOptions,
  outputFor,
  saveDocument,
  saveText,
  usageError,
  withOutput,
} from "../files.js";
import { formatChanges, loadOps } from "../ops.js";

async function run(file: string, changesFile: string, options: OutputOptions & { undo?: string }): Promise<void> {
  const output = outputFor(file, options);
  if (options.undo === output) throw usageError("the document and --undo need different files");

  const document = await loadDocument(file);
  const { apply } = await loadOps();
  // `apply` checks the shape of what it is given.
  const undo = apply(document, (await loadJson(changesFile)) as Changes);

  const save = (): Promise<void> => saveDocument(document, output, { calculate: options.calculate });
  if (options.undo === undefined) await save();
  else await saveText(formatChanges(undo), options.undo, save);
}

/** Adds `odf patch`. The document is not saved unless the file for --undo can be written. */
export function patch(program: Command): void {
  withOutput(program.command("patch"))
    .description("apply changes to a document, all or none")
    .argument("<file>")
    .argument("<changes>", 'JSON, as "odf diff" prints it')
    .option("--undo <file>", "also write the changes that undo them")
    .action(run);
}
