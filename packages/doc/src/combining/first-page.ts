/** Puts an appended text on pages of its own. */
import { childrenOf, elementsIn, isMarkup, type Markup, withAttributes } from "@odfsmith/xml";
import { isParagraph, SOFT_BREAK } from "../core/inline.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import { isBlockWrapper } from "../text/model/item.js";

const MASTER = "style:master-page-name";
const ANCHOR_PAGE = "text:anchor-page-number";

const familyOf = (block: Markup): "paragraph" | "table" => (isParagraph(block) ? "paragraph" : "table");
const styleKeyOf = (block: Markup): string => (isParagraph(block) ? "text:style-name" : "table:style-name");

/** The paragraphs and tables that are shown, without those inside them, and the soft page breaks between them. */
function* blocksIn(parent: Markup): Generator<Markup> {
  for (const child of childrenOf(parent)) {
    if (isParagraph(child) || child.name === "table:table" || child.name === SOFT_BREAK) yield child;
    else if (isBlockWrapper(child.name) && child.attributes["text:display"] !== "none") yield* blocksIn(child);
  }
}

function replaced(parent: Markup, old: Markup, block: Markup): Markup {
  if (parent === old) return block;
  const children = parent.children.map((child) => (isMarkup(child) ? replaced(child, old, block) : child));
  return children.every((child, index) => child === parent.children[index]) ? parent : { ...parent, children };
}

const firstBlockOf = (story: Markup): Markup | undefined =>
  [...blocksIn(story)].find(({ name }) => name !== SOFT_BREAK);

function inherited(block: Markup, styles: StyleSheet, read: (style: Markup) => string | undefined): string | undefined {
  const lineage = styles.lineage(familyOf(block), block.attributes[styleKeyOf(block)]);
  return lineage.map(read).find((value) => value !== undefined);
}

const propertyOf = (block: Markup, name: string, styles: StyleSheet): string | undefined =>
  inherited(block, styles, (style) => propertySetsOf(style)[familyOf(block)]?.[name]);

const masterOf = (block: Markup, styles: StyleSheet): string | undefined =>
  inherited(block, styles, ({ attributes }) => attributes[MASTER]) || undefined;

/** The master page that a text asks for at its start, if any. */
export function firstMasterOf(story: Markup, styles: StyleSheet): string | undefined {
  const first = firstBlockOf(story);
  return first && masterOf(first, styles);
}

/** How an appended text starts: on a page of a style, on the next page of any, or right after the text before it. */
export type Start = { readonly master: string; readonly restartsNumbers: boolean } | "next-page" | "same-page";

/** The story with its first paragraph or table set to start that way. */
export function withStart(story: Markup, start: Start, styles: StyleSheet): Markup {
  const first = firstBlockOf(story);
  if (!first) return story;
  const family = familyOf(first);
  const isUnbroken = !masterOf(first, styles) && propertyOf(first, "fo:break-before", styles) !== "page";
  if (start === "same-page" && isUnbroken) return story;

  const change = (style: Markup): Markup => {
    if (typeof start === "string") {
      const unmastered = masterOf(first, styles) ? withAttributes(style, { [MASTER]: "" }) : style;
      return withProperties(unmastered, family, { "fo:break-before": start === "next-page" ? "page" : "auto" });
    }
    const hasNumber = Number(propertyOf(first, "style:page-number", styles)) > 0;
    const numbered =
      start.restartsNumbers && !hasNumber ? withProperties(style, family, { "style:page-number": 1 }) : style;
    return withAttributes(numbered, { [MASTER]: start.master });
  };
  const key = styleKeyOf(first);
  return replaced(story, first, withAttributes(first, { [key]: styles.derive(family, first.attributes[key], change) }));
}

/** By page number, a paragraph that starts on it, as far as the breaks that the text has stored can tell. */
function paragraphsByPage(story: Markup, styles: StyleSheet): Map<number, Markup> {
  const found = new Map<number, Markup>();
  let page = 1;
  let isFirst = true;
  for (const block of blocksIn(story)) {
    if (block.name === SOFT_BREAK) {
      page++;
      continue;
    }
    if (!isFirst && (masterOf(block, styles) || propertyOf(block, "fo:break-before", styles) === "page")) page++;
    isFirst = false;
    const [start] = block.children;
    const startsPage = isMarkup(start) && start.name === SOFT_BREAK;
    const own = page + Number(startsPage);
    if (isParagraph(block) && !found.has(own)) found.set(own, block);
    page += [...elementsIn(block)].filter(({ name }) => name === SOFT_BREAK).length;
    if (propertyOf(block, "fo:break-after", styles) === "page") page++;
  }
  return found;
}

/** A frame that was fixed to a page, now tied to a paragraph but still placed on that paragraph's page. */
function tiedToParagraph(frame: Markup, styles: StyleSheet): Markup {
  if (frame.name === "draw:a")
    return { ...frame, children: childrenOf(frame).map((each) => tiedToParagraph(each, styles)) };
  const old = frame.attributes["draw:style-name"];
  const sets = styles.lineage("graphic", old).map((style) => propertySetsOf(style).graphic);
  const onPage = (key: string): string =>
    sets
      .find((set) => set?.[key])
      ?.[key]?.replace(/^paragraph/, "page")
      .replace(/^(?!page).*/, "page") ?? "page";
  const places = Object.fromEntries(["style:horizontal-rel", "style:vertical-rel"].map((key) => [key, onPage(key)]));
  const style = styles.derive("graphic", old, (base) =>
    withProperties(base, "graphic", { ...places, "style:flow-with-text": false }),
  );
  return withAttributes(frame, { "draw:style-name": style, "text:anchor-type": "paragraph", [ANCHOR_PAGE]: undefined });
}

function pageOfFrame(frame: Markup): number | undefined {
  const { attributes } = frame.name === "draw:a" ? (childrenOf(frame)[0] ?? frame) : frame;
  const isFixed = /^(draw|dr3d):/.test(frame.name) && (attributes["text:anchor-type"] ?? "page") === "page";
  return isFixed ? Number(attributes[ANCHOR_PAGE]) || 1 : undefined;
}

/** Page numbers do not hold in another document, so what is fixed to a page goes into a paragraph on that page. */
export function withoutPageAnchors(story: Markup, styles: StyleSheet, warn: (message: string) => void): Markup {
  const frames = childrenOf(story).filter((child) => pageOfFrame(child) !== undefined);
  if (frames.length === 0) return story;
  let result: Markup = {
    ...story,
    children: story.children.filter((child) => !isMarkup(child) || !frames.includes(child)),
  };
  const hosts = paragraphsByPage(result, styles);
  if (hosts.size === 0) {
    const paragraph: Markup = { name: "text:p", attributes: {}, children: [] };
    result = { ...result, children: [...result.children, paragraph] };
    hosts.set(1, paragraph);
  }

  const guests = new Map<Markup, Markup[]>();
  for (const frame of frames) {
    const page = pageOfFrame(frame) ?? 1;
    const nearest = [...hosts].findLast(([number]) => number <= page) ?? [...hosts][0];
    if (nearest?.[0] !== page)
      warn(`a frame was fixed to page ${page}, where no paragraph is known to start, so it may now be on another`);
    const host = nearest?.[1] as Markup;
    guests.set(host, [...(guests.get(host) ?? []), tiedToParagraph(frame, styles)]);
  }
  for (const [host, own] of guests) result = replaced(result, host, { ...host, children: [...own, ...host.children] });
  return result;
}
