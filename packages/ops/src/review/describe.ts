/** Tells in words how some elements differ from what they were: what was added, removed or moved, and each old and new value. */
import { Meaning, Runs } from "@odfsmith/doc/inside";
import { displayFormula } from "@odfsmith/formula";
import { isStyleReference } from "@odfsmith/pkg";
import { childOf, childrenOf, declaredPrefix, elementsIn, type Markup, textOf } from "@odfsmith/xml";
import { matchBlocks } from "../align/blocks.js";
import { NONE, type Versions } from "../align/matching.js";
import { blockOf, textIn } from "../derived/blocks.js";
import { isNumberedPage } from "../derived/noise.js";
import { View } from "../derived/view.js";
import type { Subject } from "../operations/operation.js";

/** An element with all that its automatic styles say, which may be gone by the time that it is compared. */
export interface Snapshot {
  readonly element: Markup;
  readonly key: string;
  /** By their names for people. */
  readonly properties: ReadonlyMap<string, string>;
  /** For a paragraph or any other element with text of its own. */
  readonly text: string | undefined;
  readonly children: readonly Snapshot[];
}

/** A text or value is cut after so many characters, and a summary after so many facts. */
const MOST = { characters: 120, facts: 8 };

const NOUNS: Readonly<Record<string, string>> = {
  "draw:page": "slide",
  "draw:rect": "rectangle",
  "draw:custom-shape": "shape",
  "draw:g": "group",
  "office:annotation": "comment",
  "table:content-validation": "validation",
  "table:database-range": "data range",
  "style:master-page": "page style",
  "text:p": "text",
  "text:h": "heading",
  "text:a": "link",
  "text:span": "format",
  "text:bookmark-start": "bookmark",
  "config:config-item": "setting",
};
const FRAMED: Readonly<Record<string, string>> = {
  "draw:image": "picture",
  "draw:text-box": "text box",
  "table:table": "table",
  "draw:object": "chart or document",
};
const LABELS: Readonly<Record<string, string>> = {
  href: "link",
  "print-orientation": "orientation",
  display: "visible",
  "parent-style-name": "style",
  "style-name": "style",
  "default-cell-style-name": "style",
};

const localOf = (name: string): string => name.replace(/^(\{.*\}|\w+:)/, "");
const cut = (text: string): string => (text.length > MOST.characters ? `${text.slice(0, MOST.characters)}…` : text);
const quoted = (text: string): string => JSON.stringify(cut(text));

function nounOf(element: Markup): string {
  const { name, attributes } = element;
  if (name === "text:changed-region") {
    const [change] = childrenOf(element);
    const author = childOf(childOf(change, "office:change-info"), "dc:creator");
    return `tracked ${localOf(change?.name ?? "change").replaceAll("-", " ")}${author ? ` by ${textOf(author)}` : ""}`;
  }
  const framed = name === "draw:frame" ? FRAMED[childrenOf(element)[0]?.name ?? ""] : undefined;
  const noun = attributes["presentation:class"] ?? framed ?? NOUNS[name] ?? localOf(name).replaceAll("-", " ");
  const label = Object.entries(attributes).find(([key]) => /^\w+:name$/.test(key) && key !== "office:name")?.[1];
  return label === undefined || isNumberedPage(element) ? noun : `${noun} ${quoted(label)}`;
}

function addProperties(into: Map<string, string>, element: Markup, view: View, prefix = ""): void {
  const noise = view.noiseOf(element);
  for (const [key, value] of Object.entries(element.attributes)) {
    if (
      noise.includes(key) ||
      declaredPrefix(key) !== undefined ||
      /-(asian|complex)$|:id$|^style:family$|^xlink:(type|show|actuate)$/.test(key)
    )
      continue;
    const [style] = isStyleReference(key) || key === "style:page-layout-name" ? (view.styles?.named(value) ?? []) : [];
    const local = localOf(key);
    if (!style) into.set(prefix + (LABELS[local] ?? local), /^of:=/.test(value) ? displayFormula(value) : value);
    else if (style.name.startsWith("number:"))
      into.set("number format", [...elementsIn(style)].slice(1).map(spellNumberPart).join(""));
    else if (prefix.length < MOST.characters) addStyle(into, style, view, prefix);
  }
}

function spellNumberPart(part: Markup): string {
  const places = part.attributes["number:decimal-places"];
  return textOf(part) || `<${localOf(part.name)}${places === undefined ? "" : ` with ${places} decimals`}>`;
}

function addStyle(into: Map<string, string>, style: Markup, view: View, prefix: string): void {
  const { "style:name": _, ...attributes } = style.attributes;
  if (style.name !== "text:list-style") addProperties(into, { ...style, attributes }, view, prefix);
  for (const [index, child] of childrenOf(style).entries()) {
    const inner = child.name.endsWith("-properties")
      ? prefix
      : `${prefix}${localOf(child.name).replace(/-style$/, "")}${child.name === "style:map" ? ` ${index}` : ""} `;
    if (!child.name.startsWith("text:list-level") || index === 0) addStyle(into, child, view, inner);
  }
}

function snapshotOf(element: Markup, view: View): Snapshot {
  const properties = new Map<string, string>();
  addProperties(properties, element, view);
  const hasText = Runs.isParagraph(element) || (element.children.length > 0 && Meaning.holdsText(element));
  const isTold = (child: Markup): boolean =>
    !view.isDerived(child, element) && !/^(office:change-info|draw:enhanced-geometry|dc:date)$/.test(child.name);
  const children = childrenOf(element)
    .filter(isTold)
    .map((child) => snapshotOf(child, view));
  return { element, key: view.key(element), properties, text: hasText ? textIn(element) : undefined, children };
}

/** What a subject is at this moment. */
export function snapshotsOf({ part, elements }: Subject): Snapshot[] {
  const view = new View(part);
  return elements.map((element) => snapshotOf(element, view));
}

function wordsOf({ text, children }: Snapshot): string {
  return text ?? children.map(wordsOf).filter(Boolean).join(" ");
}

function factsOf({ properties, children }: Snapshot): string[] {
  const own = [...properties].filter(([label]) => label !== "name").map(([label, value]) => `${label} ${cut(value)}`);
  return [...own, ...children.flatMap(factsOf)];
}

/** A slide or shape is told by its words and its place, and anything else by all that it says. */
function summaryOf(thing: Snapshot): string {
  const words = wordsOf(thing);
  const isDrawn = /^(draw:|text:(p|h|note|changed-region|tracked-changes)$)/.test(thing.element.name);
  const facts = [...new Set(factsOf(thing))].filter((fact) => !isDrawn || /^(x|y|width|height|link) /.test(fact));
  const told = /^(draw:page|office:annotation)$/.test(thing.element.name) ? [] : facts.slice(0, MOST.facts);
  const all = [
    ...(words ? [quoted(words)] : []),
    ...told,
    ...(facts.length > told.length && told.length > 0 ? ["…"] : []),
  ];
  return all.length > 0 ? `: ${all.join(", ")}` : "";
}

/** A wrapper with one kind of content is told by that content. */
const unwrapped = (thing: Snapshot): readonly Snapshot[] =>
  /^text:(tracked-changes|[\w-]+-decls)$/.test(thing.element.name) ? thing.children : [thing];

/** Each property whose value differs, with both values. */
export function changedProperties({
  old,
  now,
}: Versions<Snapshot | undefined>): { label: string; was?: string; is?: string }[] {
  const labels = new Set([...(old?.properties.keys() ?? []), ...(now?.properties.keys() ?? [])]);
  return [...labels]
    .map((label) => ({ label, was: old?.properties.get(label), is: now?.properties.get(label) }))
    .filter(({ was, is }) => was !== is);
}

function differencesWithin(pair: Versions<Snapshot>): string[] {
  const { old, now } = pair;
  const values = changedProperties(pair).map(
    ({ label, was = "(none)", is = "(none)" }) => `${label} ${cut(was)} → ${cut(is)}`,
  );
  if (old.text !== now.text) values.unshift(`${quoted(old.text ?? "")} → ${quoted(now.text ?? "")}`);
  const inner = differencesOf({ old: old.children, now: now.children });
  const isPassed = /-properties$|^(draw:text-box|text:(p|span|list|list-item))$/.test(now.element.name);
  const all = [...(values.length > 0 ? [values.join(", ")] : []), ...inner];
  return isPassed ? all : all.map((text) => `${nounOf(now.element)}: ${text}`);
}

/** A phrase for each difference. */
export function differencesOf(lists: Versions<readonly Snapshot[]>): string[] {
  const old = lists.old.flatMap(unwrapped);
  const now = lists.now.flatMap(unwrapped);
  const blocksOf = (list: readonly Snapshot[]) => list.map(({ element, key }) => blockOf(element, key));
  const matching = matchBlocks({ old: blocksOf(old), now: blocksOf(now) });
  const moved = new Set(matching.moved().map(([, to]) => to));
  const removed = old
    .filter((_, from) => matching.partners[from] === NONE)
    .map((thing) => `${nounOf(thing.element)} removed${summaryOf(thing)}`);
  const others = now.flatMap((thing, to) => {
    const source = old[matching.sources[to] as number];
    if (!source) return `${nounOf(thing.element)} added${summaryOf(thing)}`;
    const inner = source.key === thing.key ? [] : differencesWithin({ old: source, now: thing });
    return moved.has(to) ? [`${nounOf(thing.element)} moved to place ${to + 1}`, ...inner] : inner;
  });
  return [...removed, ...others];
}
