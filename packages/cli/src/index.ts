import { Command, CommanderError } from "commander";
import { cat } from "./commands/cat.js";
import { changes, diff, patch } from "./commands/changes.js";
import { convert } from "./commands/convert.js";
import { embed, extract } from "./commands/embed.js";
import { git } from "./commands/git.js";
import { importCsv } from "./commands/import.js";
import { info } from "./commands/info.js";
import { merge } from "./commands/merge.js";
import { query } from "./commands/query.js";
import { replace } from "./commands/replace.js";
import { schema } from "./commands/schema.js";
import { set } from "./commands/set.js";
import { validate } from "./commands/validate.js";
import { setLimit } from "./files.js";
import { usePasswordFile } from "./passwords.js";
import { clearProgress, tell } from "./terminal.js";

/** Runs the `odf` command. The exit code is 0 for success, 1 for different, invalid or conflicting, and 2 for an error. */
export async function main(version: string): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code !== "EPIPE") tell(`odf: cannot write to stdout: ${error.message}`);
    process.exit(error.code === "EPIPE" ? undefined : 2);
  });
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
    .configureOutput({
      outputError: (text) =>
        tell(
          `odf: ${text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " ")}`,
        ),
    });
  for (const define of [
    info,
    cat,
    set,
    importCsv,
    replace,
    query,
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
  ])
    define(program);
  try {
    await program.parseAsync();
    clearProgress();
  } catch (error) {
    if (!(error instanceof CommanderError)) tell(`odf: ${error instanceof Error ? error.message : error}`);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
}
