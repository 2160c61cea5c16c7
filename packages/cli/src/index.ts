import { Command, CommanderError } from "commander";
import { calc } from "./commands/calc.js";
import { cat } from "./commands/cat.js";
import { changes } from "./commands/changes.js";
import { combine } from "./commands/combine.js";
import { convert } from "./commands/convert.js";
import { diff } from "./commands/diff.js";
import { embed } from "./commands/embed.js";
import { extract } from "./commands/extract.js";
import { fill } from "./commands/fill.js";
import { git } from "./commands/git.js";
import { importCsv } from "./commands/import.js";
import { info } from "./commands/info.js";
import { merge } from "./commands/merge.js";
import { patch } from "./commands/patch.js";
import { query } from "./commands/query.js";
import { replace } from "./commands/replace.js";
import { schema } from "./commands/schema.js";
import { set } from "./commands/set.js";
import { sort } from "./commands/sort.js";
import { validate } from "./commands/validate.js";
import { setLimit } from "./files.js";
import { usePasswordFile } from "./passwords.js";
import { clearProgress, tell } from "./terminal.js";

/** In the order of the help. */
const COMMANDS = [
  info,
  cat,
  set,
  calc,
  sort,
  importCsv,
  replace,
  query,
  fill,
  combine,
  embed,
  extract,
  convert,
  changes,
  diff,
  patch,
  merge,
  git,
  validate,
  schema,
];

function onStdoutError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may leave early.
  if (error.code === "EPIPE") process.exit();
  tell(`odf: cannot write to stdout: ${error.message}`);
  process.exit(2);
}

/** Gives commander's errors the one-line form of all others. */
function tellUsageError(text: string): void {
  const message = text.replace(/^error: /, "").trim();
  tell(`odf: ${message.replaceAll("\n", " ")}`);
}

function createProgram(version: string): Command {
  const program = new Command("odf")
    .description('Read, edit, compare and embed OpenDocument files. For any file, "-" is stdin or stdout.')
    .version(version)
    .option(
      "--password-file <file>",
      "its first line opens encrypted files (default: ODF_PASSWORD, or a prompt)",
      usePasswordFile,
    )
    .option("--limit <name=number>", "raise or lower a limit on what is read; may be repeated", setLimit)
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
    .configureOutput({ outputError: tellUsageError });
  for (const define of COMMANDS) define(program);
  return program;
}

/** Runs the `odf` command. The exit code is 0 for success, 1 for different, invalid or conflicting, and 2 for an error. */
export async function main(version: string): Promise<void> {
  process.stdout.on("error", onStdoutError);
  try {
    await createProgram(version).parseAsync();
    clearProgress();
  } catch (error) {
    if (error instanceof CommanderError) {
      // Commander has told the user already. It throws after --help and --version too, with the code 0.
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      // An error that lists several causes has each on an indented line.
      for (const line of `odf: ${error instanceof Error ? error.message : error}`.split(/\n(?= {2}\S)/)) tell(line);
      process.exitCode = 2;
    }
  }
}
