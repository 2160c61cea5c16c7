/**
 * All that an element and its automatic style say, as one flat map. Keys are "group/qualified name":
 * the group is "element", "style", or the family of a properties element. "styleId" is the named style.
 */
import { type AutomaticStyles, meaningOf, meaningOfAttribute, type StyleMeanings } from "@odfsmith/doc";
import { CUSTOMARY, ruleOf } from "@odfsmith/dom";
import { childrenOf, declaredPrefix, type Markup, markup, parseMarkup, withAttributes } from "@odfsmith/xml";

/** A child element, such as the tab stops, is kept whole. Several of one name are kept together. */
export type Stored = string | readonly Markup[];
export type Bag = Map<string, Stored>;

export const STYLE_ID = "styleId";
export const ELEMENT_NAME = "element/name";

/** By the family that changes use: the element that holds its properties. */
export const FAMILIES: Readonly<Record<string, string>> = {
  character: "style:text-properties",
  paragraph: "style:paragraph-properties",
  table: "style:table-properties",
  column: "style:table-column-properties",
  row: "style:table-row-properties",
  cell: "style:table-cell-properties",
  drawing: "style:graphic-properties",
  page: "style:page-layout-properties",
};
const GROUPS = new Map(Object.entries(FAMILIES).map(([group, name]) => [name, group]));

/** How a kind of element names its style. */
export interface Styling {
  readonly attribute: string;
  readonly family: string;
  readonly stem: string;
}

export const STYLINGS = {
  paragraph: { attribute: "text:style-name", family: "paragraph", stem: "P" },
  span: { attribute: "text:style-name", family: "text", stem: "T" },
  table: { attribute: "table:style-name", family: "table", stem: "ta" },
  column: { attribute: "table:style-name", family: "table-column", stem: "co" },
  row: { attribute: "table:style-name", family: "table-row", stem: "ro" },
  cell: { attribute: "table:style-name", family: "table-cell", stem: "ce" },
  drawing: { attribute: "draw:style-name", family: "graphic", stem: "gr" },
} as const satisfies Record<string, Styling>;

function addAll(
  bag: Bag,
  group: string,
  { attributes }: Markup,
  children: readonly Markup[],
  except: readonly string[] = [],
): void {
  for (const key in attributes)
    if (!except.includes(key) && declaredPrefix(key) === undefined) bag.set(`${group}/${key}`, attributes[key] ?? "");
  for (const child of children)
    bag.set(`${group}/${child.name}`, [...((bag.get(`${group}/${child.name}`) as Markup[] | undefined) ?? []), child]);
}

const styleBags = new WeakMap<Markup, Bag>();

/** The parent of the style is its "styleId". Not to be changed. */
export function bagOfStyle(style: Markup): Bag {
  let bag = styleBags.get(style);
  if (bag) return bag;
  bag = new Map();
  const parent = style.attributes["style:parent-style-name"];
  if (parent !== undefined) bag.set(STYLE_ID, parent);
  const others = childrenOf(style).filter(({ name }) => !GROUPS.has(name));
  addAll(bag, "style", style, others, ["style:name", "style:family", "style:parent-style-name"]);
  for (const set of childrenOf(style))
    if (GROUPS.has(set.name)) addAll(bag, GROUPS.get(set.name) ?? "", set, childrenOf(set));
  styleBags.set(style, bag);
  return bag;
}

export function bagOfName(name: string | undefined, family: string, styles: AutomaticStyles): Bag {
  const style = name ? styles.named(name).find(({ attributes }) => attributes["style:family"] === family) : undefined;
  return new Map(style ? bagOfStyle(style) : name ? [[STYLE_ID, name]] : []);
}

export function bagOf(tag: Markup, styling: Styling | undefined, styles: AutomaticStyles): Bag {
  const bag = styling ? bagOfName(tag.attributes[styling.attribute], styling.family, styles) : new Map();
  bag.set(ELEMENT_NAME, tag.name);
  addAll(bag, "element", tag, [], styling ? [styling.attribute] : []);
  return bag;
}

function groupOf(bag: Bag, group: string, name: string, more: readonly Markup[] = []): Markup {
  const entries = [...bag].flatMap(([key, value]) =>
    key.startsWith(`${group}/`) && key !== ELEMENT_NAME ? [[key.slice(group.length + 1), value] as const] : [],
  );
  const attributes = Object.fromEntries(entries.filter(([, value]) => typeof value === "string")) as Record<
    string,
    string
  >;
  const orderOf = (child: Markup): number => ruleOf(name)?.children.get(child.name)?.order ?? 0;
  const children = [...more, ...entries.flatMap(([, value]) => (typeof value === "string" ? [] : value))];
  return markup(
    name,
    attributes,
    children.sort((a, b) => orderOf(a) - orderOf(b)),
  );
}

const isEmpty = ({ attributes, children }: Markup): boolean =>
  children.length === 0 && Object.keys(attributes).length === 0;

/** A style element without name and family. */
export function styleOf(bag: Bag, name = "style:style"): Markup {
  const groups = new Set([...bag.keys()].map((key) => key.slice(0, key.indexOf("/"))));
  const sets = Object.entries(FAMILIES).flatMap(([group, element]) =>
    groups.has(group) ? [groupOf(bag, group, element)] : [],
  );
  return withAttributes(groupOf(bag, "style", name, sets), {
    "style:parent-style-name": bag.get(STYLE_ID) as string | undefined,
  });
}

/** The name of the style that a bag comes to, if any: a named one, or an automatic one that is shared, called `preferred` if it can be. */
export function nameOf(
  bag: Bag,
  { family, stem }: Styling,
  styles: AutomaticStyles,
  preferred?: string,
): string | undefined {
  const style = styleOf(bag);
  if (preferred !== undefined || !isEmpty(withAttributes(style, { "style:parent-style-name": undefined })))
    return styles.share(withAttributes(style, { "style:family": family }), stem, preferred);
  const named = bag.get(STYLE_ID) as string | undefined;
  if (named !== undefined) styles.vacate(named);
  return named;
}

/** The start tag that a bag comes to. */
export function tagOf(bag: Bag, styling: Styling | undefined, styles: AutomaticStyles, preferred?: string): Markup {
  const tag = groupOf(bag, "element", String(bag.get(ELEMENT_NAME)));
  return styling ? withAttributes(tag, { [styling.attribute]: nameOf(bag, styling, styles, preferred) }) : tag;
}

export function meaningOfStored(key: string, value: Stored | undefined, styles: StyleMeanings): string | undefined {
  if (typeof value !== "string") return value?.map((element) => meaningOf(element, styles)).join("");
  return key === STYLE_ID ? value : meaningOfAttribute(key.slice(key.indexOf("/") + 1), value, styles);
}

/** A value as operations give it: the text of an attribute, or the XML of elements, which begins with their own name. */
export function parseStored(name: string, text: string): Stored {
  const isXml = text.startsWith("<") && (text.startsWith(`<${name}`) || name.startsWith("{"));
  return isXml ? childrenOf(parseMarkup(`<all>${text}</all>`, CUSTOMARY, name)) : text;
}
