/** Prints what validation has found, for `odf validate` and `odf schema validate`. */
import { OdfError } from "@odfsmith/xml";
import { type Command, InvalidArgumentError } from "commander";
import { dim, print, printable, tell, toJson } from "./terminal.js";

/** The flags that `withProblemOptions` adds. */
export interface ProblemOptions {
  readonly json?: boolean;
  readonly maxProblems: number;
}

/** What the problems of a document and those of any XML file have in common. */
interface Finding {
  readonly rule: string;
  readonly severity?: string;
  readonly part?: string;
  readonly line: number;
  readonly column: number;
  readonly path: string;
  readonly message: string;
}

interface Verdict {
  readonly valid: boolean;
  readonly problems: readonly Finding[];
}

/** Adds the flags that `reportOn` reads. */
export function withProblemOptions(command: Command): Command {
  const count = (text: string): number => {
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    throw new InvalidArgumentError("It must be a number from 1.");
  };
  return command
    .option("--max-problems <count>", "stop at so many for each file", count, 100)
    .option("--json", "print JSON: a result for each file");
}

function asText(file: string, { rule, severity = "error", part, line, column, path, message }: Finding): string {
  let place = file;
  if (part) place += `: ${part}`;
  if (line > 0) place += `:${line}:${column}`;

  const heading = `${printable(`${place}: ${severity}: ${message}`)} ${dim(`[${rule}]`)}\n`;
  return path ? `${heading}${dim(printable(`    at ${path}`))}\n` : heading;
}

function summaryOf({ valid, problems: { length: count } }: Verdict, maxProblems: number): string {
  let summary = valid ? "valid" : "invalid";
  if (count > 0) summary += `, ${count} ${count === 1 ? "problem" : "problems"}`;
  if (count >= maxProblems) summary += "; there may be more";
  return summary;
}

/**
 * Checks each file, prints what it finds, and sets the exit code by the worst result. A file that cannot be read does
 * not keep the others from being checked.
 */
export async function reportOn(
  files: readonly string[],
  { json, maxProblems }: ProblemOptions,
  check: (file: string) => Promise<Verdict>,
): Promise<void> {
  const results: object[] = [];
  let status = 0;
  for (const file of files) {
    try {
      const { valid, problems } = await check(file);
      results.push({ file, valid, problems });
      if (!valid) status = Math.max(status, 1);
      if (json) continue;
      await print(problems.map((problem) => asText(file, problem)).join(""));
      tell(`${file}: ${summaryOf({ valid, problems }, maxProblems)}`);
    } catch (error) {
      if (!(error instanceof OdfError)) throw error;
      results.push({ file, valid: false, problems: [], error: { code: error.code, message: error.message } });
      tell(`odf: ${error.message}`);
      status = 2;
    }
  }

  if (json) await print(`${toJson(results, 2)}\n`);
  process.exitCode = status;
}
