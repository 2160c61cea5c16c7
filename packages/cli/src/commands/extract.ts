import type { OdfDocument } from "@odfsmith/doc";
import { shown } from "@odfsmith/xml";
import type { Command } from "commander";
import { loadDocument, saveDocument, usageError, withCalculation } from "../files.js";

function onlyChildOf(document: OdfDocument, file: string): OdfDocument {
  const children = document.subDocuments;
  const [first] = children;
  if (!first) throw usageError(`${file} has no embedded documents`);
  if (children.length > 1)
    throw usageError(`say which to extract: ${children.map(({ path }) => shown(path)).join(", ")}`);
  return first;
}

/** Adds `odf extract`. */
export function extract(program: Command): void {
  withCalculation(program.command("extract"))
    .description("save an embedded document as a file of its own")
    .argument("<file>")
    .argument("[path]", 'such as "Object 1", as "odf info" lists it; needless if there is only one')
    .requiredOption("-o, --output <file>", 'where to write it, or "-" for stdout')
    .action(async (file: string, path: string | undefined, options: { output: string; calculate: boolean }) => {
      const document = await loadDocument(file);
      const child = path === undefined ? onlyChildOf(document, file) : document.subDocument(path);
      await saveDocument(child, options.output, { calculate: options.calculate });
    });
}
