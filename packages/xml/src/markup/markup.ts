/** XML as plain, immutable values with canonical names: for building, copying and comparing. */
import { utf8 } from "../bytes.js";
import { escapeAttribute, escapeText } from "../characters.js";
import { OdfError } from "../error.js";
import { DEFAULT_LIMITS } from "../limits.js";
import { openRoot } from "../tokens/input.js";
import { declaredPrefix, Scope, type Vocabulary } from "../tokens/names.js";
import { Token, Tokenizer } from "../tokens/tokenizer.js";

export interface Markup {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly Content[];
}

/** A comment or processing instruction, as written. */
export interface Aside {
  readonly aside: string;
}

export type Content = Markup | Aside | string;
/** An undefined value stands for an absent attribute. */
export type AttributeChanges = Readonly<Record<string, string | number | boolean | undefined>>;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Plain assignment would lose an attribute named `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

export function markup(
  name: string,
  given: AttributeChanges = {},
  children: readonly (Content | undefined | false)[] = [],
): Markup {
  const attributes: Record<string, string> = {};
  for (const key in given) if (given[key] !== undefined) setOwn(attributes, key, String(given[key]));
  return { name, attributes, children: children.filter((child): child is Content => Boolean(child)) };
}

export function withAttributes(element: Markup, changes: AttributeChanges): Markup {
  return markup(element.name, { ...element.attributes, ...changes }, element.children);
}

export function isMarkup(content: Content | undefined): content is Markup {
  return typeof content === "object" && "name" in content;
}

export function childrenOf(element: Markup | undefined, name?: string): Markup[] {
  return element?.children.filter((child): child is Markup => isMarkup(child) && (!name || child.name === name)) ?? [];
}

export function childOf(element: Markup | undefined, name: string): Markup | undefined {
  return element?.children.find((child): child is Markup => isMarkup(child) && child.name === name);
}

/** All the character data within. */
export function textOf(content: Content | undefined): string {
  return typeof content === "string" ? content : isMarkup(content) ? content.children.map(textOf).join("") : "";
}

/** The element and all elements within it, in document order. */
export function* elementsIn(element: Markup): Generator<Markup> {
  yield element;
  for (const child of element.children) if (isMarkup(child)) yield* elementsIn(child);
}

/** Maps every element, innermost first. What `change` leaves alone keeps its identity. */
export function mapElements(element: Markup, change: (element: Markup) => Markup): Markup {
  const children = element.children.map((child) => (isMarkup(child) ? mapElements(child, change) : child));
  const isSame = children.every((child, index) => child === element.children[index]);
  return change(isSame ? element : { ...element, children });
}

/** Adds content to a list, so that text never stands beside text. */
export function pushContent(children: Content[], content: Content): void {
  const last = children.length - 1;
  if (typeof content === "string" && last >= 0 && typeof children[last] === "string") children[last] += content;
  else if (content) children.push(content);
}

/** After `Open`: the start tag alone. */
export function readTag(tokens: Tokenizer): Markup {
  const attributes: Record<string, string> = {};
  for (let index = 0; index < tokens.attributeCount; index++) {
    const name = tokens.attributeName(index);
    setOwn(attributes, name, tokens.scope.readValue(name, tokens.attributeValue(index)));
  }
  return { name: tokens.name, attributes, children: [] };
}

/** After `Open`: the whole element. */
export function readMarkup(tokens: Tokenizer): Markup {
  const { name, attributes } = readTag(tokens);
  const children: Content[] = [];
  for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
    if (token === Token.Open) children.push(readMarkup(tokens));
    else pushContent(children, token === Token.Text ? tokens.text() : { aside: tokens.text() });
  }
  return { name, attributes, children };
}

/** The root element of a whole document. */
export function parseDocumentMarkup(
  bytes: Uint8Array,
  vocabulary: Vocabulary,
  place: string,
  limits = DEFAULT_LIMITS,
): Markup {
  const tokens = openRoot(bytes, vocabulary, place, limits);
  const root = readMarkup(tokens);
  while (tokens.next() !== Token.End);
  return root;
}

/** Shared, because a tokenizer is slow until it has met the names. */
const fragmentReaders = new WeakMap<Vocabulary, Tokenizer>();

/** Text that holds exactly one element, and may use the prefixes of `scope` without declaring them. */
export function parseMarkup(xml: string, scope: Scope, place: string): Markup {
  if (/\p{Surrogate}/u.test(xml)) throw new OdfError("malformed-xml", `${place}: there is a lone surrogate`);
  const tokens = fragmentReaders.get(scope.vocabulary) ?? new Tokenizer(scope.vocabulary, place, DEFAULT_LIMITS);
  fragmentReaders.set(scope.vocabulary, tokens);
  tokens.place = place;
  tokens.readFragment(scope, utf8(xml.trim()));
  const element = tokens.next() === Token.Open ? readMarkup(tokens) : undefined;
  if (element && tokens.next() === Token.End) return element;
  throw new OdfError("malformed-xml", `${place}: there must be exactly one element`);
}

export interface SpelledTag {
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
  const content = root.children.map((child) => writeMarkup(child, tag.scope)).join("");
  const opening = openingOf({ ...tag, attributes: [...tag.attributes, ...Object.entries(declarations)] });
  return utf8(`${XML_DECLARATION}${opening}>${content}</${tag.name}>`);
}
