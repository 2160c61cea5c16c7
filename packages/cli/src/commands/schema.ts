import { readSource } from "@odfsmith/pkg";
import type { Command } from "commander";
import { reading, sourceOf } from "../files.js";
import { type ProblemOptions, reportOn, withProblemOptions } from "../problems.js";
import { generate } from "./schema/generate.js";
import { type SchemaOptions, schemaFor } from "./schema/load.js";
import { show } from "./schema/show.js";

async function validate(schemaFile: string, files: string[], options: SchemaOptions & ProblemOptions): Promise<void> {
  const loaded = await schemaFor({ ...options, schema: schemaFile });
  await reportOn(files, options, (file) =>
    reading(file, async ({ limits }) => {
      const xml = await readSource(sourceOf(file));
      return loaded.validate(xml, { limits, maxProblems: options.maxProblems });
    }),
  );
}

/** Adds `odf schema` with its own commands. */
export function schema(program: Command): void {
  const parent = program
    .command("schema")
    .description("look into any RELAX NG or XSD schema, validate with it, or generate code");
  const command = (name: string): Command =>
    parent
      .command(name)
      .option(
        "--url <url=path>",
        "a local file for a URL that the schema names; may be repeated",
        (pair: string, all: string[] = []) => [...all, pair],
      );
  const choice = ["-s, --schema <schema>", "an .rng, .rnc or .xsd file, or an ODF version (default: 1.4)"] as const;

  command("show")
    .description("say what an element, attribute or type may hold, and where it may stand")
    .argument("<name>", 'such as "text:p" or "@table:name"')
    .option(...choice)
    .option("--in <parent>", "only the definitions that hold in this element")
    .option("--json", "print JSON")
    .action(show);

  withProblemOptions(command("validate"))
    .description("say what is wrong with XML files; exit 1 if any is invalid")
    .argument("<schema>", "an .rng, .rnc or .xsd file, or an ODF version")
    .argument("<files...>")
    .action(validate);

  command("generate")
    .description("write files from a schema")
    .argument("<template>", "typescript, python, json-schema, openapi, html, graphml, or a module of your own")
    .option(...choice)
    .requiredOption("-o, --output <folder>", "where to write them")
    .action(generate);
}
