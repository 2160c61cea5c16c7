/** Bookmarks, as places to read and write at. */
import type { OdfElement } from "@odfsmith/dom";
import { type Content, isMarkup, type Markup, mapElements, markup } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { cutRanges } from "./changes/cut.js";
import { editItem, itemsOf, readItem } from "./editing.js";
import { Item } from "./model/item.js";
import { chainAt, plainText } from "./model/runs.js";

const POINT = "text:bookmark";
const START = "text:bookmark-start";
const END = "text:bookmark-end";

/** The marks and paragraphs within an element in order, without those of deleted text. */
function* marksAndParagraphs(parent: OdfElement): Generator<OdfElement> {
  for (const child of parent.children()) {
    if (child.name.startsWith(POINT) ? !child.name.endsWith("-ref") : isParagraph(child)) yield child;
    if (child.name !== "text:tracked-changes") yield* marksAndParagraphs(child);
  }
}

/** The mark that starts each bookmark of a story. */
export function bookmarksIn(story: OdfElement): OdfElement[] {
  return [...marksAndParagraphs(story)].filter(({ name }) => name === POINT || name === START);
}

/** The paragraph that an element lies in. */
export function paragraphAround(element: OdfElement | undefined): OdfElement | undefined {
  let around = element?.parent;
  while (around && !isParagraph(around)) around = around.parent;
  return around;
}

const isMarkOf = ({ name, attributes }: Markup, kind: string, label: string | undefined): boolean =>
  name === kind && attributes["text:name"] === label;

/** The text from one element to another, with a line feed between paragraphs. Notes and frames are left out. */
export function textBetween(
  story: Markup,
  isStart: (element: Markup) => boolean,
  isEnd: (element: Markup) => boolean,
): string {
  const lines: string[] = [];
  let state: "before" | "within" | "after" = "before";
  const pass = (element: Markup): void => {
    if (state === "before" && isStart(element)) state = "within";
    else if (state === "within" && isEnd(element)) state = "after";
  };
  const readParagraph = (paragraph: Markup): void => {
    let line = state === "within" ? "" : undefined;
    for (const item of new Item("paragraph", paragraph).children.items) {
      if (state === "before" && item.kind !== "text") visit(item.tag, true);
      else if (state === "within" && !item.isContainer) line = (line ?? "") + plainText(item);
      pass(item.tag);
      if (state === "within") line ??= "";
    }
    if (line !== undefined) lines.push(line);
  };
  const visit = (parent: Markup, isNested = false): void => {
    for (const child of parent.children) {
      if (!isMarkup(child) || state === "after" || child.name === "text:tracked-changes") continue;
      if (isParagraph(child)) readParagraph(child);
      else {
        if (!isNested) pass(child);
        visit(child);
      }
    }
  };
  visit(story);
  return lines.join("\n");
}

/** What a bookmark holds. */
export function textOfBookmark(story: Markup, name: string): string {
  return textBetween(
    story,
    (element) => isMarkOf(element, START, name),
    (element) => isMarkOf(element, END, name),
  );
}

/** Draws a bookmark that reaches beyond its paragraph together, to an empty one. Its text goes. */
export function collapseBookmark(story: OdfElement, name: string): void {
  const { markup: old, checkIn } = story.checkOut();
  const fresh = (kind: string, label: string): Markup => markup(kind, { "text:name": label });
  // The cut takes its own marks along, so it gets a pair inside those that are to stay.
  const inner = `\0${name}`;
  const doubled = (child: Content): Content[] => {
    if (isMarkup(child) && isMarkOf(child, START, name)) return [child, fresh(START, inner)];
    return isMarkup(child) && isMarkOf(child, END, name) ? [fresh(END, inner), child] : [child];
  };
  const marked = mapElements(old, (element) => {
    const children = element.children.flatMap(doubled);
    return children.length > element.children.length ? { ...element, children } : element;
  });
  const isInner = (child: Content): boolean => isMarkup(child) && child.attributes["text:name"] === inner;
  const cut = cutRanges(marked, new Set([`${POINT} ${inner}`]));
  checkIn(
    mapElements(cut, (element) =>
      element.children.some(isInner)
        ? { ...element, children: element.children.filter((child) => !isInner(child)) }
        : element,
    ),
  );
}

/** Whether a bookmark starts and ends in one paragraph. */
export function liesInParagraph(start: OdfElement): boolean {
  const paragraph = paragraphAround(start);
  const name = start.getRaw("text:name");
  return (
    start.name === POINT ||
    (paragraph !== undefined &&
      readItem("paragraph", paragraph).children.items.some(({ tag }) => isMarkOf(tag, END, name)))
  );
}

/** Puts content in place of what a bookmark holds in its first paragraph. It is formatted like the start of the old. */
export function writeAtBookmark(start: OdfElement, content: readonly Content[]): void {
  const name = start.getRaw("text:name");
  editItem("paragraph", paragraphAround(start) as OdfElement, (paragraph) => {
    const children = paragraph.edit();
    const { items } = children;
    const first = items.findIndex(({ tag }) => isMarkOf(tag, start.name, name));
    const end = items.findIndex(({ tag }) => isMarkOf(tag, END, name));
    const stop = end < 0 ? items.length : end;
    const old = start.name === POINT ? [] : items.slice(first + 1, stop);
    const position = items.slice(0, first).reduce((sum, { width }) => sum + width, 0);
    const chain = old.find(({ kind }) => kind !== "other")?.chain ?? chainAt(paragraph, position);
    const added = itemsOf(content);
    for (const item of added)
      item.chain = [
        ...chain.filter((tag) => tag.name === "text:span" || item.chain.every((own) => own.name !== tag.name)),
        ...item.chain,
      ];

    const kept = old.filter(({ kind }) => kind === "other" || kind === "commentEnd");
    const mark = (kind: string): Item => new Item("other", markup(kind, { "text:name": name }), chain);
    if (start.name === POINT) children.splice(first, 1, [mark(START), ...added, mark(END)]);
    else children.splice(first + 1, old.length, [...added, ...kept]);
  });
}
