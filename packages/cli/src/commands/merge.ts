import type { MergeOptions } from "@odfsmith/ops";
import { type Command, Option } from "commander";
import { loadDocument, type OutputOptions, outputFor, saveDocument, usageError, withOutput } from "../files.js";
import { loadOps } from "../ops.js";
import { print, tell, toJson } from "../terminal.js";

interface Options extends Pick<MergeOptions, "prefer">, Pick<OutputOptions, "calculate"> {
  readonly key?: readonly string[];
  readonly json?: boolean;
  /** What to call the file in messages. */
  readonly label?: string;
}

/** Saves the merge, and tells each conflict. The exit code is 1 if there are any and no side is preferred. */
export async function mergeFiles(
  files: Record<"base" | "ours" | "theirs", string>,
  output: string,
  { prefer, key, json, label, calculate }: Options,
): Promise<void> {
  const [ops, ...documents] = await Promise.all([
    loadOps(),
    loadDocument(files.base),
    loadDocument(files.ours),
    loadDocument(files.theirs),
  ]);
  const { document, conflicts } = ops.merge(...documents, { prefer, keys: key });
  await saveDocument(document, output, { calculate });
  process.exitCode = conflicts.length > 0 && !prefer ? 1 : 0;

  if (json) return print(`${toJson(conflicts, 2)}\n`);
  const outcome = prefer ? `took ${prefer}` : "conflict";
  for (const { document: path, place, reason, ...sides } of conflicts) {
    const values = (["base", "ours", "theirs"] as const).map((side) => `${side}: ${ops.inWords(sides[side])}`);
    const where = [label, path, place].filter(Boolean).join(": ");
    tell(`${outcome} in ${where}${reason ? ` (${reason})` : ""}  ${values.join(" | ")}`);
  }
}

/** Adds `odf merge`. */
export function merge(program: Command): void {
  withOutput(program.command("merge"))
    .description("combine two edits of a document; exit 1 if conflicts remain")
    .argument("<base>", "what both began with")
    .argument("<ours>", "stays where they conflict; --in-place writes over it")
    .argument("<theirs>", "goes into a comment where they conflict")
    .addOption(new Option("--prefer <side>", "settle every conflict for one side").choices(["ours", "theirs"]))
    .option(
      "--key <column>",
      "a heading or letters that tell records apart; may be repeated",
      (key, keys: string[] = []) => [...keys, key],
    )
    .option("--json", "print the conflicts as JSON")
    .action((base: string, ours: string, theirs: string, options: OutputOptions & Options) => {
      const output = outputFor(ours, options);
      if (options.json && output === "-") throw usageError("--json and the document cannot both go to stdout");
      return mergeFiles({ base, ours, theirs }, output, options);
    });
}
