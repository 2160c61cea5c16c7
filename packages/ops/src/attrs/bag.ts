/** Turns elements and their automatic styles into bags, and back. */
import { type AutomaticStyles, Meaning, type StyleMeanings } from "@odfsmith/doc/inside";
import { CUSTOMARY, ruleOf } from "@odfsmith/dom";
import { childrenOf, declaredPrefix, type Markup, markup, parseMarkup, withAttributes } from "@odfsmith/xml";

/** A child element, such as the tab stops, is kept whole. Several of one name are kept together. */
export type Stored = string | readonly Markup[];

/**
 * All that an element and its automatic style say, as one flat map. Keys are "group/qualified name":
 * the group is "element", "style", or the family of a properties element.
 */
export type Bag = Map<string, Stored>;

/** The key of the named style, which is the only key without a group. */
export const STYLE_ID = "styleId";

/** The key of the element's own name, such as `text:h`. A bag that was made from a style alone lacks it. */
export const ELEMENT_NAME = "element/name";

const PARENT = "style:parent-style-name";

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
  /** The `style:family` of that style. */
  readonly family: string;
  /** What the names of new automatic styles begin with. */
  readonly stem: string;
}

/** The kinds of element whose styles operations can change. */
export const STYLINGS = {
  paragraph: { attribute: "text:style-name", family: "paragraph", stem: "P" },
  span: { attribute: "text:style-name", family: "text", stem: "T" },
  table: { attribute: "table:style-name", family: "table", stem: "ta" },
  column: { attribute: "table:style-name", family: "table-column", stem: "co" },
  row: { attribute: "table:style-name", family: "table-row", stem: "ro" },
  cell: { attribute: "table:style-name", family: "table-cell", stem: "ce" },
  drawing: { attribute: "draw:style-name", family: "graphic", stem: "gr" },
} as const satisfies Record<string, Styling>;

/** Splits at the first slash, since a name in a foreign namespace has its URI in it. Not for `STYLE_ID`. */
export function splitKey(key: string): { group: string; name: string } {
  const slash = key.indexOf("/");
  return { group: key.slice(0, slash), name: key.slice(slash + 1) };
}

/** The value of an attribute. It is undefined where the key is missing or holds elements. */
export function textIn(bag: Bag, key: string): string | undefined {
  const value = bag.get(key);
  return typeof value === "string" ? value : undefined;
}

/** The named style, if there is one. */
export function styleIdOf(bag: Bag): string | undefined {
  return textIn(bag, STYLE_ID);
}

/** Sets a key, or with undefined takes it away. */
export function put(bag: Bag, key: string, value: Stored | undefined): void {
  if (value === undefined) bag.delete(key);
  else bag.set(key, value);
}

function addAttributes(bag: Bag, group: string, { attributes }: Markup, except: readonly string[] = []): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (!except.includes(name) && declaredPrefix(name) === undefined) bag.set(`${group}/${name}`, value ?? "");
  }
}

function addChildren(bag: Bag, group: string, children: readonly Markup[]): void {
  for (const child of children) {
    const key = `${group}/${child.name}`;
    const earlier = bag.get(key);
    bag.set(key, typeof earlier === "object" ? [...earlier, child] : [child]);
  }
}

const styleBags = new WeakMap<Markup, Bag>();

/** The parent of the style is its "styleId". The bag is shared, so it must be copied before any change. */
export function bagOfStyle(style: Markup): Bag {
  const known = styleBags.get(style);
  if (known) return known;

  const bag: Bag = new Map();
  const children = childrenOf(style);
  const others = children.filter(({ name }) => !GROUPS.has(name));
  put(bag, STYLE_ID, style.attributes[PARENT]);
  addAttributes(bag, "style", style, ["style:name", "style:family", PARENT]);
  addChildren(bag, "style", others);

  for (const properties of children) {
    const group = GROUPS.get(properties.name);
    if (group === undefined) continue;
    addAttributes(bag, group, properties);
    addChildren(bag, group, childrenOf(properties));
  }
  styleBags.set(style, bag);
  return bag;
}

/** A new bag for a style's name. A name that no automatic style of the family has is taken for a named style. */
export function bagOfName(name: string | undefined, family: string, styles: AutomaticStyles): Bag {
  if (!name) return new Map();
  const automatic = styles.named(name).find(({ attributes }) => attributes["style:family"] === family);
  return new Map(automatic ? bagOfStyle(automatic) : [[STYLE_ID, name]]);
}

/** A new bag for a start tag. Without a `styling`, the name of a style is an attribute like any other. */
export function bagOf(tag: Markup, styling: Styling | undefined, styles: AutomaticStyles): Bag {
  const bag: Bag = styling ? bagOfName(tag.attributes[styling.attribute], styling.family, styles) : new Map();
  bag.set(ELEMENT_NAME, tag.name);
  addAttributes(bag, "element", tag, styling ? [styling.attribute] : []);
  return bag;
}

/** An element with what the bag has in one group, and with `more` children. They come in the schema's order. */
function elementOf(bag: Bag, group: string, name: string, more: readonly Markup[] = []): Markup {
  const prefix = `${group}/`;
  const attributes: [name: string, value: string][] = [];
  const children = [...more];
  for (const [key, value] of bag) {
    if (!key.startsWith(prefix) || key === ELEMENT_NAME) continue;
    if (typeof value === "string") attributes.push([key.slice(prefix.length), value]);
    else children.push(...value);
  }

  const orderOf = (child: Markup): number => ruleOf(name)?.children.get(child.name)?.order ?? 0;
  children.sort((a, b) => orderOf(a) - orderOf(b));
  return markup(name, Object.fromEntries(attributes), children);
}

/** A style element without name and family. */
export function styleOf(bag: Bag, name = "style:style"): Markup {
  const groups = new Set([...bag.keys()].map((key) => splitKey(key).group));
  const properties = Object.entries(FAMILIES)
    .filter(([group]) => groups.has(group))
    .map(([group, element]) => elementOf(bag, group, element));
  return withAttributes(elementOf(bag, "style", name, properties), { [PARENT]: styleIdOf(bag) });
}

function addsToParent({ attributes, children }: Markup): boolean {
  return children.length > 0 || Object.keys(attributes).some((name) => name !== PARENT);
}

/**
 * The name of the style that a bag comes to, if any: a named one, or an automatic one that is shared or else
 * added to `styles`. With `preferred` it is always an automatic one, and has that name if it can.
 */
export function nameOf(
  bag: Bag,
  { family, stem }: Styling,
  styles: AutomaticStyles,
  preferred?: string,
): string | undefined {
  const style = styleOf(bag);
  if (preferred !== undefined || addsToParent(style)) {
    return styles.share(withAttributes(style, { "style:family": family }), stem, preferred);
  }

  const named = styleIdOf(bag);
  if (named !== undefined) styles.vacate(named);
  return named;
}

/** The start tag that a bag comes to. Its style is found or added as in `nameOf`. */
export function tagOf(bag: Bag, styling: Styling | undefined, styles: AutomaticStyles, preferred?: string): Markup {
  const tag = elementOf(bag, "element", String(bag.get(ELEMENT_NAME)));
  return styling ? withAttributes(tag, { [styling.attribute]: nameOf(bag, styling, styles, preferred) }) : tag;
}

/** Equal for values that mean the same, whatever the automatic styles that they use are called. */
export function meaningOfStored(key: string, value: Stored | undefined, styles: StyleMeanings): string | undefined {
  if (typeof value !== "string") return value?.map((element) => Meaning.meaningOf(element, styles)).join("");
  return key === STYLE_ID ? value : Meaning.meaningOfAttribute(splitKey(key).name, value, styles);
}

/** A value as operations give it: the text of an attribute, or the XML of elements, which begins with their own name. */
export function parseStored(name: string, text: string): Stored {
  const isForeign = name.startsWith("{");
  const isXml = text.startsWith(isForeign ? "<" : `<${name}`);
  return isXml ? childrenOf(parseMarkup(`<all>${text}</all>`, CUSTOMARY, name)) : text;
}
