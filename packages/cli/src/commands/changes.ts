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
import { toJson } from "../terminal.js";

/** Loaded on use, so that other commands start sooner. */
const loadOps = () => import("@odfsmith/ops");

/** One operation to a line, which reads well and suits line-based tools. */
function formatChanges({ changes, ...envelope }: Changes): string {
  const lines = changes.map((change) => `\n  ${toJson(change)}`);
  return `${toJson(envelope).slice(0, -1)},"changes":[${lines.join(",")}${lines.length > 0 ? "\n" : ""}]}\n`;
}

export function changes(program: Command): void {
  program
    .command("changes")
    .description("print a document as the changes that build it")
    .argument("<file>")
    .option("-o, --output <file>", "where to write the changes", "-")
    .option("--json", "print JSON (the default)")
    .action(async (file: string, options: { output: string }) => {
      await saveText(formatChanges((await loadOps()).toChanges(await loadDocument(file))), options.output);
    });
}

export function diff(program: Command): void {
  program
    .command("diff")
    .description("print the changes that turn one document into another; exit 1 if there are any")
    .argument("<old>")
    .argument("<new>")
    .option("-o, --output <file>", "where to write the changes", "-")
    .option("--json", "print JSON (the default)")
    .action(async (old: string, wanted: string, options: { output: string }) => {
      const changes = (await loadOps()).diff(...(await Promise.all([loadDocument(old), loadDocument(wanted)])));
      await saveText(formatChanges(changes), options.output);
      if (changes.changes.length > 0) process.exitCode = 1;
    });
}

export function patch(program: Command): void {
  withOutput(program.command("patch"))
    .description("apply changes to a document, all or none")
    .argument("<file>")
    .argument("<changes>", 'JSON, as "odf diff" prints it')
    .option("--undo <file>", "also write the changes that undo them")
    .action(async (file: string, changes: string, options: OutputOptions & { undo?: string }) => {
      const output = outputFor(file, options);
      if (options.undo === output) throw usageError("the document and --undo need different files");
      const document = await loadDocument(file);
      const undo = (await loadOps()).apply(document, (await loadJson(changes)) as Changes);
      const save = (): Promise<void> => saveDocument(document, output);
      await (options.undo === undefined ? save() : saveText(formatChanges(undo), options.undo, save));
    });
}
