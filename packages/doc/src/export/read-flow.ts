/** Reads stories into a flow, without what is hidden or deleted. */
import { childOf, childrenOf, type Markup, markup, textOf } from "@odfsmith/xml";
import { isParagraph, readInline } from "../core/inline.js";
import { RepeatBudget } from "../core/repeats.js";
import { readFormat, TEXT_PROPERTIES } from "../styles/properties.js";
import { accepted } from "../text/changes/resolve.js";
import { layOut, textGrid } from "../text/model/grid.js";
import { Item, isBlockWrapper } from "../text/model/item.js";
import { type Label, labelsIn } from "../text/numbering.js";
import type { TextStyles } from "../text/text-styles.js";
import { textOfInline, Visibility } from "../text/visibility.js";
import type { Block, FlowCell, FlowParagraph, FlowTable, Inline, Look } from "./flow.js";
import { blocksOfChart, inlineOfFrame, safeLink } from "./read-objects.js";

const STYLE = "text:style-name";
const CODE_STYLE = /^(Source_20_Text|Teletype|User_20_Entry|Example)$/;
const FIXED_FONT = /\b(Mono|Courier|Consolas|Menlo|Monaco)\b/;
const ROLES: Readonly<Record<string, FlowParagraph["role"]>> = {
  Quotations: "quote",
  Quote: "quote",
  Preformatted_20_Text: "code",
  Horizontal_20_Line: "rule",
};

const isDrawing = ({ name }: Markup): boolean => name.startsWith("draw:");

/** Reads the stories of one part, and gathers their notes. */
export class FlowReader {
  readonly notes: (readonly Block[])[] = [];
  readonly #styles: TextStyles;
  readonly #budget: RepeatBudget;
  readonly #looks = new Map<string, Look>();
  #visibility: Visibility;
  #labels: ReadonlyMap<Markup, Label> = new Map();

  constructor(styles: TextStyles) {
    this.#styles = styles;
    this.#budget = new RepeatBudget(styles.files.limits);
    this.#visibility = new Visibility(styles);
  }

  /** The blocks of a body, or of any other element that holds some. Tracked changes count as accepted. */
  read(story: Markup): Block[] {
    const shown = accepted(story, this.#styles);
    this.#labels = labelsIn(shown, this.#styles);
    if (shown.name === "office:text") this.#visibility = new Visibility(this.#styles, shown);
    return this.#blocks(shown);
  }

  #blocks(parent: Markup): Block[] {
    return childrenOf(parent).flatMap((child) => this.#block(child));
  }

  #block(element: Markup): Block[] {
    const { name } = element;
    if (this.#visibility.hides(element)) return [];
    if (isParagraph(element)) return this.#paragraph(element);
    if (name === "table:table") return [this.#table(element)];
    if (name === "text:list") return this.#list(childrenOf(element));
    if (name === "text:numbered-paragraph") return this.#list([element]);
    if (isBlockWrapper(name)) return this.#blocks(element);
    if (!isDrawing(element)) return [];
    const inlines = inlineOfFrame(element, this.#styles.files, {});
    return [...(inlines.length > 0 ? [{ kind: "paragraph", inlines } as const] : []), ...this.#inDrawing(element)];
  }

  #inDrawing(drawing: Markup): Block[] {
    const blocks = [...blocksOfChart(drawing, this.#styles.files), ...this.#blocks(drawing)];
    const isEmpty = (block: Block): boolean => block.kind === "paragraph" && block.inlines.length === 0;
    return blocks.every(isEmpty) ? [] : blocks;
  }

  /** Numbered headings lie in lists too, but are no items to a reader. */
  #list(entries: readonly Markup[]): Block[] {
    const items = entries.flatMap((entry) => {
      const blocks = this.#blocks(entry);
      const first = childrenOf(entry).find(isParagraph);
      const label = first && !this.#visibility.hides(first) ? this.#labels.get(first) : undefined;
      return blocks.length > 0 ? { label, blocks } : [];
    });
    const isHeading = (block: Block | undefined): boolean => block?.kind === "paragraph" && block.level !== undefined;
    if (items.some(({ blocks }) => isHeading(blocks[0])))
      return items.flatMap((item): readonly Block[] =>
        isHeading(item.blocks[0]) ? item.blocks : [{ kind: "list", items: [item] }],
      );
    return items.length > 0 ? [{ kind: "list", items }] : [];
  }

  #table(element: Markup): FlowTable {
    const table = new Item("table", element);
    const spans = new Map([...layOut(table).values()].flatMap(({ cells }) => cells).map((each) => [each.cell, each]));
    const cellOf = (cell: Item): FlowCell => ({
      blocks: this.#blocks(cell.tag),
      rowCount: spans.get(cell)?.rowCount ?? 1,
      columnCount: cell.width > 1 ? 1 : (spans.get(cell)?.columnCount ?? 1),
    });
    const isHeader = ({ chain }: Item): boolean => chain.some(({ name }) => name === "table:table-header-rows");
    const headers = table.children.counted.filter(isHeader).length;
    const headerRows = headers || Number(element.attributes["table:use-first-row-styles"] === "true");
    return { kind: "table", rows: textGrid(table, cellOf, this.#budget), headerRows };
  }

  /** The paragraph, and then the text of its frames. */
  #paragraph(element: Markup): Block[] {
    const names = this.#styles
      .lineage("paragraph", element.attributes[STYLE])
      .map(({ attributes }) => attributes["style:name"] ?? "");
    const isTitle = names.includes("Title");
    const level =
      element.name === "text:h" ? Number(element.attributes["text:outline-level"]) || 1 : Number(isTitle) || undefined;
    // A heading is bold by being one.
    const base = level || names.includes("Table_20_Heading") ? undefined : element.attributes[STYLE];
    const inlines: Inline[] = [];
    const frames: Block[] = [];
    const add = (content: string | Markup, chain: readonly Markup[]): void => {
      if (this.#visibility.hidesText(element, chain)) return;
      const look = this.#lookOf(base, chain);
      if (typeof content === "string") inlines.push({ kind: "text", text: content, look });
      else if (!this.#visibility.hides(content)) inlines.push(...this.#inline(content, look, frames));
    };
    readInline(element, add);

    const label = level ? this.#labels.get(element) : undefined;
    const role = level ? undefined : names.map((name) => ROLES[name]).find((each) => typeof each === "string");
    const { align } = this.#paragraphFormat(element.attributes[STYLE]);
    return [
      { kind: "paragraph", inlines, level, label: label?.isBullet === false ? label.text : undefined, role, align },
      ...frames,
    ];
  }

  readonly #formats = new Map<string | undefined, { align?: string | null }>();

  #paragraphFormat(style: string | undefined): { align?: string | null } {
    if (!this.#formats.has(style)) this.#formats.set(style, this.#styles.formatOf(style));
    return this.#formats.get(style) ?? {};
  }

  #inline(element: Markup, look: Look, frames: Block[]): Inline[] {
    const { name, attributes } = element;
    if (name === "text:bookmark" || name === "text:bookmark-start")
      return [{ kind: "anchor", name: attributes["text:name"] ?? "", look }];
    if (name === "text:note") {
      // It takes its number before any note inside it does.
      const number = this.notes.push([]);
      this.notes[number - 1] = this.#blocks(childOf(element, "text:note-body") ?? markup(name));
      return [{ kind: "note", number, look: {} }];
    }
    if (isDrawing(element)) {
      frames.push(...this.#inDrawing(element));
      return inlineOfFrame(element, this.#styles.files, look);
    }
    if (name === "text:ruby") {
      const text = textOfInline(childOf(element, "text:ruby-base") ?? markup(name));
      return [{ kind: "text", text, reading: textOf(childOf(element, "text:ruby-text")), look }];
    }
    const text = textOfInline(element);
    return text ? [{ kind: "text", text, look }] : [];
  }

  #lookOf(paragraphStyle: string | undefined, chain: readonly Markup[]): Look {
    const href = chain.findLast(({ name }) => name.endsWith(":a"))?.attributes["xlink:href"];
    const spans = chain.filter(({ name }) => name === "text:span").map(({ attributes }) => attributes[STYLE]);
    const key = JSON.stringify([paragraphStyle, spans, href]);
    const known = this.#looks.get(key);
    if (known) return known;

    const styles = this.#styles;
    const own = spans
      .reverse()
      .flatMap((name) => styles.lineage("text", name).filter((style) => style.name === "style:style"));
    const lineage = [...own, ...(paragraphStyle ? styles.lineage("paragraph", paragraphStyle) : [])];
    const formatOf = (list: readonly Markup[]) =>
      readFormat(
        TEXT_PROPERTIES,
        list.map((style) => styles.propertiesOf(style)),
      );
    const { bold, italic, underline, strikethrough, position, color } = formatOf(lineage);
    const isFixed = (list: readonly Markup[]): boolean => FIXED_FONT.test(formatOf(list).font ?? "");
    const isCode =
      own.some(({ attributes }) => CODE_STYLE.test(attributes["style:name"] ?? "")) ||
      (isFixed(own) && !isFixed(lineage.slice(own.length)));
    const look = { bold, italic, underline, strikethrough, position, color, isCode, link: safeLink(href) };
    this.#looks.set(key, look);
    return look;
  }
}
