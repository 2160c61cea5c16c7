/** Parsed Markdown as the blocks of a text, in the named styles that office suites have. */
import { CELL, ROW } from "@odfsmith/dom";
import { type Content, elementsIn, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { embeddedLink } from "../../content/frame.js";
import { naturalSize } from "../../content/viewport.js";
import { millimetres } from "../../core/length.js";
import { inlineContent } from "../../core/paragraphs.js";
import { loadMarkdown } from "../../lazy.cjs";
import { ruledCellStyle, tableOf } from "../new-table.js";
import type { ParagraphFormat, TextStyles } from "../text-styles.js";
import { inlineOfTokens, plainOf, type Surroundings } from "./inline.js";
import type { Branch, ParsedMarkdown } from "./source.js";

/** How the styles look where a document has none of that name. */
const STYLES = {
  "Text body": { spaceAfter: "0.25cm" },
  Quotations: { indent: "1cm", spaceAfter: "0.25cm" },
  "Preformatted Text": { font: "Liberation Mono", fontSize: 10 },
  "Table Contents": {},
  "Table Heading": { bold: true },
  Footnote: { fontSize: 10 },
} satisfies Record<string, ParagraphFormat>;

type StyleName = keyof typeof STYLES;

/** Where a block stands. */
interface Context {
  readonly style: StyleName;
  readonly isInList: boolean;
}

/** As GitHub makes the anchor of a heading. */
const slugOf = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M} _-]/gu, "")
    .replaceAll(" ", "-");

class BlockBuilder implements Surroundings {
  readonly styles: TextStyles;
  readonly #parsed: ParsedMarkdown;
  readonly #notes = new Map<number, Branch>();
  /** By its number in the Markdown, the id of each note that has been placed. */
  readonly #placed = new Map<number, string>();
  readonly #taken: Set<string | undefined>;

  constructor(parsed: ParsedMarkdown, styles: TextStyles) {
    this.#parsed = parsed;
    this.styles = styles;
    const notes = parsed.blocks.find(({ token }) => token.type === "footnote_block_open")?.branches ?? [];
    for (const note of notes) this.#notes.set((note.token.meta as { id: number }).id, note);
    const elements = notes.length > 0 || parsed.anchors.size > 0 ? [...elementsIn(styles.content.root.toMarkup())] : [];
    this.#taken = new Set(elements.map(({ attributes }) => attributes["text:id"] ?? attributes["text:name"]));
  }

  blocks(branches: readonly Branch[], context: Context): Markup[] {
    return branches.flatMap((branch) => this.#block(branch, context));
  }

  /** A second reference to a note refers to the first. */
  note(number: number): Markup {
    const known = this.#placed.get(number);
    const reference = { "text:note-class": "footnote", "text:reference-format": "text", "text:ref-name": known };
    if (known)
      return markup(
        "text:span",
        { "text:style-name": this.styles.builtInText("Footnote anchor", { position: "superscript" }) },
        [markup("text:note-ref", reference)],
      );
    let count = this.#placed.size + 1;
    while (this.#taken.has(`ftn${count}`)) count++;
    this.#taken.add(`ftn${count}`);
    this.#placed.set(number, `ftn${count}`);
    const body = this.blocks(this.#notes.get(number)?.branches ?? [], { style: "Footnote", isInList: false });
    return markup("text:note", { "text:id": `ftn${count}`, "text:note-class": "footnote" }, [
      markup("text:note-citation"),
      markup("text:note-body", {}, body),
    ]);
  }

  /** No wider than the text. */
  picture(source: string, description: string): Markup | undefined {
    const picture = this.#parsed.pictures.get(source);
    if (!picture) return undefined;
    const room = naturalSize(this.styles.files).width;
    const { width, height } = picture.size(
      millimetres(picture.size({}).width) > millimetres(room) ? { width: room } : {},
    );
    return markup("draw:frame", { "text:anchor-type": "as-char", "svg:width": width, "svg:height": height }, [
      markup("draw:image", embeddedLink(picture.store(this.styles.files))),
      description !== "" && markup("svg:desc", {}, [description]),
    ]);
  }

  #paragraph(style: StyleName, content: readonly Content[], format: ParagraphFormat = {}): Markup {
    const name = this.styles.restyler(format)(this.styles.builtIn(style, STYLES[style]));
    return markup("text:p", { "text:style-name": name }, content);
  }

  #inline({ branches }: Branch): readonly Content[] {
    return inlineOfTokens(branches[0]?.token.children ?? null, this);
  }

  #block(branch: Branch, context: Context): Markup[] {
    const { token, branches } = branch;
    switch (token.type) {
      case "paragraph_open":
        return [this.#paragraph(context.style, this.#inline(branch), token.hidden ? { spaceAfter: "0.1cm" } : {})];
      case "heading_open":
        return [this.#heading(branch)];
      case "blockquote_open":
        return this.blocks(branches, { ...context, style: "Quotations" });
      case "bullet_list_open":
      case "ordered_list_open":
        return [this.#list(branch, context)];
      case "fence":
      case "code_block":
        return this.#code(token.content);
      case "hr":
        return [markup("text:p", { "text:style-name": this.styles.rule() })];
      case "table_open":
        return this.#table(branch, context);
      case "html_block":
        return this.#html(token.content, context);
      default:
        return [];
    }
  }

  #code(text: string): Markup[] {
    const lines = text.replace(/\n$/, "").split("\n");
    return lines.map((line, index) =>
      this.#paragraph(
        "Preformatted Text",
        inlineContent(line),
        index === lines.length - 1 ? { spaceAfter: "0.25cm" } : {},
      ),
    );
  }

  #html(source: string, { style }: Context): Markup[] {
    const text = source.replace(/<!--[\s\S]*?-->/g, "").trim();
    return text
      ? [
          this.#paragraph(
            style,
            inlineOfTokens(loadMarkdown().parseInline(text, {})[0]?.children ?? null, this.#withoutPictures()),
          ),
        ]
      : [];
  }

  #withoutPictures(): Surroundings {
    return { styles: this.styles, note: (id) => this.note(id), picture: () => undefined };
  }

  #heading(branch: Branch): Markup {
    const level = Number(branch.token.tag.slice(1));
    const slug = slugOf(plainOf(branch.branches[0]?.token.children ?? null));
    const isTarget = this.#parsed.anchors.has(slug) && !this.#taken.has(slug);
    if (isTarget) this.#taken.add(slug);
    const attributes = { "text:style-name": this.styles.heading(level), "text:outline-level": level };
    return markup("text:h", attributes, [
      isTarget && markup("text:bookmark", { "text:name": slug }),
      ...this.#inline(branch),
    ]);
  }

  #list({ token, branches }: Branch, context: Context): Markup {
    const isNumbered = token.type === "ordered_list_open";
    const own = this.styles.findNamed("text:list-style", isNumbered ? "Numbering_20_123" : "List_20_1");
    const items = branches.map((item, index) => {
      const blocks = this.blocks(item.branches, { ...context, isInList: true });
      const start = index === 0 ? token.attrGet("start")?.toString() : undefined;
      // An item that starts with a list would have no label.
      const lead =
        blocks[0] === undefined || blocks[0].name === "text:list" ? [this.#paragraph(context.style, [])] : [];
      return markup("text:list-item", { "text:start-value": start }, [...lead, ...blocks]);
    });
    return markup(
      "text:list",
      { "text:style-name": own?.attributes["style:name"] ?? this.styles.list(isNumbered) },
      items,
    );
  }

  /** A list cannot hold a table, so there each row is a paragraph. */
  #table({ branches }: Branch, { isInList }: Context): Markup[] {
    const lines = branches.flatMap((part) => part.branches);
    const paragraphOf = (cell: Branch): Markup => {
      const align = /left|center|right/.exec(String(cell.token.attrGet("style")))?.[0] as ParagraphFormat["align"];
      return this.#paragraph(cell.token.tag === "th" ? "Table Heading" : "Table Contents", this.#inline(cell), {
        align,
      });
    };
    if (isInList) {
      const joined = (line: Branch): Content[] =>
        line.branches.flatMap((cell, index) => [...(index > 0 ? [markup("text:tab")] : []), ...this.#inline(cell)]);
      return lines.map((line) => this.#paragraph("Table Contents", joined(line)));
    }
    const cell = markup(CELL, { "table:style-name": ruledCellStyle(this.styles) });
    const rows = lines.map((line) =>
      markup(
        ROW,
        {},
        line.branches.map((each) => ({ ...withAttributes(cell, {}), children: [paragraphOf(each)] })),
      ),
    );
    return [tableOf(rows, 1, lines[0]?.branches.map(() => 1) ?? [], this.styles, "0.25cm")];
  }
}

/** Making them adds styles and pictures to the document. The notes have no numbers yet. */
export function blocksOfMarkdown(parsed: ParsedMarkdown, styles: TextStyles): Markup[] {
  return new BlockBuilder(parsed, styles).blocks(parsed.blocks, { style: "Text body", isInList: false });
}
