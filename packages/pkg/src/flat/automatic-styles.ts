/**
 * A flat file has one set of automatic styles and fonts, where a package has one for its content and one for its page
 * styles.
 */
import { asBytes, elementsIn, type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { renameStyles } from "../names/style-names.js";

const NAME = "style:name";
const nameOf = ({ attributes }: Markup): string => attributes[NAME] ?? "";

/** With more shared styles than this, searching the body for each costs too much, so the content gets them all. */
const MAX_SEARCHED_NAMES = 200;

const FONT_REFERENCE = /^style:font-name(-asian|-complex)?$/;

/** Adds to `names` those that some elements use, directly or through `styles`, and returns it. */
function namesUsedBy(users: readonly Markup[], styles: readonly Markup[], names = new Set<string>()): Set<string> {
  const byName = new Map<string, Markup[]>();
  for (const style of styles) byName.set(nameOf(style), [...(byName.get(nameOf(style)) ?? []), style]);

  const note = (element: Markup): void => {
    renameStyles(element, (name) => {
      names.add(name);
      return name;
    });
  };
  users.forEach(note);
  // The loop also visits the names that it adds.
  for (const name of names) byName.get(name)?.forEach(note);
  return names;
}

/** Deals out a flat file's automatic styles to content.xml and styles.xml. One that both may use goes to both. */
export function partitioned(
  all: readonly Markup[],
  pageStyles: readonly Markup[],
  body: readonly Uint8Array[],
): Record<"content" | "styles", Markup[]> {
  const forPages = namesUsedBy(pageStyles, all);
  const isLayout = ({ name }: Markup): boolean => name === "style:page-layout";
  const shared = all.filter((style) => forPages.has(nameOf(style)) && !isLayout(style));
  const own = all.filter((style) => !forPages.has(nameOf(style)) && !isLayout(style));

  // The body is not parsed, so any occurrence of a name in its bytes counts as a use.
  const mayBeInBody = (name: string): boolean =>
    shared.length > MAX_SEARCHED_NAMES || body.some((piece) => asBytes(piece).includes(name));
  const forContent = namesUsedBy(own, all, new Set([...own.map(nameOf), ...shared.map(nameOf).filter(mayBeInBody)]));

  return {
    content: all.filter((style) => !isLayout(style) && forContent.has(nameOf(style))),
    styles: all.filter((style) => isLayout(style) || forPages.has(nameOf(style))),
  };
}

/** What comes of joining the definitions of styles.xml to those of content.xml. */
export interface Joined {
  /** The definitions that content.xml lacks. Those whose names clash have new ones. */
  readonly added: Markup[];
  /** Makes an element of styles.xml use the new names. */
  readonly follow: (element: Markup) => Markup;
}

/** Maps the names of the definitions that an element refers to. */
type Rename = (element: Markup, newName: (name: string) => string) => Markup;

/** Is equal for definitions that differ only in indentation and in the order of attributes. */
function spellingOf(definition: Markup): string {
  const elements = [...elementsIn(definition)].map(({ name, attributes, children }) => [
    name,
    Object.entries(attributes).sort(),
    children.filter((child) => typeof child === "string" && child.trim()),
  ]);
  return JSON.stringify(elements);
}

/** Equal definitions are kept once. No new name is among the `reserved` ones. */
function joined(
  content: readonly Markup[],
  pages: readonly Markup[],
  reserved: Iterable<string>,
  rename: Rename,
): Joined {
  const spellingsInContent = new Set(content.map(spellingOf));
  const namesInContent = new Set(content.map(nameOf));
  const taken = new Set([...reserved, ...namesInContent, ...pages.map(nameOf)]);
  const newNames = new Map<string, string>();
  const follow = (element: Markup): Markup => rename(element, (name) => newNames.get(name) ?? name);

  // A style that is spelled the same may use one that is not, so each renaming may call for another.
  let hasRenamed = true;
  while (hasRenamed) {
    hasRenamed = false;
    for (const style of pages) {
      const name = nameOf(style);
      if (!namesInContent.has(name) || newNames.has(name)) continue;
      if (spellingsInContent.has(spellingOf(follow(style)))) continue;

      let free = `M${name}`;
      while (taken.has(free)) free = `M${free}`;
      taken.add(free);
      newNames.set(name, free);
      hasRenamed = true;
    }
  }

  const added = pages
    .filter((style) => newNames.has(nameOf(style)) || !namesInContent.has(nameOf(style)))
    .map((style) => withAttributes(follow(style), { [NAME]: newNames.get(nameOf(style)) ?? style.attributes[NAME] }));
  return { added, follow };
}

/** Joins the automatic styles of styles.xml to those of content.xml. No new name is that of a `named` style. */
export function joinedStyles(content: readonly Markup[], pages: readonly Markup[], named: readonly Markup[]): Joined {
  return joined(content, pages, named.map(nameOf), renameStyles);
}

const renameFonts: Rename = (root, newName) =>
  mapElements(root, (element) => {
    const references = Object.entries(element.attributes).filter(([key]) => FONT_REFERENCE.test(key));
    if (references.length === 0) return element;
    return withAttributes(element, Object.fromEntries(references.map(([key, name]) => [key, newName(name)])));
  });

/** Joins the font faces of styles.xml to those of content.xml. */
export function joinedFonts(content: readonly Markup[], pages: readonly Markup[]): Joined {
  return joined(content, pages, [], renameFonts);
}
