/** Prints what validation has found, for `odf validate` and `odf schema validate`. */
import { OdfError } from "@odfsmith/xml";
import { type Command, InvalidArgumentError } from "commander";
import { dim, print, printable, tell, toJson } from "./terminal.js";

export interface ProblemOptions {
  readonly json?: boolean;
  readonly maxProblems: number;
}

interface Finding {
  readonly rule: string;
  readonly severity?: string;
  readonly part?: string;
  readonly line: number;
  readonly column: number;
  readonly path: string;
  readonly message: string;
}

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
  const place = `${file}${part ? `: ${part}` : ""}${line > 0 ? `:${line}:${column}` : ""}`;
  return `${printable(`${place}: ${severity}: ${message}`)} ${dim(`[${rule}]`)}\n${path ? `${dim(printable(`    at ${path}`))}\n` : ""}`;
}

/** A file that cannot be read does not keep the others from being checked. */
export async function reportOn(
  files: readonly string[],
  { json, maxProblems }: ProblemOptions,
  check: (file: string) => Promise<{ valid: boolean; problems: readonly Finding[] }>,
): Promise<void> {
  const results: object[] = [];
  let status = 0;
  for (const file of files) {
    try {
      const { valid, problems } = await check(file);
      results.push({ file, valid, problems });
      status = Math.max(status, Number(!valid));
      if (json) continue;
      await print(problems.map((problem) => asText(file, problem)).join(""));
      const count = problems.length > 0 ? `, ${problems.length} ${problems.length === 1 ? "problem" : "problems"}` : "";
      tell(
        `${file}: ${valid ? "valid" : "invalid"}${count}${problems.length >= maxProblems ? "; there may be more" : ""}`,
      );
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
