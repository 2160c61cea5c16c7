/** Sets git up, and answers its calls. See gitattributes(5) for what it passes to each driver. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { OdfError } from "@odfsmith/xml";
import type { Command } from "commander";
import { loadDocument, usageError } from "../files.js";
import { loadOps } from "../ops.js";
import { asLines } from "../review/lines.js";
import { painter, print, printable, tell } from "../terminal.js";
import { mergeFiles } from "./merge.js";

const EXTENSIONS = ["ods", "odt", "odp", "odg", "ots", "ott", "otp", "otg", "fods", "fodt", "fodp", "fodg"];

function runGit(...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync("git", args, { encoding: "utf8" });
  if (status !== 0) throw usageError(error ? `cannot run git: ${error.message}` : `git: ${stderr.trim()}`);
  return stdout.replace(/\r?\n$/, "");
}

/** git runs its drivers through a POSIX shell, on Windows too. */
const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** Appends the lines that a .gitattributes lacks, so that setting up twice changes nothing. */
function addAttributes(file: string): void {
  const old = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
  const present = old.split(/\r?\n/);
  const wanted = EXTENSIONS.map((extension) => `*.${extension} diff=odf merge=odf`);
  const missing = wanted.filter((line) => !present.includes(line));
  if (missing.length === 0) return;

  const lineEnd = old === "" || old.endsWith("\n") ? "" : "\n";
  fs.appendFileSync(file, `${lineEnd}${missing.join("\n")}\n`);
}

function setUp(): void {
  const file = path.join(runGit("rev-parse", "--show-toplevel"), ".gitattributes");
  // By full paths, since `odf` is on the PATH only within `npx` where it is a project's dependency.
  const self = `${quoted(process.execPath)} ${quoted(path.resolve(process.argv[1] ?? "odf"))} git`;
  const settings = {
    "diff.odf.command": `${self} diff --`,
    "diff.odf.textconv": `${self} text --`,
    "merge.odf.name": "OpenDocument three-way merge",
    "merge.odf.driver": `${self.replaceAll("%", "%%")} merge -- %O %A %B %P`,
    "merge.odf.recursive": "binary",
  };
  for (const setting of Object.entries(settings)) runGit("config", "--local", ...setting);
  addAttributes(file);
  tell("git now compares and merges OpenDocument files here. Commit .gitattributes, and run this in each clone.");
}

const isMissing = (file: string): boolean => file === "/dev/null" || fs.statSync(file).size === 0;

/** A failure is told as the file's difference, since git would give up on all other files. */
async function showDiff(args: readonly string[]): Promise<void> {
  // Git passes the name alone for an unmerged file, and a new name only for a renamed one.
  const [name = "", old, _oldHash, _oldMode, wanted, _newHash, _newMode, newName] = args;
  const paint = painter(process.stdout.isTTY === true || process.env.GIT_PAGER_IN_USE === "true");
  await print(`${printable(`diff --odf a/${name} b/${newName ?? name}`)}\n`);
  if (old === undefined || wanted === undefined) return print("unmerged\n");
  if (isMissing(old)) return print("new file\n");
  if (isMissing(wanted)) return print(wanted === "/dev/null" ? "deleted file\n" : "emptied: the file has 0 bytes\n");

  try {
    const [{ review }, ...documents] = await Promise.all([loadOps(), loadDocument(old), loadDocument(wanted)]);
    await print(asLines(review(...documents), paint) || "saved again, with no difference\n");
  } catch (error) {
    await print(`${cannot("compared", error)}\n`);
  }
}

function cannot(what: string, error: unknown): string {
  if (!(error instanceof OdfError)) throw error;
  return printable(`cannot be ${what}: ${error.message}`);
}

async function showText(file: string): Promise<void> {
  try {
    const { outlineOf } = await loadOps();
    const lines = [...outlineOf(await loadDocument(file))];
    await print(lines.map((line) => `${line.split("\t").map(printable).join("\t")}\n`).join(""));
  } catch (error) {
    await print(`${cannot("read", error)}\n`);
  }
}

/** Adds `odf git setup`, and the hidden commands that git then calls. */
export function git(program: Command): void {
  const command = program.command("git").description("make git compare and merge documents");
  command.command("setup").description("set up the diff and merge drivers in the current repository").action(setUp);
  command.command("diff", { hidden: true }).argument("<arguments...>").action(showDiff);
  command.command("text", { hidden: true }).argument("<file>").action(showText);
  command
    .command("merge", { hidden: true })
    .arguments("<base> <ours> <theirs> <name>")
    .action((base: string, ours: string, theirs: string, label: string) => {
      if (isMissing(base)) throw usageError(`${label}: both sides added it, so there is no base to merge from`);
      return mergeFiles({ base, ours, theirs }, ours, { label });
    });
}
