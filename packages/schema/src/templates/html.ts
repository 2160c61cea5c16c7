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

function page(title: string, body: string, isIndex = false): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escapeText(title)}</title>
<link rel="stylesheet" href="style.css">
${isIndex ? "" : '<nav><a href="index.html">Index</a></nav>\n'}<h1>${escapeText(title)}</h1>
${body}</html>
`;
}

/** A page for each name, with a section for each of its definitions. */
export const html: Template = (model) => {
  const groups = { Elements: model.elements, Attributes: model.attributes, Types: model.types };
  const subjects: Subject[] = Object.values(groups).flat();
  const identify = identifiers("snake_case");
  const files = new Map(subjects.map((subject) => [titleOf(subject), `${identify(titleOf(subject))}.html`]));
  const link = (subject: Subject): string =>
    `<a href="${encodeURIComponent(files.get(titleOf(subject)) ?? "")}">${escapeText(subject.name)}</a>`;
  const list = (facts: readonly { subject?: Subject; remark?: string }[]): string => {
    const items = facts.map(
      ({ subject, remark }) =>
        `<li>${subject ? link(subject) : ""}${remark ? ` <span>${escapeText(remark)}</span>` : ""}\n`,
    );
    return `<ul${facts.some(({ remark }) => remark) ? "" : ' class="names"'}>\n${items.join("")}</ul>\n`;
  };
  const describe = (subject: Subject, index: number, all: readonly Subject[]): string =>
    [
      all.length > 1 ? `<h2>Definition ${index + 1}</h2>\n` : "",
      subject.documentation ? `<p>${escapeText(subject.documentation)}</p>\n` : "",
      ...topicsOf(subject).map(({ title, facts }) => `<h3>${title}</h3>\n${list(facts)}`),
    ].join("");
  const index = Object.entries({ Roots: model.roots, ...groups }).map(([title, all]) =>
    all.length > 0 ? `<h2>${title}</h2>\n${list(all.map((subject) => ({ subject })))}` : "",
  );
  return [
    { path: "index.html", text: page("Schema reference", index.join(""), true) },
    { path: "style.css", text: STYLE },
    ...subjects.map((subject) => {
      const definitions: readonly Subject[] = "definitions" in subject ? subject.definitions : [subject];
      const namespace = subject.uri && `<p>Namespace: <code>${escapeText(subject.uri)}</code></p>\n`;
      return {
        path: files.get(titleOf(subject)) ?? "",
        text: page(titleOf(subject), namespace + definitions.map(describe).join("")),
      };
    }),
  ];
};
