import { validate as validateFile } from "@odfsmith/dom";
import type { Command } from "commander";
import { reading, sourceOf } from "../files.js";
import { type ProblemOptions, reportOn, withProblemOptions } from "../problems.js";

/** Adds `odf validate`. */
export function validate(program: Command): void {
  withProblemOptions(program.command("validate"))
    .description("say what is wrong with documents; exit 1 if any is invalid")
    .argument("<files...>")
    .option("--strict", "allow no foreign markup, such as LibreOffice's extensions")
    .action((files: string[], options: ProblemOptions & { strict?: boolean }) => {
      const { strict, maxProblems } = options;
      return reportOn(files, options, (file) =>
        reading(file, (open) => validateFile(sourceOf(file), { ...open, strict, maxProblems })),
      );
    });
}
