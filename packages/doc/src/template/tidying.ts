/** What keeps filled markup valid: fresh names for copies, whole ranges, and the page breaks of paragraphs that went. */
import { ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import {
  type Content,
  childrenOf,
  elementsIn,
  isMarkup,
  type Markup,
  mapElements,
  withAttributes,
} from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { kindDefinedBy, type Rename, withNames } from "../embedding/names.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import { CHANGE_ID, idOfRegion, TRACKED } from "../text/changes/regions.js";
import { halfOf } from "../text/ranges.js";

/** Stands for a paragraph that has gone, and holds the style with the page break that the next one is to take over. */
export const GONE_PARAGRAPH = "#paragraph";

/** Whether an element has a name or id that must be unique, or marks a tracked change. */
export function isNamed({ name, attributes }: Markup): boolean {
  return CHANGE_ID in attributes || Object.keys(attributes).some((key) => kindDefinedBy(name, key));
}

function without(element: Markup, goes: (child: Markup) => boolean): Markup {
  return mapElements(element, (each) => {
    const children = each.children.filter((child) => !isMarkup(child) || !goes(child));
    return children.length === each.children.length ? each : { ...each, children };
  });
}

/** A further copy of some content. What points to something in it follows, and its tracked changes count as accepted. */
export function withFreshNames(copy: Markup, claim: Rename): Markup {
  const fresh = new Map<string, string>();
  for (const { name, attributes } of elementsIn(copy)) {
    for (const [key, value] of Object.entries(attributes)) {
      const kind = kindDefinedBy(name, key);
      if (kind && !fresh.has(`${kind} ${value}`)) fresh.set(`${kind} ${value}`, claim(kind, value));
    }
  }
  const rename: Rename = (kind, name) => fresh.get(`${kind} ${name}`) ?? name;
  const untracked = without(copy, ({ attributes }) => CHANGE_ID in attributes);
  return mapElements(untracked, (element) => withNames(element, rename, "bookmark"));
}

/** Takes out the marks of ranges whose other end has gone, and the records of changes that nothing marks. */
export function withWholeRanges(story: Markup): Markup {
  const balances = new Map<string, number>();
  const marked = new Set<string | undefined>();
  for (const element of elementsIn(story)) {
    const half = halfOf(element);
    if (half) balances.set(half.key, (balances.get(half.key) ?? 0) + (half.isStart ? 1 : -1));
  }
  // A comment needs no end.
  const isLoose = (element: Markup): boolean =>
    element.name !== "office:annotation" && Boolean(balances.get(halfOf(element)?.key ?? ""));
  const whole = [...balances.values()].some(Boolean) ? without(story, isLoose) : story;
  if (!childrenOf(whole, TRACKED)[0]?.children.length) return whole;
  for (const { attributes } of elementsIn(whole)) marked.add(attributes[CHANGE_ID]);
  return without(whole, (element) => element.name === "text:changed-region" && !marked.has(idOfRegion(element)));
}

/** Whether filling has left an element without what it must hold. */
export function isEmptied(element: Markup): boolean {
  const { name, children } = element;
  if (name === ROW) return false;
  if (name === "table:table" || ROW_WRAPPERS.has(name))
    return !childrenOf(element).some((child) => child.name === ROW || ROW_WRAPPERS.has(child.name));
  if (name === "draw:frame")
    return !childrenOf(element).some((child) => !/^svg:|^draw:(glue|contour)/.test(child.name));
  return /^(text:(list|list-item|numbered-paragraph)|draw:[ag])$/.test(name) && !children.some(isMarkup);
}

/** The automatic style of a paragraph, if that starts a page or column. */
export function breakOf({ attributes }: Markup, styles: StyleSheet): Markup | undefined {
  const style = styles.findAutomatic("paragraph", attributes["text:style-name"]);
  const before = style && propertySetsOf(style).paragraph?.["fo:break-before"];
  return style?.attributes["style:master-page-name"] || (before && before !== "auto") ? style : undefined;
}

/** A paragraph or table that starts a page as the paragraph `gone` did. */
function startingPage(block: Markup, gone: Markup, styles: StyleSheet): Markup {
  const family = block.name === "table:table" ? "table" : "paragraph";
  if (family === "paragraph" && !isParagraph(block)) {
    const [first] = childrenOf(block);
    return {
      ...block,
      children: block.children.map((child) => (child === first ? startingPage(first, gone, styles) : child)),
    };
  }
  const attribute = family === "table" ? "table:style-name" : "text:style-name";
  const master = gone.attributes["style:master-page-name"] || undefined;
  const { "fo:break-before": before, "style:page-number": number } = propertySetsOf(gone).paragraph ?? {};
  const name = styles.derive(family, block.attributes[attribute], (style) =>
    withProperties(withAttributes(style, { "style:master-page-name": master }), family, {
      "fo:break-before": before,
      "style:page-number": number,
    }),
  );
  return withAttributes(block, { [attribute]: name });
}

/** Takes out what stands for paragraphs that have gone. What follows one takes its page break; at the end, that is dropped. */
export function withBreaksPassedOn(blocks: Content[], stylesOf: () => StyleSheet): Content[] {
  let broken: Markup | undefined;
  return blocks.flatMap((block) => {
    if (!isMarkup(block)) return block;
    if (block.name === GONE_PARAGRAPH) {
      broken = childrenOf(block)[0];
      return [];
    }
    const gone = broken;
    broken = undefined;
    return gone ? startingPage(block, gone, stylesOf()) : block;
  });
}
