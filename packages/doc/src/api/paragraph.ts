import type { OdfElement } from "@odfsmith/dom";
import { type Content, childOf, elementsIn, type Markup, markup, textOf } from "@odfsmith/xml";
import type { CellComment } from "../content/comment.js";
import { type RichText, readRichText, type TextRun } from "../content/rich-text.js";
import { removingFrom } from "../embedding/orphans.js";
import { trackerOf } from "../text/changes/tracker.js";
import { checkAttached, checkCount, editItem, everyMatchOf, inlineOf, itemsOf, readItem } from "../text/editing.js";
import { Item } from "../text/model/item.js";
import { insertItems, plainText, positionalText, splitParagraph } from "../text/model/runs.js";
import { isAttached } from "../text/ranges.js";
import type { ParagraphFormat, TextStyles } from "../text/text-styles.js";
import { forgetStoredValue } from "../text/tidying.js";
import { TextRange } from "./text-range.js";

const STYLE = "text:style-name";
const LIST_PARTS = new Set(["text:list", "text:list-item", "text:list-header"]);

/** Whether an item is part of what a paragraph says, as opposed to a note, frame or mark in it. */
function isText({ kind, tag }: Item): boolean {
  return ["text", "tab", "break", "field"].includes(kind) || tag.name === "text:ruby";
}

/** Takes a block out, with the lists that it leaves empty and the files that only it used. */
export function removeBlock(element: OdfElement, styles: TextStyles): void {
  let gone = element;
  while (gone.parent && LIST_PARTS.has(gone.parent.name) && gone.parent.children().length === 1) gone = gone.parent;

  if (!isAttached(element)) return;
  forgetStoredValue(element.parent);
  const tracker = trackerOf(element);
  tracker?.removing(element);
  if (tracker) gone.remove();
  else removingFrom(gone, styles, () => gone.remove());
}

/** A paragraph or heading. It is live: reading changes nothing, and assigning edits the document. */
export class Paragraph {
  readonly element: OdfElement<"text:p" | "text:h">;
  readonly #styles: TextStyles;

  /** @internal */
  constructor(element: OdfElement, styles: TextStyles) {
    this.element = element as OdfElement<"text:p" | "text:h">;
    this.#styles = styles;
  }

  /** Without its notes and frames. Assigning replaces the text and fields, and keeps those and any bookmarks. */
  get text(): string {
    return plainText(this.#item());
  }

  set text(text: RichText) {
    const added = itemsOf(inlineOf(text, this.#styles));
    editItem("paragraph", this.element, (paragraph) => {
      const { items } = paragraph.edit();
      const first = Math.max(items.findIndex(isText), 0);
      const kept = items.slice(first).filter((item) => !isText(item));
      paragraph.children.splice(first, items.length - first, [...added, ...kept]);
    });
  }

  /** The text as runs, with their own formats, links and fields. */
  get richText(): (string | TextRun)[] {
    const styles = this.#styles;
    const visible = this.#item().children.items.filter(({ isContainer, kind }) => !isContainer && kind !== "other");
    const content = visible.map((item) =>
      item.chain.reduceRight<Content>(
        (inner, tag) => ({ ...tag, children: [inner] }),
        item.kind === "text" ? item.text : item.tag,
      ),
    );
    return readRichText([markup("text:p", {}, content)], (name) =>
      styles.lineage("text", name).map((style) => styles.propertiesOf(style)),
    );
  }

  /** The level of a heading, from 1; `null` for any other paragraph. */
  get headingLevel(): number | null {
    return this.element.name === "text:h" ? Number(this.element.getRaw("text:outline-level") ?? 1) : null;
  }

  /** How deep in a list it is, from 1; `null` outside lists. */
  get listLevel(): number | null {
    let count = 0;
    for (let at = this.element.parent; at?.name.startsWith("text:list"); at = at.parent) {
      if (at.name === "text:list") count++;
    }
    return count || null;
  }

  /** The format in effect, with what its styles give. */
  get effectiveFormat(): ParagraphFormat {
    return this.#styles.formatOf(this.element.getRaw(STYLE));
  }

  /** Puts a format on top of the one that it has. */
  format(format: ParagraphFormat): this {
    checkAttached(this.element);
    this.element.setRaw(STYLE, this.#styles.restyler(format)(this.element.getRaw(STYLE)));
    return this;
  }

  /** The text of each footnote and endnote in it. */
  get footnotes(): string[] {
    return this.#within("text:note-body").map((body) => plainText(new Item("story", body)));
  }

  /** Each comment's plain text, with its author and date where it has them. */
  get comments(): CellComment[] {
    return this.#within("office:annotation").map((note) => {
      const author = childOf(note, "dc:creator");
      const date = childOf(note, "dc:date");
      return {
        text: plainText(new Item("comment", note)),
        ...(author && { author: textOf(author) }),
        ...(date && { date: textOf(date) }),
      };
    });
  }

  /** The path in the package, or the link, of each picture in it. */
  get pictures(): string[] {
    return this.#within("draw:image").flatMap(({ attributes }) => attributes["xlink:href"] ?? []);
  }

  /** The characters from `start` up to `end`, counted from 0. By default, all. */
  range(start = 0, end?: number): TextRange {
    const { length } = this.#item().children;
    checkCount("start", start, 0, length);
    const stop = checkCount("end", end ?? length, start, length);
    return new TextRange(this.element, this.#styles, start, stop);
  }

  /** Every match, even across changes of format. */
  findAll(pattern: string | RegExp): TextRange[] {
    const matches = [...positionalText(this.#item().children.items).matchAll(everyMatchOf(pattern))];
    return matches.map(({ 0: found, index }) => new TextRange(this.element, this.#styles, index, index + found.length));
  }

  /** Adds text at the end, in the paragraph's own format. */
  append(text: RichText): this {
    const items = itemsOf(inlineOf(text, this.#styles));
    editItem("paragraph", this.element, (paragraph) => insertItems(paragraph, paragraph.children.length, items));
    return this;
  }

  /** Moves all from a position on into a new paragraph like this one, and returns that. */
  split(position: number): Paragraph {
    const cut = (paragraph: Item): Markup => {
      checkCount("the position", position, 0, paragraph.children.length);
      return splitParagraph(paragraph, position, this.#styles.automatic).toMarkup();
    };
    const added = this.#addAfter(editItem("paragraph", this.element, cut, { mayTrack: false }));
    trackerOf(added)?.split(this.element, added);
    return new Paragraph(added, this.#styles);
  }

  #addAfter(rest: Markup): OdfElement {
    const holder = this.element.parent ?? this.element;
    if (holder.name !== "text:list-item" || !holder.parent) return holder.add(rest, this.element.node.nextSibling);

    // In a list, the rest starts a new item, and takes along all that followed it in the old one.
    const entry = holder.parent.add(markup("text:list-item"), holder.node.nextSibling);
    const added = entry.add(rest);
    for (const later of holder.children().slice(holder.children().indexOf(this.element) + 1)) {
      entry.add(later.toMarkup(), null);
      later.remove();
    }
    return added;
  }

  /** Takes it out, with the lists that it leaves empty and the files that only it used. */
  remove(): void {
    removeBlock(this.element, this.#styles);
  }

  #item(): Item {
    return readItem("paragraph", this.element);
  }

  #within(name: string): Markup[] {
    return [...elementsIn(this.element.toMarkup())].filter((each) => each.name === name);
  }
}
