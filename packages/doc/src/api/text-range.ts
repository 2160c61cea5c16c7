import type { OdfElement } from "@odfsmith/dom";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { type CellComment, commentTime } from "../content/comment.js";
import { embeddedLink, FRAME_OPTIONS, type FrameOptions, frameAttributes } from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import { prepareRichText, type RichText, storedLink, toParagraphs } from "../content/rich-text.js";
import { checkFlag, checkOptions } from "../core/options.js";
import { checkText } from "../core/value.js";
import { removingFrom } from "../embedding/orphans.js";
import type { TextFormat } from "../styles/formats.js";
import { formatter, TEXT_PROPERTIES } from "../styles/properties.js";
import { checkCount, editItem, freeName, inlineOf, itemsOf, readItem } from "../text/editing.js";
import { Item } from "../text/model/item.js";
import { chainAt, deleteItems, insertItems, positionalText, rechain } from "../text/model/runs.js";
import { renumber } from "../text/renumber.js";
import type { TextStyles } from "../text/text-styles.js";

const KEYS = [...(Object.keys(TEXT_PROPERTIES) as (keyof TextFormat)[]), "link"] as const;

const isLink = ({ name }: Markup): boolean => name === "text:a";
const isSpan = ({ name }: Markup): boolean => name === "text:span";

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
    const write = (paragraph: Item): void => {
      const chain =
        this.#end > this.start ? (paragraph.children.at(this.start)?.chain ?? []) : chainAt(paragraph, this.start);
      const marks = deleteItems(paragraph, this.start, this.#end).filter(
        ({ kind }) => kind === "other" || kind === "commentEnd",
      );
      // Links cannot nest, so the new text's own link wins over the one around it.
      const unlinked = chain.filter((tag) => !isLink(tag));
      for (const item of items) item.chain = [...(item.chain.some(isLink) ? unlinked : chain), ...item.chain];
      insertItems(paragraph, this.start, [...items, ...marks]);
    };
    if (this.text.includes("\ufffc")) removingFrom(this.#element, this.#styles, () => this.#edit(write));
    else this.#edit(write);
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
    this.#styles.checkHolds("a comment");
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

  /** A bookmark around these characters. Its name must be new in the document. */
  addBookmark(name: string): this {
    if (!checkText(name, {})) throw new OdfError("invalid-value", "a bookmark needs a name");
    const marks = ["text:bookmark", "text:bookmark-start"].flatMap((kind) => this.#element.part.root.descendants(kind));
    if (marks.some((each) => each.getRaw("text:name") === name))
      throw new OdfError("already-exists", `there is a bookmark ${shown(name)} already`);
    const mark = (kind: string): Item[] => [new Item("other", markup(kind, { "text:name": name }))];
    this.#edit((paragraph) => {
      const children = paragraph.edit();
      if (this.#end > this.start) children.splice(children.indexBefore(this.#end), 0, mark("text:bookmark-end"));
      insertItems(paragraph, this.start, mark(this.#end > this.start ? "text:bookmark-start" : "text:bookmark"));
    });
    return this;
  }

  /** A footnote after these characters. */
  addFootnote(text: RichText, options: { readonly endnote?: boolean } = {}): this {
    this.#styles.checkHolds("a note");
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
    renumber(this.#styles);
    return this;
  }

  /** A picture after these characters, in the line. */
  addPicture(bytes: Uint8Array, options: FrameOptions & { readonly description?: string } = {}): this {
    this.#styles.checkHolds("a picture");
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
