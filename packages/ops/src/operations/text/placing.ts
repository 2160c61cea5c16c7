/** Puts items in their place, with the format that an operation gives. */
import { type Item, Lists, Runs } from "@odfsmith/doc/inside";
import type { Markup } from "@odfsmith/xml";
import type { Attrs } from "../../attrs/attrs.js";
import { applyChildAttrs, formattedChain, formattedTag, openedBy, rewrap, tagKey } from "./formats.js";
import { applyListAttrs } from "./list-places.js";
import type { Formatted } from "./shapes.js";
import { expectParent, type Site } from "./site.js";

/** What `make` made of the same tags with the same `attrs` before. A diff gives one such object again and again. */
function remembered(
  site: Site,
  attrs: Attrs,
  kind: string,
  tags: readonly Markup[],
  make: () => readonly Markup[],
): readonly Markup[] {
  const { known } = site.session;
  const own = known.get(attrs) ?? new Map<string, readonly Markup[]>();
  const key = `${site.story.part.path} ${kind}${tags.map(tagKey)}`;
  const result = own.get(key) ?? make();
  known.set(attrs, own.set(key, result));
  return result;
}

function tagWith(site: Site, item: Pick<Item, "kind" | "tag">, attrs: Attrs | undefined): Markup {
  if (!attrs) return item.tag;
  const make = (): Markup[] => [formattedTag(item, attrs, site.story.styles, site.adopt)];
  const [tag = item.tag] = site.hasStyles ? make() : remembered(site, attrs, item.kind, [item.tag], make);
  return { ...tag, children: item.tag.children };
}

/** `formattedChain` at a site, which remembers its answers where it can. */
export function chainWith(site: Site, chain: readonly Markup[], attrs: Attrs | undefined): readonly Markup[] {
  if (!attrs) return chain;
  const make = (): readonly Markup[] => formattedChain(chain, attrs, site.story.styles, site.adopt);
  return site.hasStyles ? make() : remembered(site, attrs, "chain", chain, make);
}

/** Settles all styles, and gives the function that formats the item at an index. */
export function prepareFormat(
  site: Site,
  item: Pick<Item, "kind" | "tag">,
  { attrs: given, wrap, automaticName }: Formatted,
): (index: number) => void {
  const { story, siblings, adopt } = site;
  const attrs = given ?? undefined;
  const tag =
    automaticName === undefined
      ? tagWith(site, item, attrs)
      : formattedTag(item, attrs, story.styles, adopt, automaticName);
  const opened = wrap && openedBy(wrap, adopt);

  return (index) => {
    const own = siblings.items[index];
    if (!own) return;
    siblings.rewind(index);
    if (tag !== own.tag) own.tag = tag;
    applyChildAttrs(own, attrs, story.styles);
    if (site.parent.kind === "paragraph") return;
    if (opened) rewrap(siblings, index, wrap?.keep ?? 0, opened);
    else if (own.kind === "paragraph")
      applyListAttrs(siblings, index, attrs, (id) => site.session.aliasesIn(story.part).get(id) ?? id);
  };
}

/** Adds one item that is not in a paragraph. */
export function addBlock(site: Site, item: Item, change: Formatted): void {
  const format = prepareFormat(site, item, change);
  const index = site.siblings.indexOf(site.position);
  item.chain = change.wrap ? [] : Lists.chainForNew(site.parent, index);
  site.siblings.splice(index, 0, [item]);
  format(index);
}

function chainForInline(site: Site, item: Item | undefined, { wrap, attrs }: Formatted): readonly Markup[] {
  const inherited = Runs.chainAt(site.parent, site.position);
  if (wrap) return openedBy(wrap, site.adopt);
  return item?.isContainer ? inherited : chainWith(site, inherited, attrs ?? undefined);
}

/** Adds items to a paragraph. One that has a style of its own takes `attrs` for that; for others, they are those of the text. */
export function addInline(site: Site, make: (chain: readonly Markup[]) => Item[], change: Formatted): Item[] {
  expectParent(site, "paragraph");
  const { siblings, position } = site;
  const [sample] = make([]);
  const items = make(chainForInline(site, sample, change));

  const format = items[0] && items[0].kind !== "text" ? prepareFormat(site, items[0], change) : undefined;
  const index = siblings.indexOf(position);
  siblings.splice(index, 0, items);
  format?.(index);
  return items;
}
