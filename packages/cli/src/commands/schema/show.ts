import type { SchemaModel, Subject } from "@odfsmith/schema";
import { OdfError, shown } from "@odfsmith/xml";
import { dim, print, printable, toJson } from "../../terminal.js";
import { loadToolkit, type SchemaOptions, schemaFor } from "./load.js";

interface Topic {
  readonly title: string;
  readonly facts: readonly { readonly name: string | undefined; readonly remark: string | undefined }[];
}

/** What is printed of one element, attribute or type. */
interface View {
  readonly subject: Subject;
  readonly title: string;
  /** How many definitions of the name it stands for. */
  readonly definitions: number;
  readonly topics: readonly Topic[];
}

/** A name may go without its prefix. "@" asks for an attribute. */
async function find(model: SchemaModel, name: string): Promise<Subject[]> {
  const bare = name.replace(/^@/, "");
  const all = name === bare ? [...model.elements, ...model.attributes, ...model.types] : model.attributes;
  const exact = all.filter((each) => each.name === bare || `{${each.uri}}${each.local}` === bare);
  const found = exact.length > 0 ? exact : all.filter(({ local }) => local === bare);
  if (found.length > 0) return found;

  const { nearest } = await loadToolkit();
  const names = all.map((each) => each.name);
  const slip = nearest(bare, names);
  const advice = slip ? `; did you mean ${shown(slip)}?` : "";
  throw new OdfError("not-found", `the schema has no ${shown(name)}${advice}`);
}

/** Like `find`, but with only the definitions that hold inside the element `parentName`. */
async function findWithin(model: SchemaModel, name: string, parentName: string): Promise<Subject[]> {
  const subjects = await find(model, name);
  const parents = (await find(model, parentName)).filter((each) => each.kind === "element");
  const narrowed = subjects.flatMap((each): Subject[] =>
    "within" in each ? parents.flatMap((parent) => each.within(parent) ?? []) : [],
  );
  if (narrowed.length === 0) throw new OdfError("not-found", `${name} cannot stand in ${parentName}`);
  return narrowed;
}

/** A topic's title in camel case, such as "usedBy" for "Used by". */
const keyOf = (title: string): string => title.replace(/^./, (first) => first.toLowerCase()).replace(" b", "B");

function asRecord({ subject, definitions, topics }: View): object {
  const { kind, name, uri, documentation } = subject;
  const lists = Object.fromEntries(topics.map(({ title, facts }) => [keyOf(title), facts]));
  return { kind, name, uri, documentation, definitions, ...lists };
}

function linesOf({ title, facts }: Topic): string[] {
  const width = Math.max(...facts.map(({ name }) => (name ? name.length + 2 : 0)));
  const lines = facts.map(({ name, remark = "" }) => (name?.padEnd(width) ?? "") + remark);
  return ["", title, ...lines.map((line) => `  ${printable(line)}`.trimEnd())];
}

function asText({ subject, title, definitions, topics }: View): string {
  const hint = definitions > 1 ? dim(`  ${definitions} definitions as one; --in PARENT narrows them`) : "";
  const documentation = subject.documentation?.split("\n").map(printable) ?? [];
  return [printable(title) + hint, ...documentation, ...topics.flatMap(linesOf)].join("\n");
}

/** Runs `odf schema show`. A name that several things have shows them all. */
export async function show(name: string, options: SchemaOptions & { in?: string; json?: boolean }): Promise<void> {
  const [{ model }, { titleOf, topicsOf }] = await Promise.all([schemaFor(options), loadToolkit()]);
  const subjects = options.in === undefined ? await find(model, name) : await findWithin(model, name, options.in);
  const views = subjects.map((subject) => ({
    subject,
    title: titleOf(subject),
    definitions: "definitions" in subject ? subject.definitions.length : 1,
    topics: topicsOf(subject).map(({ title, facts }) => ({
      title,
      facts: facts.map((fact) => ({ name: fact.subject?.name, remark: fact.remark || undefined })),
    })),
  }));

  const text = options.json ? toJson(views.map(asRecord), 2) : views.map(asText).join("\n\n");
  await print(`${text}\n`);
}
