/** What a text declares before and after its blocks: fields, forms, the records of tracked changes and more. */
import type { OdfElement } from "@odfsmith/dom";
import { childOf, childrenOf, isElement, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { meaningOf } from "../styles/meaning.js";

const NAME = "text:name";
const FIELD_LISTS = ["text:variable-decls", "text:sequence-decls", "text:user-field-decls"];
/** In the order of the schema. */
const LISTS = ["office:forms", "text:tracked-changes", ...FIELD_LISTS, "text:dde-connection-decls"];
const FIELDS = /^text:(user-field-(decl|get|input)|variable-(decl|set|get|input)|sequence(-decl)?)$/;

/** Whether a child of the body is a declaration, and no content. */
export function isDeclaration({ name }: { name: string }): boolean {
  return (
    LISTS.includes(name) || name.endsWith("auto-mark-file") || (name.startsWith("table:") && name !== "table:table")
  );
}

/** The declarations at the start of a body, and the first element after them. This does not walk all of a long text. */
export function headOf(body: OdfElement): { declarations: OdfElement[]; first: OdfElement | undefined } {
  const declarations: OdfElement[] = [];
  for (let node = body.node.firstChild; node; node = node.nextSibling) {
    if (!isElement(node)) continue;
    const child = body.part.wrap(node);
    if (!isDeclaration(child)) return { declarations, first: child };
    declarations.push(child);
  }
  return { declarations, first: undefined };
}

function ensureList(body: OdfElement, name: string): OdfElement {
  const { declarations, first } = headOf(body);
  const later = declarations.find((each) => !LISTS.slice(0, LISTS.indexOf(name) + 1).includes(each.name));
  return declarations.find((each) => each.name === name) ?? body.add(markup(name), (later ?? first)?.node ?? null);
}

/** What tells two declarations of one name apart: a user field's value, and any field's type. */
const meaningOfField = (declaration: Markup): string =>
  meaningOf(withAttributes(declaration, { [NAME]: undefined }), () => undefined);

/** By list, the meaning of each field in it under its name in lower case. */
const indexes = new WeakMap<OdfElement, { revision: number; meanings: Map<string, string> }>();

function meaningsIn(list: OdfElement): Map<string, string> {
  const known = indexes.get(list);
  if (known?.revision === list.revision) return known.meanings;
  const meanings = new Map(
    list.children().map((each) => [each.getRaw(NAME)?.toLowerCase() ?? "", meaningOfField(each.toMarkup())]),
  );
  indexes.set(list, { revision: list.revision, meanings });
  return meanings;
}

/** One element with some fields renamed, in its formulas and conditions too. The keys are in lower case. */
export function withFieldNames(element: Markup, names: ReadonlyMap<string, string>): Markup {
  if (names.size === 0) return element;
  const rename = (word: string): string => names.get(word.toLowerCase()) ?? word;
  const inFormula = (formula: string | undefined): string | undefined =>
    formula?.replace(/^\w+:|"[^"]*"|<[^<> ]*>|[\p{L}_][\p{L}\p{N}_.]*/gu, rename);
  const { attributes } = element;
  const changes = {
    [NAME]: FIELDS.test(element.name) ? rename(attributes[NAME] ?? "") : attributes[NAME],
    // The formula of a text is that text.
    "text:formula":
      attributes["office:value-type"] === "string" ? attributes["text:formula"] : inFormula(attributes["text:formula"]),
    "text:condition": inFormula(attributes["text:condition"]),
    "table:formula": inFormula(attributes["table:formula"]),
  };
  return Object.entries(changes).some(([key, value]) => value !== attributes[key])
    ? withAttributes(element, changes)
    : element;
}

/**
 * Declares the fields of one body in another, and returns the new names of those that clash. A user field has one
 * value in a document, so two letters that greet different people need two.
 */
export function bringFields(source: Markup, body: OdfElement): Map<string, string> {
  const names = new Map<string, string>();
  for (const kind of FIELD_LISTS) {
    for (const original of childrenOf(childOf(source, kind))) {
      const list = ensureList(body, kind);
      const tables = headOf(body)
        .declarations.filter(({ name }) => FIELD_LISTS.includes(name))
        .map(meaningsIn);
      const taken = (name: string): string | undefined =>
        tables.map((table) => table.get(name.toLowerCase())).find(Boolean);
      const declaration = withFieldNames(original, names);
      const meaning = meaningOfField(declaration);
      const name = original.attributes[NAME] ?? "";
      // Captions of one kind stay one sequence, however each text numbers them.
      if (taken(name) === meaning || (kind === "text:sequence-decls" && meaningsIn(list).has(name.toLowerCase())))
        continue;

      const meanings = meaningsIn(list);
      let free = name;
      for (let count = 2; taken(free) !== undefined && taken(free) !== meaning; count++) free = `${name}_${count}`;
      if (free !== name) names.set(name.toLowerCase(), free);
      if (taken(free) === meaning) continue;
      list.add(withAttributes(declaration, { [NAME]: free }), null);
      indexes.set(list, { revision: list.revision, meanings: meanings.set(free.toLowerCase(), meaning) });
    }
  }
  return names;
}

/** Adds the forms, tracked changes and links to other programs of one body to another. */
export function bringRecords(source: Markup, body: OdfElement, adopt: (element: Markup) => Markup): void {
  for (const kind of LISTS.filter((name) => !FIELD_LISTS.includes(name))) {
    for (const entry of childrenOf(childOf(source, kind))) {
      const list = ensureList(body, kind);
      const name = entry.attributes["office:name"];
      const isThere = name !== undefined && list.children().some((each) => each.getRaw("office:name") === name);
      if (!isThere) list.add(adopt(entry), null);
    }
  }
}
