/** Stories and tables. Each holds the other, so they share a file. */

import { CELL, type OdfElement, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import type { Position } from "@odfsmith/formula";
import { type Markup, markup, type Node, OdfError, withAttributes } from "@odfsmith/xml";
import type { RichText } from "../content/rich-text.js";
import { isParagraph } from "../core/inline.js";
import { checkFlag, checkOptions } from "../core/options.js";
import { RepeatBudget } from "../core/repeats.js";
import { checkText } from "../core/value.js";
import { removingFrom } from "../embedding/orphans.js";
import { hasInlineDeletions } from "../text/changes/concealing.js";
import { accepted } from "../text/changes/resolve.js";
import { refuseIfTracked, trackerOf } from "../text/changes/tracker.js";
import { CONTENTS, newContents, refreshContents } from "../text/contents.js";
import { checkAttached, checkCount, editItem, freeName, inlineOf, readItem } from "../text/editing.js";
import { MAX_LEVEL } from "../text/list-levels.js";
import { blocksOfMarkdown } from "../text/markdown/blocks.js";
import { parseMarkdown } from "../text/markdown/source.js";
import { textGrid } from "../text/model/grid.js";
import { Item, isBlockWrapper } from "../text/model/item.js";
import { plainText } from "../text/model/runs.js";
import {
  cellAt,
  columnCountOf,
  deleteColumns,
  deleteRows,
  formatNewCells,
  gridOf,
  insertColumn,
  insertRows,
  mergeCells,
  setGrid,
} from "../text/model/tables.js";
import { renumber } from "../text/renumber.js";
import { PARAGRAPH_KEYS, type ParagraphFormat, type TextStyles } from "../text/text-styles.js";
import { forgetStoredValue } from "../text/tidying.js";
import { type ListItem, MAX_COLUMNS, newList, newTable, styledParagraphs } from "./new-blocks.js";
import { Paragraph, removeBlock } from "./paragraph.js";
import type { TextRange } from "./text-range.js";

/** Where something new goes. By default, at the end. */
export interface BlockPlace {
  readonly before?: Paragraph | Table;
  readonly after?: Paragraph | Table;
}

/** To write, a missing header or footer is added, and a repeated cell is cut from its run. To read, nothing changes. */
type Purpose = "read" | "write";

/** Finds a story's element and styles. */
type Home = (purpose: Purpose) => { element: OdfElement; styles: TextStyles } | undefined;

const PLACE_KEYS = ["before", "after"] as const;
const BLOCKS = /^(text:(p|h|list|section|numbered-paragraph|table-of-content|[a-z]+-index|bibliography)|table:table)$/;
const MAX_NEW_ROWS = 100_000;
/** For a new column whose neighbour has no width to copy. */
const FALLBACK_WIDTH = 1000;

/** Paragraphs and tables, one after another: the body, a header or footer, or a cell of a table. */
export class Story {
  readonly #home: Home;

  /** @internal */
  constructor(home: Home) {
    this.#home = home;
  }

  /** Undefined for a header or footer that has had nothing added yet. */
  get element(): OdfElement | undefined {
    return this.#home("read")?.element;
  }

  /** A line for each paragraph and each row of a table. Assigning replaces all that it holds. */
  get text(): string {
    const home = this.#home("read");
    if (!home) return "";
    const { markup: story } = home.element.checkOut();
    return plainText(new Item("story", hasInlineDeletions(story) ? accepted(story, home.styles) : story));
  }

  set text(text: RichText) {
    const { element, styles } = this.#ensure();
    const style = this.paragraphs[0]?.element.getRaw("text:style-name");
    const paragraphs = styledParagraphs(text, styles, style);

    const old = element.children().filter(({ name }) => BLOCKS.test(name));
    // One paragraph for another is a change of its words, and is tracked as that.
    if (trackerOf(element) && old.length === 1 && paragraphs.length === 1 && this.paragraphs.length === 1) {
      (this.paragraphs[0] as Paragraph).text = text;
      return;
    }
    this.#addAll(paragraphs, {});
    for (const block of old) removeBlock(block, styles);
  }

  /** In order, with those in lists and sections, but not those in tables, frames and notes. */
  get paragraphs(): Paragraph[] {
    return this.#blocks((element, styles) => (isParagraph(element) ? [new Paragraph(element, styles)] : []));
  }

  /** In order, with those in sections, but not those inside other tables. */
  get tables(): Table[] {
    return this.#blocks((element, styles) => (element.name === "table:table" ? [new Table(element, styles)] : []));
  }

  /** Every match in its paragraphs and tables. */
  findAll(pattern: string | RegExp): TextRange[] {
    const visit = (element: OdfElement, styles: TextStyles): TextRange[] => {
      if (isParagraph(element)) return new Paragraph(element, styles).findAll(pattern);
      const holdsBlocks = element.name.startsWith("table:") || isBlockWrapper(element.name);
      return holdsBlocks ? element.children().flatMap((child) => visit(child, styles)) : [];
    };
    return this.#blocks(visit);
  }

  /** A line feed in the text is a line break. */
  addParagraph(text: RichText = "", options: ParagraphFormat & BlockPlace = {}): Paragraph {
    return this.#addText(markup("text:p"), text, options, () => undefined);
  }

  /** The level counts from 1, which is the default. Without a `style`, it gets the heading style of its level. */
  addHeading(text: RichText, options: ParagraphFormat & BlockPlace & { readonly level?: number } = {}): Paragraph {
    const { level = 1, ...rest } = checkOptions("a heading", options, ["level", ...PARAGRAPH_KEYS, ...PLACE_KEYS]);
    const tag = markup("text:h", { "text:outline-level": checkCount("level", level, 1, MAX_LEVEL) });
    return this.#addText(tag, text, rest, (styles) => styles.heading(level));
  }

  /** Returns the paragraph of each item, in order. */
  addList(items: readonly ListItem[], options: BlockPlace & { readonly numbered?: boolean } = {}): Paragraph[] {
    const { numbered = false, ...place } = checkOptions("a list", options, ["numbered", ...PLACE_KEYS]);
    const { styles } = this.#ensure();
    const list = newList(items, styles);
    const style = styles.list(checkFlag("numbered", numbered));

    const added = this.#add(withAttributes(list, { "text:style-name": style }), place);
    return added.descendants("text:p").map((element) => new Paragraph(element, styles));
  }

  /** A table with thin lines, as wide as the text. `widths` are relative. Header rows are bold, and repeat on each page. */
  addTable(
    rows: readonly (readonly (RichText | number | null)[])[],
    options: BlockPlace & { readonly headerRows?: number; readonly widths?: readonly number[] } = {},
  ): Table {
    const {
      headerRows = 0,
      widths,
      ...place
    } = checkOptions("a table", options, ["headerRows", "widths", ...PLACE_KEYS]);
    const { styles } = this.#ensure();
    styles.checkHolds("a table");
    const table = newTable(rows, { headerRows, widths }, styles);
    return new Table(this.#add(table, place), styles);
  }

  /**
   * Adds CommonMark with tables, strike-through and footnotes, in the document's named styles. Pictures are read only
   * from within the folder `pictures`; one on the network becomes a link. A refusal changes nothing.
   */
  async addMarkdown(markdown: string, options: BlockPlace & { readonly pictures?: string | URL } = {}): Promise<void> {
    const { pictures, ...place } = checkOptions("Markdown", options, ["pictures", ...PLACE_KEYS]);
    const parsed = await parseMarkdown(markdown, pictures, this.#home("read")?.styles.options ?? {});
    const { styles } = this.#ensure();
    this.#resolve(place);
    for (const what of parsed.needs) styles.checkHolds(what);
    this.#addAll(blocksOfMarkdown(parsed, styles), place);
    renumber(styles);
  }

  /** Adds a table of contents that links to the headings down to `levels`, 3 by default. It has no page numbers. */
  addContents(options: BlockPlace & { readonly title?: string; readonly levels?: number } = {}): void {
    const {
      title = "",
      levels = 3,
      ...place
    } = checkOptions("a table of contents", options, ["title", "levels", ...PLACE_KEYS]);
    const { element, styles } = this.#ensure();
    if (element.name !== "office:text") throw new OdfError("unsupported", "only the body can hold a table of contents");
    refuseIfTracked(element, "adding a table of contents");
    checkCount("levels", levels, 1, MAX_LEVEL);
    const name = freeName(element, CONTENTS, "text:name", "Table of Contents");
    this.#add(newContents(name, checkText(title, styles.options), levels, styles), place);
    refreshContents(element, styles);
  }

  #ensure(): NonNullable<ReturnType<Home>> {
    const home = this.#home("write");
    if (!home) throw new OdfError("not-found", "this story is no longer in the document");
    checkAttached(home.element);
    return home;
  }

  #blocks<T>(take: (element: OdfElement, styles: TextStyles) => T[]): T[] {
    const home = this.#home("read");
    if (!home) return [];
    const visit = (parent: OdfElement): T[] =>
      parent.children().flatMap((child) => (isBlockWrapper(child.name) ? visit(child) : take(child, home.styles)));
    return visit(home.element);
  }

  #addText(
    tag: Markup,
    text: RichText,
    options: ParagraphFormat & BlockPlace,
    baseOf: (styles: TextStyles) => string | undefined,
  ): Paragraph {
    const { before, after, ...format } = checkOptions("a paragraph", options, [...PARAGRAPH_KEYS, ...PLACE_KEYS]);
    const { styles } = this.#ensure();
    const restyle = styles.restyler(format);
    const children = inlineOf(text, styles);
    const style = restyle(format.style === undefined ? baseOf(styles) : undefined);

    const paragraph = withAttributes({ ...tag, children }, { "text:style-name": style });
    return new Paragraph(this.#add(paragraph, { before, after }), styles);
  }

  #add(block: Markup, place: BlockPlace): OdfElement {
    return this.#addAll([block], place)[0] as OdfElement;
  }

  #addAll(blocks: readonly Markup[], place: BlockPlace): OdfElement[] {
    const { parent, next } = this.#resolve(place);
    const added = blocks.map((block) => parent.add(block, next));
    const [first] = added;
    if (first) trackerOf(first)?.inserted(first, added.at(-1));
    forgetStoredValue(parent);
    return added;
  }

  /** Beside a paragraph in a list means beside that list. Without `next`, a block goes to the end. */
  #resolve({ before, after }: BlockPlace): { parent: OdfElement; next?: Node | null } {
    const { element } = this.#ensure();
    if (before && after) throw new OdfError("invalid-argument", 'give either "before" or "after", not both');
    if (before === undefined && after === undefined) return { parent: element };

    let neighbour: OdfElement | undefined = (before ?? after)?.element;
    while (neighbour?.parent?.name.startsWith("text:list")) neighbour = neighbour.parent;
    let holder = neighbour?.parent;
    while (holder && holder !== element && isBlockWrapper(holder.name)) holder = holder.parent;
    if (!neighbour?.parent || holder !== element) {
      const key = before ? "before" : "after";
      throw new OdfError("invalid-argument", `"${key}" must be a paragraph or table of this story`);
    }

    return { parent: neighbour.parent, next: before ? neighbour.node : neighbour.node.nextSibling };
  }
}

/** A table in a text document. Rows and columns count from 0. */
export class Table {
  readonly element: OdfElement<"table:table">;
  readonly #styles: TextStyles;

  /** @internal */
  constructor(element: OdfElement, styles: TextStyles) {
    this.element = element as OdfElement<"table:table">;
    this.#styles = styles;
  }

  get rowCount(): number {
    return readItem("table", this.element).children.length;
  }

  get columnCount(): number {
    return columnCountOf(readItem("table", this.element));
  }

  /** The text of each cell, by row. Cells that a merged one covers are `null`. */
  get values(): (string | null)[][] {
    return textGrid(readItem("table", this.element), plainText, new RepeatBudget(this.element.part.limits));
  }

  /** The cell that covers a place. It can hold all that the body can, tables too. */
  cell(row: number, column: number): Story {
    checkCount("the row", row, 0, this.rowCount - 1);
    checkCount("the column", column, 0, this.columnCount - 1);

    return new Story((purpose) => {
      const element = cellElement(this.element, { row, column }, purpose);
      return element && { element, styles: this.#styles };
    });
  }

  /** The new rows are empty, and formatted like the row above, or at the top, the row below. */
  insertRows(at: number, count = 1): void {
    this.#edit((table) => {
      checkCount("the row", at, 0, table.children.length);
      checkCount("the count", count, 1, MAX_NEW_ROWS);
      for (let added = 0; added < count; added++) insertRows(table, at, 1, Math.max(at - 1, 0));
      const model = at > 0 ? at - 1 : count;
      formatNewCells(
        table,
        ({ row }) => row >= at && row < at + count,
        ({ column }) => ({ row: model, column }),
      );
    });
  }

  /** One row at least must stay; `remove` takes the whole table out. */
  deleteRows(at: number, count = 1): void {
    this.#delete((table) => {
      const total = table.children.length;
      checkCount("the row", at, 0, total - 1);
      checkCount("the count", count, 1, at === 0 ? total - 1 : total - at);
      deleteRows(table, at, count);
    });
  }

  /** The new columns are empty, and like the column to the left, or at the left edge, the one to the right. */
  insertColumns(at: number, count = 1): void {
    this.#edit((table) => {
      const widths = gridOf(table, this.#styles.automatic);
      checkCount("the column", at, 0, columnCountOf(table));
      checkCount("the count", count, 1, MAX_COLUMNS);

      const like = Math.max(at - 1, 0);
      for (let added = 0; added < count; added++) insertColumn(table, at, like);
      const model = at > 0 ? like : count;
      formatNewCells(
        table,
        ({ column }) => column >= at && column < at + count,
        ({ row }) => ({ row, column: model }),
      );
      const newWidths = new Array<number>(count).fill(widths[like] ?? FALLBACK_WIDTH);
      setGrid(table, widths.toSpliced(at, 0, ...newWidths), this.#styles.automatic);
    });
  }

  /** One column at least must stay. */
  deleteColumns(at: number, count = 1): void {
    this.#delete((table) => {
      const widths = gridOf(table, this.#styles.automatic);
      const total = columnCountOf(table);
      checkCount("the column", at, 0, total - 1);
      checkCount("the count", count, 1, at === 0 ? total - 1 : total - at);

      deleteColumns(table, at, count);
      setGrid(table, widths.toSpliced(at, count), this.#styles.automatic);
    });
  }

  /** Makes one cell of several, with what they all hold. */
  merge(row: number, column: number, rowCount: number, columnCount: number): void {
    const before = this.values[row]?.[column];
    this.#edit((table) => {
      const rows = table.children.length;
      const columns = columnCountOf(table);
      checkCount("the row", row, 0, rows - 1);
      checkCount("the column", column, 0, columns - 1);
      checkCount("rowCount", rowCount, 1, rows - row);
      checkCount("columnCount", columnCount, 1, columns - column);

      mergeCells(table, row, column, rowCount, columnCount);
    });
    const merged = this.cell(row, column);
    if (merged.text !== before) forgetStoredValue(merged.element);
  }

  /** Takes the table out, with the files that only it used. */
  remove(): void {
    removeBlock(this.element, this.#styles);
  }

  #edit(edit: (table: Item) => void): void {
    refuseIfTracked(this.element, "a change of a table's rows or columns");
    editItem("table", this.element, edit);
  }

  #delete(edit: (table: Item) => void): void {
    removingFrom(this.element, this.#styles, () => this.#edit(edit));
  }
}

/** The element of the cell that covers a place. */
function cellElement(element: OdfElement, { row, column }: Position, purpose: Purpose): OdfElement | undefined {
  const willWrite = purpose === "write";
  // The items know which cell it is, and its indexes among them lead to its element.
  const locate = (table: Item): { down: number; across: number } | undefined => {
    const cell = cellAt(table, row, column, willWrite)?.cell;
    if (!cell) return undefined;
    const rows = table.children.counted;
    const down = rows.findIndex(({ children }) => children.items.includes(cell));
    return { down, across: rows[down]?.children.counted.indexOf(cell) ?? -1 };
  };

  // Only a run of rows or cells needs to be cut before one of them is written to.
  const needsCutting = willWrite && hasRuns(readItem("table", element));
  const found = needsCutting ? editItem("table", element, locate) : locate(readItem("table", element));
  return found && rowsOf(element)[found.down]?.children(CELL)[found.across];
}

function hasRuns(table: Item): boolean {
  return table.children.counted.some((row) => row.width > 1 || row.children.counted.some(({ width }) => width > 1));
}

function rowsOf(parent: OdfElement): OdfElement[] {
  return parent.children().flatMap((child) => {
    if (ROW_WRAPPERS.has(child.name)) return rowsOf(child);
    return child.name === ROW ? [child] : [];
  });
}
