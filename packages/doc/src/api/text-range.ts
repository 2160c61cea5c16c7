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
      for (const item of items)
        item.chain = [
          ...chain.filter(({ name }) => name !== "text:a" || !item.chain.some((own) => own.name === name)),
          ...item.chain,
        ];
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
      const isStyled = (tag: Markup): boolean => tag.name === "text:span";
      const spans = (chain.some(isStyled) ? chain : [...chain, markup("text:span")]).map((tag) =>
        isStyled(tag) ? this.#restyled(tag, change) : tag,
      );
      return spans.filter((tag) => !isStyled(tag) || Object.keys(tag.attributes).length > 0);
    };
    this.#edit((paragraph) =>
      rechain(paragraph, this.start, this.#end, (chain) => {
        const styled = Object.keys(own).length > 0 ? restyled(chain) : chain;
        return link === undefined ? styled : [...anchor, ...styled.filter(({ name }) => name !== "text:a")];
      }),
    );
    return this;
  }

  /** A comment on these characters. */
  addComment(comment: Pick<CellComment, "text" | "author" | "date"> | string): this {
    const { text, author, date } =
      typeof comment === "string"
        ? ({ text: comment } as CellComment)
        : checkOptions("a comment", comment, ["text", "author", "date"]);
    const time =
      date === undefined
        ? date
        : date instanceof Date && !Number.isNaN(date.getTime())
          ? date.toISOString().slice(0, 19)
          : String(date);
    if (time !== undefined && !/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/.test(time))
      refuseOption("date", "a Date or an ISO date and time", date);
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
    this.#edit((paragraph) => {
      if (hasEnd)
        insertItems(paragraph, this.#end, [new Item("commentEnd", markup("office:annotation-end", attributes))]);
      insertItems(paragraph, this.start, [new Item("comment", note)]);
    });
    this.#end += 1 + Number(hasEnd);
    return this;
  }

  /** A footnote after these characters. */
  addFootnote(text: RichText, options: { readonly endnote?: boolean } = {}): this {
    const { endnote = false } = checkOptions("a footnote", options, ["endnote"]);
    const kind = checkFlag("endnote", endnote) ? "endnote" : "footnote";
    const paragraphs = this.#paragraphs(text);
    const style = this.#styles.builtIn(endnote ? "Endnote" : "Footnote", { fontSize: 10 });
    const body = markup(
      "text:note-body",
      {},
      paragraphs.map((each) => withAttributes(each, { "text:style-name": style })),
    );
    const id = freeName(this.#element, "text:note", "text:id", "ftn");
    this.#append(
      new Item(
        "other",
        markup("text:note", { "text:id": id, "text:note-class": kind }, [markup("text:note-citation"), body]),
      ),
    );
    const notes = this.#element.part.root
      .descendants("text:note")
      .filter((note) => note.getRaw("text:note-class") === kind);
    const citations = notes
      .flatMap((note) => note.children("text:note-citation"))
      .filter((citation) => citation.getRaw("text:label") === undefined);
    for (const [index, citation] of citations.entries())
      if (/^\d*$/.test(citation.text)) citation.text = String(index + 1);
    return this;
  }

  /** A picture after these characters, in the line. */
  addPicture(bytes: Uint8Array, options: FrameOptions & { readonly description?: string } = {}): this {
    const { description, ...frame } = checkOptions("a picture", options, [...FRAME_OPTIONS, "description"]);
    const picture = inspectPicture(bytes);
    frameAttributes(frame, picture.size({}));
    const attributes = { ...frameAttributes(frame, picture.size(frame)), "text:anchor-type": "as-char" };
    const told = description !== undefined && markup("svg:desc", {}, [checkText(description, this.#styles.options)]);
    this.#edit(() => undefined);
    this.#append(
      new Item(
        "drawing",
        markup("draw:frame", attributes, [markup("draw:image", embeddedLink(picture.store(this.#styles.files))), told]),
      ),
    );
    return this;
  }

  #restyled(span: Markup, change: (style: Markup) => Markup): Markup {
    const name = span.attributes["text:style-name"];
    const style = change(
      this.#styles.findAutomatic("text", name) ??
        markup("style:style", { "style:family": "text", "style:parent-style-name": name }),
    );
    return withAttributes(span, {
      "text:style-name":
        style.children.length > 0
          ? this.#styles.automatic.share(style, "T")
          : style.attributes["style:parent-style-name"],
    });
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
