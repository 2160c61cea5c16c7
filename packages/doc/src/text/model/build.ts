/** From items back to markup. */
import { asCount, COLUMNS_REPEATED, COVERED_CELL, withCount } from "@odfsmith/dom";
import { type Content, childrenOf, type Markup, markup, pushContent, withAttributes } from "@odfsmith/xml";
import { RUBY_BASE } from "../../core/inline.js";
import { inlineContent } from "../../core/paragraphs.js";
import type { Component } from "./component.js";
import { layOut } from "./grid.js";

const sameTag = (a: Markup, b: Markup | undefined): boolean =>
  a === b ||
  (a.name !== "text:ruby" && a.name === b?.name && JSON.stringify(a.attributes) === JSON.stringify(b.attributes));

/** A list or section that something has cut in two goes on under no id or name of its own. */
function continued(tag: Markup, count: number, isOutermost: boolean): Markup {
  const name = tag.name === "text:section" ? `${tag.attributes["text:name"]} ${count}` : tag.attributes["text:name"];
  const goesOn =
    tag.name === "text:list" && isOutermost ? { "text:continue-numbering": true, "text:continue-list": undefined } : {};
  return withAttributes(tag, { "xml:id": undefined, "text:start-value": undefined, "text:name": name, ...goesOn });
}

function around(tag: Markup, children: Content[]): Markup {
  if (tag.name !== "text:ruby") return { ...tag, children };
  const base = { ...markup(RUBY_BASE), children };
  return { ...tag, children: [base, ...childrenOf(tag, "text:ruby-text")] };
}

/** How many of the open elements, outermost first, lie around an item too. */
function sharedDepth(open: readonly { tag: Markup }[], { chain, maxShared }: Component, isInline: boolean): number {
  for (const [depth, { tag }] of open.entries()) {
    const isShared = isInline ? sameTag(tag, chain[depth]) : tag === chain[depth];
    if (!isShared || depth >= maxShared) return depth;
  }
  return open.length;
}

/** Puts the content of each item inside its chain. In a paragraph, equal spans side by side become one. */
function nest(
  items: readonly Component[],
  contentOf: (item: Component, index: number) => readonly Content[],
  isInline: boolean,
): Content[] {
  const root: Content[] = [];
  const open: { tag: Markup; children: Content[] }[] = [];
  const opened = new Map<Markup, number>();
  for (const [index, item] of items.entries()) {
    const depth = sharedDepth(open, item, isInline);
    open.length = depth;
    for (const tag of item.chain.slice(depth)) {
      const count = (opened.get(tag) ?? 0) + 1;
      opened.set(tag, count);
      const isOutermost = !open.some((each) => each.tag.name === "text:list");
      const siblings = open.at(-1)?.children ?? root;
      // A ruby that was cut in two keeps its reading over the first part.
      const isPlain = tag.name === "text:ruby" && count > 1;
      const children: Content[] = isPlain ? siblings : [];
      if (!isPlain) siblings.push(around(count > 1 ? continued(tag, count, isOutermost) : tag, children));
      open.push({ tag, children });
    }
    for (const content of contentOf(item, index)) pushContent(open.at(-1)?.children ?? root, content);
  }
  return root;
}

function inlineOf(items: readonly Component[]): Content[] {
  const textOf = ({ text }: Component, index: number): Content[] => {
    // A space that follows a word, even in another span, can be written as itself.
    const isAfterWord = /[^ ]$/.test(items[index - 1]?.text ?? "");
    const isBeforeMore = items.slice(index + 1, index + 2).some(({ kind }) => kind !== "other");

    // A full stop stands in for each neighbour while the spaces are spelled, and is then cut off.
    const content = inlineContent(`${isAfterWord ? "." : ""}${text}${isBeforeMore ? "." : ""}`);
    if (isAfterWord) content[0] = String(content[0]).slice(1);
    if (isBeforeMore) content[content.length - 1] = String(content.at(-1)).slice(0, -1);
    return content;
  };
  return nest(items, (item, index) => (item.kind === "text" ? textOf(item, index) : [item.toMarkup()]), true);
}

/** A row's cells, with as many covered ones as the spans ask for. */
function rowOf(row: Component, covers: readonly number[]): Markup {
  const children: Markup[] = [];
  let cell = 0;
  let present = 0;
  const pad = (): void => {
    const missing = (covers[cell++] ?? 0) - present;
    if (missing > 0) children.push(withCount(markup(COVERED_CELL), COLUMNS_REPEATED, missing));
    present = 0;
  };
  for (const item of row.children.items) {
    if (item.kind === "cell") pad();
    else if (item.tag.name === COVERED_CELL) present += asCount(item.tag.attributes[COLUMNS_REPEATED]);
    children.push(item.toMarkup());
  }
  pad();
  return { ...row.tag, children };
}

/** The content of a container's element, made anew from its items and their chains. */
export function buildChildren(item: Component): Content[] {
  const { items } = item.children;
  if (item.kind === "paragraph") return inlineOf(items);

  const layout = item.kind === "table" ? layOut(item) : undefined;
  const markupOf = (child: Component): Markup =>
    layout && child.kind === "row" ? rowOf(child, layout.get(child)?.covers ?? []) : child.toMarkup();
  return nest(items, (child) => [markupOf(child)], false);
}
