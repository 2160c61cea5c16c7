/** The inline tokens of markdown-it as the content of a paragraph. */
import { type Content, type Markup, markup } from "@odfsmith/xml";
import type { Token } from "markdown-it";
import { storedLink, textStyle } from "../../content/rich-text.js";
import { isSafeLink } from "../../content/safe-link.js";
import { checkText } from "../../core/value.js";
import type { TextFormat } from "../../styles/formats.js";
import { formatter, TEXT_PROPERTIES } from "../../styles/properties.js";
import { Item } from "../model/item.js";
import { textItems } from "../model/runs.js";
import type { TextStyles } from "../text-styles.js";

/** What the inline content needs from the blocks around it. */
export interface Surroundings {
  readonly styles: TextStyles;
  note(id: number): Markup;
  /** Undefined for a picture that is not to be shown. */
  picture(source: string, description: string): Markup | undefined;
}

const CODE = { font: "Liberation Mono" };

/** By HTML tag: the format, and the named style that office suites have for it. */
const MARKS: Readonly<Record<string, { format: TextFormat; style?: string }>> = {
  strong: { format: { bold: true }, style: "Strong Emphasis" },
  b: { format: { bold: true }, style: "Strong Emphasis" },
  em: { format: { italic: true }, style: "Emphasis" },
  i: { format: { italic: true }, style: "Emphasis" },
  code: { format: CODE, style: "Source Text" },
  kbd: { format: CODE, style: "Source Text" },
  s: { format: { strikethrough: true } },
  del: { format: { strikethrough: true } },
  u: { format: { underline: true } },
  sup: { format: { position: "superscript" } },
  sub: { format: { position: "subscript" } },
};

/** The text of some tokens, without its formats. */
export function plainOf(tokens: readonly Token[] | null): string {
  return (tokens ?? [])
    .map(({ type, content, children }) =>
      type === "image" ? plainOf(children) : content || (type.endsWith("break") ? " " : ""),
    )
    .join("");
}

class InlineBuilder {
  readonly items: Item[] = [];
  readonly #around: Surroundings;
  /** The tags that are open, outermost first. A link that is not safe has none. */
  readonly #open: { tag: string; href?: string | undefined }[] = [];

  constructor(around: Surroundings) {
    this.#around = around;
  }

  add(token: Token): void {
    const { type, tag, content } = token;
    if (type === "html_inline") this.#html(content);
    else if (type === "image") this.#image(token);
    else if (type === "footnote_ref")
      this.items.push(new Item("other", this.#around.note((token.meta as { id: number }).id)));
    else if (type === "softbreak") this.#text(" ");
    else if (type === "hardbreak") this.#text("\n");
    else if (type === "code_inline") this.#text(content, [{ tag: "code" }]);
    else if (token.nesting > 0) this.#open.push({ tag, href: token.attrGet("href")?.toString() });
    else if (token.nesting < 0) this.#close(tag);
    else this.#text(content);
  }

  #close(tag: string): void {
    const index = this.#open.findLastIndex((each) => each.tag === tag);
    if (index >= 0) this.#open.splice(index, 1);
  }

  /** Tags that format text are followed, and comments left out. Any other stays as it was typed. */
  #html(source: string): void {
    const [, slash, tag = ""] = /^<(\/?)([a-z]+)\s*\/?>$/.exec(source.toLowerCase()) ?? [];
    if (tag === "br") this.#text("\n");
    else if (Object.hasOwn(MARKS, tag) && slash) this.#close(tag);
    else if (Object.hasOwn(MARKS, tag)) this.#open.push({ tag });
    else if (!source.startsWith("<!--")) this.#text(source);
  }

  #image(token: Token): void {
    const source = String(token.attrGet("src") ?? "");
    const description = plainOf(token.children);
    const frame = this.#around.picture(source, description);
    const links = this.#chain([])
      .filter(({ name }) => name === "text:a")
      .map((link) => markup("draw:a", { ...link.attributes, "text:style-name": undefined }));
    if (frame) this.items.push(new Item("drawing", frame, links));
    else this.#text(description || source, [{ tag: "a", href: source }]);
  }

  #text(text: string, more: readonly { tag: string; href?: string }[] = []): void {
    this.items.push(...textItems(checkText(text, this.#around.styles.options), this.#chain(more)));
  }

  /** LibreOffice shows one named style on a character, so further formats are put on top of the first. */
  #chain(more: readonly { tag: string; href?: string }[]): Markup[] {
    const { styles } = this.#around;
    const open = [...this.#open, ...more];
    const marks = open.flatMap(({ tag }) => MARKS[tag] ?? []);
    const named = marks.find(({ style }) => style);
    const rest = Object.assign({}, ...marks.filter((mark) => mark !== named).map(({ format }) => format)) as TextFormat;
    const names = [
      named?.style && styles.builtInText(named.style, named.format),
      textStyle(styles.automatic, formatter(TEXT_PROPERTIES, rest)),
    ];
    const spans = names.flatMap((name) => (name ? markup("text:span", { "text:style-name": name }) : []));
    const href = open.find((each) => each.href)?.href;
    if (!href || !isSafeLink(href)) return spans;
    return [markup("text:a", { "xlink:type": "simple", "xlink:href": storedLink(href) }), ...spans];
  }
}

/** The content of a paragraph. */
export function inlineOfTokens(tokens: readonly Token[] | null, around: Surroundings): readonly Content[] {
  const builder = new InlineBuilder(around);
  for (const token of tokens ?? []) builder.add(token);
  const paragraph = new Item("paragraph", markup("text:p"));
  paragraph.edit().splice(0, 0, builder.items);
  return paragraph.toMarkup().children;
}
