import { escapeText } from "@odfsmith/xml";
import { type Subject, titleOf, topicsOf } from "./facts.js";
import { identifiers } from "./identifiers.js";
import type { Template } from "./template.js";

const STYLE = `:root { color-scheme: light dark }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h2 { border-bottom: 1px solid #8884 }
h3 { margin-bottom: .2rem }
a { font-family: ui-monospace, monospace; text-decoration: none }
p { white-space: pre-line }
ul { list-style: none; margin: 0; padding: 0; overflow-wrap: anywhere }
ul.names { columns: 20rem }
li a + span { opacity: .75; margin-left: .5em }
`;

const NAVIGATION = '<nav><a href="index.html">Index</a></nav>\n';

/** Gives the name of the file that describes a subject. */
type FileOf = (subject: Subject) => string;

function page(title: string, body: string, navigation = ""): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escapeText(title)}</title>
<link rel="stylesheet" href="style.css">
${navigation}<h1>${escapeText(title)}</h1>
${body}</html>
`;
}

/** A list without remarks has only names, and is set in columns. */
function list(facts: readonly { subject?: Subject; remark?: string }[], fileOf: FileOf): string {
  const items = facts.map(({ subject, remark }) => {
    const link = subject ? `<a href="${encodeURIComponent(fileOf(subject))}">${escapeText(subject.name)}</a>` : "";
    const note = remark ? ` <span>${escapeText(remark)}</span>` : "";
    return `<li>${link}${note}\n`;
  });
  const start = facts.some(({ remark }) => remark) ? "<ul>" : '<ul class="names">';
  return `${start}\n${items.join("")}</ul>\n`;
}

function subjectPage(subject: Subject, fileOf: FileOf): string {
  const definitions: readonly Subject[] = "definitions" in subject ? subject.definitions : [subject];
  let body = subject.uri ? `<p>Namespace: <code>${escapeText(subject.uri)}</code></p>\n` : "";
  for (const [index, definition] of definitions.entries()) {
    if (definitions.length > 1) body += `<h2>Definition ${index + 1}</h2>\n`;
    if (definition.documentation) body += `<p>${escapeText(definition.documentation)}</p>\n`;
    for (const { title, facts } of topicsOf(definition)) body += `<h3>${title}</h3>\n${list(facts, fileOf)}`;
  }
  return page(titleOf(subject), body, NAVIGATION);
}

function indexPage(groups: Readonly<Record<string, readonly Subject[]>>, fileOf: FileOf): string {
  let body = "";
  for (const [title, subjects] of Object.entries(groups)) {
    const facts = subjects.map((subject) => ({ subject }));
    if (facts.length > 0) body += `<h2>${title}</h2>\n${list(facts, fileOf)}`;
  }
  return page("Schema reference", body);
}

/** A page for each name, with a section for each of its definitions. */
export const html: Template = ({ roots, elements, attributes, types }) => {
  const subjects: Subject[] = [...elements, ...attributes, ...types];
  const identify = identifiers("snake_case");
  // By title, because a link may come from a view of only some definitions, which is another object.
  const files = new Map(subjects.map(titleOf).map((title) => [title, `${identify(title)}.html`]));
  const fileOf: FileOf = (subject) => files.get(titleOf(subject)) ?? "";

  const groups = { Roots: roots, Elements: elements, Attributes: attributes, Types: types };
  return [
    { path: "index.html", text: indexPage(groups, fileOf) },
    { path: "style.css", text: STYLE },
    ...subjects.map((subject) => ({ path: fileOf(subject), text: subjectPage(subject, fileOf) })),
  ];
};
