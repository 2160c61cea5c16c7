import type { OdfElement } from "@odfsmith/dom";
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import type { CellComment } from "../content/comment.js";
import { embeddedLink, FRAME_OPTIONS, type FrameOptions, frameAttributes } from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import { prepareRichText, type RichText, storedLink, toParagraphs } from "../content/rich-text.js";
import { checkFlag, checkOptions, refuseOption } from "../core/options.js";
import { checkText } from "../core/value.js";
import type { TextFormat } from "../styles/formats.js";
import { formatter, TEXT_PROPERTIES } from "../styles/properties.js";
import { checkCount, editItem, inlineOf, itemsOf, readItem } from "../text/editing.js";
import { Item } from "../text/model/item.js";
import { chainAt, deleteItems, insertItems, positionalText, rechain } from "../text/model/runs.js";
import type { TextStyles } from "../text/text-styles.js";

const KEYS = [...(Object.keys(TEXT_PROPERTIES) as (keyof TextFormat)[]), "link"] as const;

const isLink = ({ name }: Markup): boolean => name === "text:a";
const isSpan = ({ name }: Markup): boolean => name === "text:span";

/** The stored form of a comment's date. A `Date` is given in UTC, to the second. */
function commentTime(date: string | Date): string {
  const isValidDate = date instanceof Date && !Number.isNaN(date.getTime());
  const time = isValidDate ? date.toISOString().slice(0, "YYYY-MM-DDThh:mm:ss".length) : String(date);
  if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/.test(time)) refuseOption("date", "a Date or an ISO date and time", date);
  return time;
}

/** Numbers the footnotes or endnotes of a part from 1. One that has a label of its own is not counted. */
function renumberNotes(root: OdfElement, kind: "footnote" | "endnote"): void {
  const citations = root
    .descendants("text:note")
    .filter((note) => note.getRaw("text:note-class") === kind)
    .flatMap((note) => note.children("text:note-citation"))
    .filter((citation) => citation.getRaw("text:label") === undefined);
  for (const [index, citation] of citations.entries()) {
    if (/^\d*$/.test(citation.text)) citation.text = String(index + 1);
  }
}

/** The first of `stem` and a number that no element of a kind has for an attribute. */
function freeName(element: OdfElement, kind: string, attribute: string, stem: string): string {
  const taken = new Set(element.part.root.descendants(kind).map((each) => each.getRaw(attribute)));
  let count = taken.size + 1;
  while (taken.has(stem + count)) count++;
  return stem + count;
}

/**
 * Some characters of a paragraph, or a place between two. A field, picture or comment counts as one.
 * It holds positions, so an edit before it in the same paragraph does not move it.
 */
export class TextRange {
  readonly start: number;
  #end: number;
  readonly #element: OdfElement;
  readonly #styles: TextStyles;

  /** @internal */
  constructor(element: OdfElement, styles: TextStyles, start: number, end: number) {
    this.#element = element;
    this.#styles = styles;
    this.start = start;
    this.#end = end;
  }

  /** The position after the last character. */
  get end(): number {
    return this.#end;
  }

  /** With U+FFFC for each object. New text is formatted like the start of the old, with its own formats on top. */
  get text(): string {
    return positionalText(readItem("paragraph", this.#element).children.items).slice(this.start, this.#end);
  }

  set text(text: RichText) {
    const items = itemsOf(inlineOf(text, this.#styles));
    this.#edit((paragraph) => {
      const chain =
        this.#end > this.start ? (paragraph.children.at(this.start)?.chain ?? []) : chainAt(paragraph, this.start);
      const marks = deleteItems(paragraph, this.start, this.#end).filter(({ kind }) => kind === "other");
      // Links cannot nest, so the new text's own link wins over the one around it.
      const unlinked = chain.filter((tag) => !isLink(tag));
      for (const item of items) item.chain = [...(item.chain.some(isLink) ? unlinked : chain), ...item.chain];
      insertItems(paragraph, this.start, [...items, ...marks]);
    });
    this.#end = items.reduce((end, { width }) => end + width, this.start);
  }

  /** Puts a format on top of what the characters have. `null` takes a property, or the link, away. */
  format(format: TextFormat & { readonly link?: string | null }): this {
    const { link, ...own } = checkOptions("a text format", format, KEYS);
    const change = formatter(TEXT_PROPERTIES, own);
    const anchor =
      typeof link === "string" ? [markup("text:a", { "xlink:type": "simple", "xlink:href": storedLink(link) })] : [];

    const restyled = (chain: readonly Markup[]): readonly Markup[] => {
      const withSpan = chain.some(isSpan) ? chain : [...chain, markup("text:span")];
      return withSpan
        .map((tag) => (isSpan(tag) ? this.#restyled(tag, change) : tag))
        .filter((tag) => !isSpan(tag) || Object.keys(tag.attributes).length > 0);
    };
    const changed = (chain: readonly Markup[]): readonly Markup[] => {
      const styled = Object.keys(own).length > 0 ? restyled(chain) : chain;
      return link === undefined ? styled : [...anchor, ...styled.filter((tag) => !isLink(tag))];
    };
    this.#edit((paragraph) => rechain(paragraph, this.start, this.#end, changed));
    return this;
  }

  /** A comment on these characters. */
  addComment(comment: Pick<CellComment, "text" | "author" | "date"> | string): this {
    const { text, author, date } =
      typeof comment === "string"
        ? ({ text: comment } as CellComment)
        : checkOptions("a comment", comment, ["text", "author", "date"]);
    const time = date === undefined ? undefined : commentTime(date);
    const facts = [
      author !== undefined && markup("dc:creator", {}, [checkText(author, this.#styles.options)]),
      time !== undefined && markup("dc:date", {}, [time]),
    ];

    // Before ODF 1.2, a comment is at one place.
    const hasEnd = this.#end > this.start && Number(this.#styles.version) >= 1.2;
    const attributes = {
      "office:name": hasEnd ? freeName(this.#element, "office:annotation", "office:name", "comment") : undefined,
    };
    const note = markup("office:annotation", attributes, [...facts, ...this.#paragraphs(text)]);
    const end = markup("office:annotation-end", attributes);

    this.#edit((paragraph) => {
      if (hasEnd) insertItems(paragraph, this.#end, [new Item("commentEnd", end)]);
      insertItems(paragraph, this.start, [new Item("comment", note)]);
    });
    this.#end += hasEnd ? 2 : 1;
    return this;
  }

  /** A footnote after these characters. */
  addFootnote(text: RichText, options: { readonly endnote?: boolean } = {}): this {
    const { endnote = false } = checkOptions("a footnote", options, ["endnote"]);
    const kind = checkFlag("endnote", endnote) ? "endnote" : "footnote";
    const paragraphs = this.#paragraphs(text);
    const style = this.#styles.builtIn(endnote ? "Endnote" : "Footnote", { fontSize: 10 });
    const styled = paragraphs.map((each) => withAttributes(each, { "text:style-name": style }));
    const id = freeName(this.#element, "text:note", "text:id", "ftn");
    const note = markup("text:note", { "text:id": id, "text:note-class": kind }, [
      markup("text:note-citation"),
      markup("text:note-body", {}, styled),
    ]);

    this.#append(new Item("other", note));
    renumberNotes(this.#element.part.root, kind);
    return this;
  }

  /** A picture after these characters, in the line. */
  addPicture(bytes: Uint8Array, options: FrameOptions & { readonly description?: string } = {}): this {
    const { description, ...frame } = checkOptions("a picture", options, [...FRAME_OPTIONS, "description"]);
    const picture = inspectPicture(bytes);
    // This checks the given lengths, before the picture is scaled by them.
    frameAttributes(frame, picture.size({}));
    const attributes = { ...frameAttributes(frame, picture.size(frame)), "text:anchor-type": "as-char" };
    const told = description !== undefined && markup("svg:desc", {}, [checkText(description, this.#styles.options)]);

    // An empty edit checks the range, so that a refusal leaves no picture in the package.
    this.#edit(() => undefined);
    const image = markup("draw:image", embeddedLink(picture.store(this.#styles.files)));
    this.#append(new Item("drawing", markup("draw:frame", attributes, [image, told])));
    return this;
  }

  #restyled(span: Markup, change: (style: Markup) => Markup): Markup {
    const name = span.attributes["text:style-name"];
    const base =
      this.#styles.findAutomatic("text", name) ??
      markup("style:style", { "style:family": "text", "style:parent-style-name": name });
    const style = change(base);

    // A style with no properties of its own says no more than its parent.
    const isEmpty = style.children.length === 0;
    const changed = isEmpty ? style.attributes["style:parent-style-name"] : this.#styles.automatic.share(style, "T");
    return withAttributes(span, { "text:style-name": changed });
  }

  #paragraphs(text: RichText): Markup[] {
    return toParagraphs(prepareRichText(text, this.#styles.options)(this.#styles.automatic));
  }

  #append(item: Item): void {
    this.#edit((paragraph) => insertItems(paragraph, this.#end, [item]));
  }

  #edit(edit: (paragraph: Item) => void): void {
    editItem("paragraph", this.#element, (paragraph) => {
      checkCount("the end of the range", this.#end, this.start, paragraph.children.length);
      edit(paragraph);
    });
  }
}
