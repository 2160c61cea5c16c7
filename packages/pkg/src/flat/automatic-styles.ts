/** A flat file has one set of automatic styles and fonts, where a package has one for its content and one for its page styles. */
import { asBytes, elementsIn, type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { renameStyles } from "../names/style-names.js";

const NAME = "style:name";
const nameOf = ({ attributes }: Markup): string => attributes[NAME] ?? "";

/** The names that some elements use, directly or through `styles`. */
function namesUsedBy(users: readonly Markup[], styles: readonly Markup[], names = new Set<string>()): Set<string> {
  const byName = new Map<string, Markup[]>();
  for (const style of styles) byName.set(nameOf(style), [...(byName.get(nameOf(style)) ?? []), style]);
  const note = (element: Markup): void => void renameStyles(element, (name) => (names.add(name) ? name : ""));
  users.forEach(note);
  for (const name of names) byName.get(name)?.forEach(note);
  return names;
}

/** Deals out a flat file's automatic styles. One that both parts may use goes to both. */
export function partitioned(
  all: readonly Markup[],
  pageStyles: readonly Markup[],
  body: readonly Uint8Array[],
): Record<"content" | "styles", Markup[]> {
  const forPages = namesUsedBy(pageStyles, all);
  const isLayout = ({ name }: Markup): boolean => name === "style:page-layout";
  const shared = all.filter((style) => forPages.has(nameOf(style)) && !isLayout(style));
  const own = all.filter((style) => !forPages.has(nameOf(style)) && !isLayout(style));
  const mayBeInBody = (name: string): boolean =>
    shared.length > 200 || body.some((piece) => asBytes(piece).includes(name));
  const forContent = namesUsedBy(own, all, new Set([...own.map(nameOf), ...shared.map(nameOf).filter(mayBeInBody)]));
  return {
    content: all.filter((style) => !isLayout(style) && forContent.has(nameOf(style))),
    styles: all.filter((style) => isLayout(style) || forPages.has(nameOf(style))),
  };
}

/**
 * Joins the definitions of styles.xml to those of content.xml. Equal ones are kept once. Returns them, and the
 * function that makes an element of styles.xml use the names that clashing ones have been given.
 */
function joined(
  content: readonly Markup[],
  pages: readonly Markup[],
  reserved: Iterable<string>,
  rename: (element: Markup, names: (name: string) => string) => Markup,
): [added: Markup[], follow: (element: Markup) => Markup] {
  const spelling = (style: Markup): string =>
    JSON.stringify(
      [...elementsIn(style)].map(({ name, attributes, children }) => [
        name,
        Object.entries(attributes).sort(),
        children.filter((child) => typeof child === "string" && child.trim()),
      ]),
    );
  const [known, inContent] = [new Set(content.map(spelling)), new Set(content.map(nameOf))];
  const taken = new Set([...reserved, ...inContent, ...pages.map(nameOf)]);
  const names = new Map<string, string>();
  const follow = (element: Markup): Markup => rename(element, (name) => names.get(name) ?? name);
  // A style that is spelled the same may use one that is not.
  for (let size = -1; size < names.size; ) {
    size = names.size;
    for (const style of pages) {
      const name = nameOf(style);
      if (!inContent.has(name) || names.has(name) || known.has(spelling(follow(style)))) continue;
      let free = `M${name}`;
      while (taken.has(free)) free = `M${free}`;
      taken.add(free);
      names.set(name, free);
    }
  }
  const added = pages.filter((style) => names.has(nameOf(style)) || !inContent.has(nameOf(style)));
  return [
    added.map((style) => withAttributes(follow(style), { [NAME]: names.get(nameOf(style)) ?? style.attributes[NAME] })),
    follow,
  ];
}

export function joinedStyles(
  content: readonly Markup[],
  pages: readonly Markup[],
  named: readonly Markup[],
): ReturnType<typeof joined> {
  return joined(content, pages, named.map(nameOf), renameStyles);
}

export function joinedFonts(content: readonly Markup[], pages: readonly Markup[]): ReturnType<typeof joined> {
  return joined(content, pages, [], (root, rename) =>
    mapElements(root, (element) => {
      const fonts = Object.entries(element.attributes).filter(([key]) =>
        /^style:font-name(-asian|-complex)?$/.test(key),
      );
      return fonts.length > 0
        ? withAttributes(element, Object.fromEntries(fonts.map(([key, name]) => [key, rename(name)])))
        : element;
    }),
  );
}
