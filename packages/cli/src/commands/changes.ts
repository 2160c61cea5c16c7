import type { Changes } from "@odfsmith/ops";
import { type Command, Option } from "commander";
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
import { asHtml } from "../review/html.js";
import { asLines, asStat } from "../review/lines.js";
import { asData, painter, toJson } from "../terminal.js";

/** Loaded on use, so that other commands start sooner. */
export const loadOps = () => import("@odfsmith/ops");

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

interface DiffOptions {
  readonly output: string;
  readonly json?: boolean;
  readonly text?: boolean;
  readonly stat?: boolean;
  readonly html?: boolean;
}

const DIFF_FORMS = {
  json: "the changes (the default for a pipe or file)",
  text: "lines for people (the default on a terminal)",
  stat: "only how much has changed",
  html: "one page, with grids and a redline",
};

async function runDiff(old: string, wanted: string, { output, json, text, stat, html }: DiffOptions): Promise<void> {
  const [ops, ...documents] = await Promise.all([loadOps(), loadDocument(old), loadDocument(wanted)]);
  const isTerminal = output === "-" && process.stdout.isTTY === true;
  if (json || !(text || stat || html || isTerminal)) {
    const changes = ops.diff(...documents);
    await saveText(formatChanges(changes), output);
    process.exitCode = Number(changes.changes.length > 0);
    return;
  }
  const sections = ops.review(...documents);
  const page = html && asHtml(sections, `${old} → ${wanted}`);
  await saveText(
    page ? (isTerminal ? asData(page) : page) : (stat ? asStat : asLines)(sections, painter(isTerminal)),
    output,
  );
  process.exitCode = Number(sections.length > 0);
}

export function diff(program: Command): void {
  const command = program
    .command("diff")
    .description("print what differs between two documents; exit 1 if anything does")
    .argument("<old>")
    .argument("<new>")
    .option("-o, --output <file>", "where to write it", "-")
    .action(runDiff);
  for (const [form, description] of Object.entries(DIFF_FORMS))
    command.addOption(
      new Option(`--${form}`, description).conflicts(Object.keys(DIFF_FORMS).filter((own) => own !== form)),
    );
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
