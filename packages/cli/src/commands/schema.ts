import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { loadOdfSchema } from "@odfsmith/dom";
import { type OdfVersion, readSource } from "@odfsmith/pkg";
import type { GeneratedFile, Schema, SchemaModel, Subject, Template } from "@odfsmith/schema";
import { OdfError, shown } from "@odfsmith/xml";
import type { Command } from "commander";
import { reading, sourceOf, usageError } from "../files.js";
import { type ProblemOptions, reportOn, withProblemOptions } from "../problems.js";
import { dim, print, printable, tell, toJson } from "../terminal.js";

interface Source {
  readonly schema?: string;
  readonly url?: readonly string[];
}

/** Loaded on use, so that other commands start sooner. */
const loadToolkit = () => import("@odfsmith/schema");

async function schemaFor({ schema: file, url = [] }: Source): Promise<Schema> {
  if (file === undefined || /^1\.\d$/.test(file)) return loadOdfSchema(file as OdfVersion | undefined);
  const urls = url.map(
    (pair) => /^(.+)=(.+)$/.exec(pair)?.slice(1) ?? fail(`--url needs URL=PATH, not ${shown(pair)}`),
  );
  const schema = (await loadToolkit()).loadSchema(file, { urls: Object.fromEntries(urls) });
  for (const warning of schema.warnings) tell(`odf: warning: ${warning}`);
  return schema;
}

function fail(message: string): never {
  throw usageError(message);
}

/** A name may go without its prefix. "@" asks for an attribute. */
async function find(model: SchemaModel, name: string): Promise<Subject[]> {
  const bare = name.replace(/^@/, "");
  const all = name === bare ? [...model.elements, ...model.attributes, ...model.types] : model.attributes;
  const exact = all.filter((each) => each.name === bare || `{${each.uri}}${each.local}` === bare);
  const found = exact.length > 0 ? exact : all.filter(({ local }) => local === bare);
  if (found.length > 0) return found;
  const slip = (await loadToolkit()).nearest(
    bare,
    all.map((each) => each.name),
  );
  throw new OdfError("not-found", `the schema has no ${shown(name)}${slip ? `; did you mean ${shown(slip)}?` : ""}`);
}

async function show(name: string, options: Source & { in?: string; json?: boolean }): Promise<void> {
  const [{ model }, { titleOf, topicsOf }] = await Promise.all([schemaFor(options), loadToolkit()]);
  let subjects = await find(model, name);
  if (options.in !== undefined) {
    const parents = (await find(model, options.in)).filter((each) => each.kind === "element");
    subjects = subjects.flatMap((each) =>
      "within" in each ? parents.flatMap((parent) => each.within(parent) ?? []) : [],
    );
    if (subjects.length === 0) throw new OdfError("not-found", `${name} cannot stand in ${options.in}`);
  }
  const views = subjects.map((subject) => ({
    subject,
    definitions: "definitions" in subject ? subject.definitions.length : 1,
    topics: topicsOf(subject).map(({ title, facts }) => ({
      title,
      facts: facts.map((fact) => ({ name: fact.subject?.name, remark: fact.remark || undefined })),
    })),
  }));
  if (options.json) {
    const results = views.map(({ subject: { kind, name, uri, documentation }, definitions, topics }) => {
      const lists = topics.map(({ title, facts }) => [
        title.replace(/^./, (first) => first.toLowerCase()).replace(" b", "B"),
        facts,
      ]);
      return { kind, name, uri, documentation, definitions, ...Object.fromEntries(lists) };
    });
    return print(`${toJson(results, 2)}\n`);
  }
  const blocks = views.map(({ subject, definitions, topics }) => [
    printable(titleOf(subject)) +
      (definitions > 1 ? dim(`  ${definitions} definitions as one; --in PARENT narrows them`) : ""),
    ...(subject.documentation?.split("\n").map(printable) ?? []),
    ...topics.flatMap(({ title, facts }) => {
      const width = Math.max(...facts.map((fact) => (fact.name ? fact.name.length + 2 : 0)));
      return [
        "",
        title,
        ...facts.map(({ name, remark = "" }) => `  ${printable((name?.padEnd(width) ?? "") + remark)}`.trimEnd()),
      ];
    }),
  ]);
  await print(`${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`);
}

async function templateFor(name: string): Promise<Template> {
  const builtIn = new Map(Object.entries((await loadToolkit()).templates));
  if (!builtIn.has(name) && !fs.existsSync(name))
    fail(`${shown(name)} is no file, and none of the templates ${[...builtIn.keys()].join(", ")}`);
  const template = builtIn.get(name) ?? (await import(pathToFileURL(name).href)).default;
  return typeof template === "function" ? template : fail(`${name} must export a function as its default`);
}

async function generate(name: string, options: Source & { output: string }): Promise<void> {
  const [template, { model }] = [await templateFor(name), await schemaFor(options)];
  const files: readonly GeneratedFile[] = await template(model);
  if (!Array.isArray(files) || !files.every((file) => typeof file?.path === "string" && typeof file.text === "string"))
    fail(`${name} must return a list of { path, text }`);
  const folder = path.join(path.resolve(options.output), path.sep);
  const outside = files.find((file) => !path.resolve(folder, file.path).startsWith(folder));
  if (outside) fail(`${name} gives the path ${shown(outside.path)}, which is not in the output folder`);
  for (const file of files) {
    fs.mkdirSync(path.dirname(path.resolve(folder, file.path)), { recursive: true });
    fs.writeFileSync(path.resolve(folder, file.path), file.text);
  }
  tell(`Wrote ${files.length === 1 ? files[0]?.path : `${files.length} files`} in ${options.output}.`);
}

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
    .action(async (file: string, files: string[], options: Source & ProblemOptions) => {
      const own = await schemaFor({ ...options, schema: file });
      await reportOn(files, options, (xml) =>
        reading(xml, async ({ limits }) =>
          own.validate(await readSource(sourceOf(xml)), { limits, maxProblems: options.maxProblems }),
        ),
      );
    });
  command("generate")
    .description("write files from a schema")
    .argument("<template>", "typescript, python, json-schema, openapi, html, graphml, or a module of your own")
    .option(...choice)
    .requiredOption("-o, --output <folder>", "where to write them")
    .action(generate);
}
