import { type Command, Option } from "commander";
import { loadDocument, saveDocument, saveText } from "../files.js";
import { formatChanges, loadOps } from "../ops.js";
import { asHtml } from "../review/html.js";
import { asLines, asStat } from "../review/lines.js";
import { asData, painter } from "../terminal.js";

interface Options {
  readonly output: string;
  readonly json?: boolean;
  readonly text?: boolean;
  readonly stat?: boolean;
  readonly html?: boolean;
  readonly tracked?: boolean;
  readonly author: string;
  readonly exact?: boolean;
}

const FORMS = {
  json: "the changes (the default for a pipe or file)",
  text: "lines for people (the default on a terminal)",
  stat: "only how much has changed",
  html: "one page, with grids and a redline",
  tracked: "for texts: the new one, with the differences as tracked changes",
};

async function run(
  old: string,
  wanted: string,
  { output, json, text, stat, html, tracked, author, exact }: Options,
): Promise<void> {
  const [ops, ...documents] = await Promise.all([loadOps(), loadDocument(old), loadDocument(wanted)]);
  if (tracked) {
    await saveDocument(ops.trackedDiff(...documents, author), output, {});
    process.exitCode = ops.review(...documents).length > 0 ? 1 : 0;
    return;
  }

  const isTerminal = output === "-" && process.stdout.isTTY === true;
  const isForPeople = !json && (text || stat || html || isTerminal);
  if (!isForPeople) {
    const changes = ops.diff(...documents, { exact: exact ?? false });
    await saveText(formatChanges(changes), output);
    process.exitCode = changes.changes.length > 0 ? 1 : 0;
    return;
  }

  const sections = ops.review(...documents);
  if (html) {
    const page = asHtml(sections, `${old} → ${wanted}`);
    await saveText(isTerminal ? asData(page) : page, output);
  } else {
    const spell = stat ? asStat : asLines;
    await saveText(spell(sections, painter(isTerminal)), output);
  }
  process.exitCode = sections.length > 0 ? 1 : 0;
}

/** Adds `odf diff`. */
export function diff(program: Command): void {
  const command = program
    .command("diff")
    .description("print what differs between two documents; exit 1 if anything does")
    .argument("<old>")
    .argument("<new>")
    .option("-o, --output <file>", "where to write it", "-")
    .addOption(
      new Option("--exact", "the changes, with derived data and all that an office suite changes by itself")
        .implies({ json: true })
        .conflicts(["text", "stat", "html", "tracked"]),
    )
    .option("--author <name>", "with --tracked: who has made the changes", "odf diff")
    .action(run);
  for (const [form, description] of Object.entries(FORMS)) {
    const others = Object.keys(FORMS).filter((other) => other !== form);
    command.addOption(new Option(`--${form}`, description).conflicts(others));
  }
}
