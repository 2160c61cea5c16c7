/** From markup to XML, with the prefixes of the place where it will stand. */
import { utf8 } from "../bytes.js";
import { escapeAttribute, escapeText } from "../characters.js";
import { declaredPrefix, Scope, type Vocabulary } from "../tokens/names.js";
import { type Content, isMarkup, type Markup } from "./markup.js";

/** Starts each document that we write, whatever encoding it was read in. */
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** A start tag with the prefixes that it will have in the file. Its values are not escaped yet. */
interface SpelledTag {
  readonly name: string;
  readonly attributes: readonly (readonly [name: string, value: string])[];
  /** In force for the element's content. */
  readonly scope: Scope;
}

/** Spells a start tag with the prefixes in force, and declares on it any that are missing. */
export function spellTag(element: Markup, outer: Scope): SpelledTag {
  const attributes: [string, string][] = [];
  let scope = outer;
  const declare = (prefix: string, uri: string): void => {
    attributes.push([prefix ? `xmlns:${prefix}` : "xmlns", uri]);
    scope = new Scope(scope, [[prefix, uri]]);
  };
  const bind = (name: string): string => {
    const { uri, local } = scope.vocabulary.expand(name);
    const prefix = uri && scope.freePrefix(uri);
    declare(prefix, uri);
    return prefix ? `${prefix}:${local}` : local;
  };

  // The element's own declarations come first, since they decide how its names are spelled.
  for (const key in element.attributes) {
    const prefix = declaredPrefix(key);
    if (prefix !== undefined) declare(prefix, element.attributes[key] ?? "");
  }
  const name = scope.spellElement(element.name) ?? bind(element.name);
  for (const key in element.attributes) {
    if (declaredPrefix(key) !== undefined) continue;
    const spelled = scope.spellAttribute(key) ?? bind(key);
    attributes.push([spelled, scope.spellValue(key, element.attributes[key] ?? "")]);
  }
  return { name, attributes, scope };
}

/** A start tag up to, but without, its ">". */
export function openingOf(tag: SpelledTag): string {
  let xml = `<${tag.name}`;
  for (const [name, value] of tag.attributes) xml += ` ${name}="${escapeAttribute(value)}"`;
  return xml;
}

/** The XML of content that will stand where `scope` is in force. Nothing is indented. */
export function writeMarkup(content: Content, scope: Scope): string {
  if (typeof content === "string") return escapeText(content);
  if (!isMarkup(content)) return content.aside;
  const tag = spellTag(content, scope);
  if (content.children.length === 0) return `${openingOf(tag)}/>`;
  let xml = `${openingOf(tag)}>`;
  for (const child of content.children) xml += writeMarkup(child, tag.scope);
  return `${xml}</${tag.name}>`;
}

/** A whole document, with the namespaces that it uses declared on the root. */
export function writeDocumentMarkup(root: Markup, vocabulary: Vocabulary): Uint8Array {
  const declarations: Record<string, string> = {};
  const tag = spellTag(root, new Scope(vocabulary));
  tag.scope.declare = (prefix, uri) => {
    declarations[`xmlns:${prefix}`] = uri;
  };

  // The content is written first, because that is what finds the namespaces.
  const content = root.children.map((child) => writeMarkup(child, tag.scope)).join("");
  const opening = openingOf({ ...tag, attributes: [...tag.attributes, ...Object.entries(declarations)] });
  return utf8(`${XML_DECLARATION}${opening}>${content}</${tag.name}>`);
}
