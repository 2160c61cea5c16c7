/**
 * Text as components that positions count: paragraphs and tables in a body, rows in a table, cells in
 * a row, characters and objects in a paragraph. Lists, sections and spans are not components; each
 * item has the chain of those that lie around it.
 */
import {
  asCount,
  COLUMNS_REPEATED,
  COVERED_CELL,
  ROW,
  ROW_WRAPPERS,
  ROWS_REPEATED,
  ruleOf,
  withCount,
} from "@odfsmith/dom";
import { isMarkup, type Markup, markup } from "@odfsmith/xml";
import { isParagraph, NO_CHAIN, readInline, SOFT_BREAK } from "../../core/inline.js";
import { buildChildren } from "./build.js";
import type { Kind } from "./component.js";
import { Sequence } from "./sequence.js";

const CONTAINERS: ReadonlySet<Kind> = new Set(["story", "paragraph", "table", "row", "cell", "drawing", "comment"]);
const BLOCK_WRAPPER =
  /^(text:(list(-item|-header)?|section|numbered-paragraph|index-(body|title)|table-of-content|[a-z]+-index|bibliography)|draw:(text-box|a))$/;
const NOT_FIELD = /^text:(span|a|meta|ruby|note|change|bookmark(-start|-end)?$|(reference|toc|\w+-index)-mark|number$)/;

/** Whether an element, such as a list or a section, lies around blocks and is no component itself. */
export const isBlockWrapper = (name: string): boolean => BLOCK_WRAPPER.test(name);

const isDrawing = (name: string): boolean =>
  name !== "draw:a" &&
  (ruleOf("draw:g")?.children.has(name) ?? false) &&
  /^(draw|dr3d):/.test(name) &&
  name !== "draw:glue-point";

function inlineKind({ name }: Markup): Kind {
  if (name === "text:tab") return "tab";
  if (name === "text:line-break") return "break";
  if (name.startsWith("office:annotation")) return name.endsWith("-end") ? "commentEnd" : "comment";
  if (isDrawing(name)) return "drawing";
  if (name === "field:fieldmark") return "field";
  return name.startsWith("text:") && !NOT_FIELD.test(name) && ruleOf("text:p")?.children.has(name) ? "field" : "other";
}

function blockKind(element: Markup, parent: Item): Kind {
  const { name } = element;
  if (parent.kind === "table") return name === ROW ? "row" : "other";
  if (parent.kind === "row") return name === "table:table-cell" ? "cell" : "other";
  if (isParagraph(element)) return "paragraph";
  if (name === "table:table") return "table";
  return isDrawing(name) && (parent.tag.name === "draw:g" || parent.kind !== "drawing") ? "drawing" : "other";
}

/** The children of a container. */
export type Items = Sequence<Item>;

/**
 * One component, or a run of characters, equal rows or equal cells. It reads its children when they are first
 * asked for, and changes no document: `toMarkup` gives what its edits came to.
 */
export class Item {
  readonly kind: Kind;
  /** The elements around it within its parent, outermost first. Neighbours share one by having the same object. */
  chain: readonly Markup[];
  /** For the kind "text". */
  text = "";
  /** Whether a paragraph's spaces are all meant, as in a cell of a sheet. */
  isLiteral = false;
  /** Whether positions count the base text of a paragraph's rubies. Those of changes never do. */
  opensRuby = false;
  /** Of its chain, it shares at most so many with the item before it, even if more are equal. */
  maxShared = Number.POSITIVE_INFINITY;
  #tag: Markup;
  #children: Items | undefined;
  #isEdited = false;

  constructor(kind: Kind, element: Markup, chain: readonly Markup[] = NO_CHAIN) {
    this.kind = kind;
    this.#tag = element;
    this.chain = chain;
  }

  static text(text: string, chain: readonly Markup[]): Item {
    const item = new Item("text", TEXT, chain);
    item.text = text;
    return item;
  }

  /** The element. For a container, its children are those that it was read with. */
  get tag(): Markup {
    return this.#tag;
  }

  set tag(tag: Markup) {
    if (this.isContainer) this.edit();
    this.#tag = tag;
  }

  get isContainer(): boolean {
    return CONTAINERS.has(this.kind);
  }

  /** How many positions it takes. */
  get width(): number {
    const { kind } = this;
    if (kind === "text" || kind === "other") return this.text.length;
    if (kind === "row") return asCount(this.#tag.attributes[ROWS_REPEATED]);
    return kind === "cell" ? asCount(this.#tag.attributes[COLUMNS_REPEATED]) : 1;
  }

  /** For reading. */
  get children(): Items {
    this.#children ??= new Sequence(this.#read());
    return this.#children;
  }

  /** The children, for changing them or anything in them. */
  edit(): Items {
    this.#isEdited = true;
    return this.children;
  }

  /** Keeps the first `width` positions, and returns the rest as an item of its own. */
  cut(width: number): Item {
    if (this.kind === "text") {
      const rest = Item.text(this.text.slice(width), this.chain);
      this.text = this.text.slice(0, width);
      return rest;
    }
    const attribute = this.kind === "row" ? ROWS_REPEATED : COLUMNS_REPEATED;
    const rest = new Item(this.kind, withCount(this.toMarkup(), attribute, this.width - width), this.chain);
    this.tag = withCount(this.#tag, attribute, width);
    return rest;
  }

  /** What was not edited is the very markup that was read. */
  toMarkup(): Markup {
    return this.#isEdited ? { ...this.#tag, children: buildChildren(this) } : this.#tag;
  }

  #read(): Item[] {
    if (!this.isContainer) return [];
    return this.kind === "paragraph" ? this.#readInline() : this.#readBlocks();
  }

  #readInline(): Item[] {
    const items: Item[] = [];
    const emit = (content: string | Markup, chain: readonly Markup[]): void => {
      const last = items[items.length - 1];
      if (typeof content !== "string") items.push(new Item(inlineKind(content), content, chain));
      else if (last?.kind === "text" && last.chain === chain) last.text += content;
      else items.push(Item.text(content, chain));
    };
    readInline(this.#tag, emit, this);
    return items;
  }

  #readBlocks(): Item[] {
    const items: Item[] = [];
    const visit = (parent: Markup, chain: readonly Markup[]): void => {
      for (const child of parent.children) {
        if (!isMarkup(child) || child.name === SOFT_BREAK) continue;
        const start = items.length;
        if (this.kind === "table" ? ROW_WRAPPERS.has(child.name) : BLOCK_WRAPPER.test(child.name)) {
          visit(child, [...chain, child]);
          if (items.slice(start).some(({ kind }) => kind !== "other")) continue;
          // A wrapper with no component in it is kept whole, as one uncounted item.
          items.length = start;
        }
        items.push(new Item(blockKind(child, this), child, chain));
      }
    };
    visit(this.#tag, NO_CHAIN);
    return this.kind === "row" ? withoutPlainCovers(items) : items;
  }
}

const TEXT = markup("text");

/** Covered cells that hold nothing follow from the spans, and are written again from them. */
function withoutPlainCovers(items: readonly Item[]): Item[] {
  const isPlain = ({ tag }: Item): boolean =>
    tag.name === COVERED_CELL &&
    !tag.children.some(isMarkup) &&
    Object.keys(tag.attributes).every((name) => name === COLUMNS_REPEATED);
  return items.filter((item, index) => {
    let end = index;
    while (items[end] && isPlain(items[end] ?? item)) end++;
    return end === index || items[end]?.tag.name === COVERED_CELL;
  });
}
