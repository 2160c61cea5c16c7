/** Stories and tables, which hold one another. */
import { CELL, type OdfElement, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { prepareRichText, type RichText, toParagraphs } from "../content/rich-text.js";
import { isParagraph } from "../core/inline.js";
import { checkFlag, checkOptions } from "../core/options.js";
import { RepeatBudget } from "../core/repeats.js";
import { checkAttached, checkCount, editItem, inlineOf, readItem } from "../text/editing.js";
import { textGrid } from "../text/model/grid.js";
import { Item, isBlockWrapper } from "../text/model/item.js";
import { plainText } from "../text/model/runs.js";
import {
  cellAt,
  columnCountOf,
  deleteColumns,
  deleteRows,
  gridOf,
  insertColumn,
  insertRows,
  mergeCells,
  setGrid,
} from "../text/model/tables.js";
import { MAX_LEVEL, PARAGRAPH_KEYS, type ParagraphFormat, type TextStyles } from "../text/text-styles.js";
import { Paragraph, removeBlock } from "./paragraph.js";
import type { TextRange } from "./text-range.js";

/** Where something new goes. By default, at the end. */
export interface BlockPlace {
  readonly before?: Paragraph | Table;
  readonly after?: Paragraph | Table;
}

/** An item's text, or its text and the items below it. */
export type ListItem = RichText | { readonly text: RichText; readonly items: readonly ListItem[] };

/** Finds a story's element and styles. With `create`, a header or footer that is missing is added. */
type Home = (create: boolean) => { element: OdfElement; styles: TextStyles } | undefined;

const PLACE_KEYS = ["before", "after"] as const;
const MAX_COLUMNS = 1024;

function checkList<T>(what: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list) && list.length > 0) return list;
  throw new OdfError("invalid-argument", `${what} must be an array with something in it, not ${shown(list)}`);
}

/** Paragraphs and tables, one after another: the body, a header or footer, or a cell of a table. */
export class Story {
  readonly #home: Home;

  /** @internal */
  constructor(home: Home) {
    this.#home = home;
  }

  /** Undefined for a header or footer that has had nothing added yet. */
  get element(): OdfElement | undefined {
    return this.#home(false)?.element;
  }

  /** A line for each paragraph and each row of a table. Assigning replaces all that it holds. */
  get text(): string {
    const { element } = this;
    return element ? plainText(readItem("story", element)) : "";
  }

  set text(text: RichText) {
    const { element, styles } = this.#ensure();
    const style = this.paragraphs[0]?.element.getRaw("text:style-name");
    const paragraphs = toParagraphs(prepareRichText(text, styles.options)(styles.automatic));
    for (const block of element.children())
      if (/^(text:[ph]|text:list|text:section|table:table)$/.test(block.name)) removeBlock(block, styles);
    for (const paragraph of paragraphs) element.add(withAttributes(paragraph, { "text:style-name": style }));
    // A cell's stored value would win over its new text.
    for (const name of element.name === CELL ? Object.keys(element.attributes) : [])
      if (/value|formula|currency/.test(name)) element.setRaw(name, undefined);
  }

  /** In order, with those in lists and sections, but not those in tables, frames and notes. */
  get paragraphs(): Paragraph[] {
    return this.#blocks((element, styles) => (isParagraph(element) ? [new Paragraph(element, styles)] : []));
  }

  get tables(): Table[] {
    return this.#blocks((element, styles) => (element.name === "table:table" ? [new Table(element, styles)] : []));
  }

  /** Every match in its paragraphs and tables. */
  findAll(pattern: string | RegExp): TextRange[] {
    const visit = (element: OdfElement, styles: TextStyles): TextRange[] => {
      if (isParagraph(element)) return new Paragraph(element, styles).findAll(pattern);
      return element.name.startsWith("table:") || isBlockWrapper(element.name)
        ? element.children().flatMap((child) => visit(child, styles))
        : [];
    };
    return this.#blocks(visit);
  }

  /** A line feed in the text is a line break. */
  addParagraph(text: RichText = "", options: ParagraphFormat & BlockPlace = {}): Paragraph {
    return this.#addText(markup("text:p"), text, options, () => undefined);
  }

  addHeading(text: RichText, options: ParagraphFormat & BlockPlace & { readonly level?: number } = {}): Paragraph {
    const { level = 1, ...rest } = checkOptions("a heading", options, ["level", ...PARAGRAPH_KEYS, ...PLACE_KEYS]);
    const tag = markup("text:h", { "text:outline-level": checkCount("level", level, 1, MAX_LEVEL) });
    return this.#addText(tag, text, rest, (styles) => styles.heading(level));
  }

  /** Returns the paragraph of each item, in order. */
  addList(items: readonly ListItem[], options: BlockPlace & { readonly numbered?: boolean } = {}): Paragraph[] {
    const { numbered = false, ...place } = checkOptions("a list", options, ["numbered", ...PLACE_KEYS]);
    const { styles } = this.#ensure();
    const list = (own: readonly ListItem[]): Markup => {
      const entries = checkList("the items of a list", own).map((item) => {
        const { text, items: below = [] } =
          typeof item === "object" && item !== null && "items" in item ? item : { text: item };
        return markup("text:list-item", {}, [
          markup("text:p", {}, inlineOf(text, styles)),
          below.length > 0 && list(below),
        ]);
      });
      return markup("text:list", {}, entries);
    };
    const added = this.#add(
      withAttributes(list(items), { "text:style-name": styles.list(checkFlag("numbered", numbered)) }),
      place,
    );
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
    const count = checkList("the rows", rows).reduce((most, row) => Math.max(most, checkList("a row", row).length), 0);
    checkCount("headerRows", headerRows, 0, rows.length);
    checkCount("the number of columns", count, 1, MAX_COLUMNS);
    if (widths && (widths.length !== count || !widths.every((width) => width > 0))) {
      throw new OdfError("invalid-argument", `widths must be ${count} positive numbers, one for each column`);
    }
    const cellStyle = styles.plain("table-cell", "ce", { "fo:border": "0.5pt solid #000000", "fo:padding": "0.1cm" });
    const headerStyle = headerRows > 0 ? styles.builtIn("Table Heading", { bold: true }) : undefined;
    const made = rows.map((row, down) => {
      const cells = Array.from({ length: count }, (_, across) => {
        const value = row[across] ?? "";
        const paragraphs = toParagraphs(
          prepareRichText(typeof value === "number" ? String(value) : value, styles.options)(styles.automatic),
        );
        const styled = paragraphs.map((each) =>
          withAttributes(each, { "text:style-name": down < headerRows ? headerStyle : undefined }),
        );
        return markup(CELL, { "table:style-name": cellStyle }, styled);
      });
      return markup(ROW, {}, cells);
    });
    const children = [
      headerRows > 0 && markup("table:table-header-rows", {}, made.slice(0, headerRows)),
      ...made.slice(headerRows),
    ];
    const table = new Item(
      "table",
      markup(
        "table:table",
        {
          "table:style-name": styles.plain("table", "ta", {
            "table:align": "margins",
            "table:border-model": "collapsing",
          }),
        },
        children,
      ),
    );
    const total = widths?.reduce((sum, width) => sum + width) ?? count;
    setGrid(
      table,
      Array.from({ length: count }, (_, index) => (65535 * (widths?.[index] ?? 1)) / total),
      styles.automatic,
    );
    return new Table(this.#add(table.toMarkup(), place), styles);
  }

  #ensure(): NonNullable<ReturnType<Home>> {
    const home = this.#home(true);
    if (!home) throw new OdfError("not-found", "this story is no longer in the document");
    checkAttached(home.element);
    return home;
  }

  #blocks<T>(take: (element: OdfElement, styles: TextStyles) => T[]): T[] {
    const home = this.#home(false);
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
    const [restyle, children] = [styles.restyler(format), inlineOf(text, styles)];
    const style = restyle(format.style === undefined ? baseOf(styles) : undefined);
    return new Paragraph(
      this.#add(withAttributes({ ...tag, children }, { "text:style-name": style }), { before, after }),
      styles,
    );
  }

  /** Beside a paragraph in a list means beside that list. */
  #add(block: Markup, { before, after }: BlockPlace): OdfElement {
    const { element } = this.#ensure();
    if (before && after) throw new OdfError("invalid-argument", 'give either "before" or "after", not both');
    if (before === undefined && after === undefined) return element.add(block);
    let neighbour: OdfElement | undefined = (before ?? after)?.element;
    while (neighbour?.parent?.name.startsWith("text:list")) neighbour = neighbour.parent;
    let holder = neighbour?.parent;
    while (holder && holder !== element && isBlockWrapper(holder.name)) holder = holder.parent;
    if (!neighbour?.parent || holder !== element)
      throw new OdfError(
        "invalid-argument",
        `"${before ? "before" : "after"}" must be a paragraph or table of this story`,
      );
    return neighbour.parent.add(block, before ? neighbour.node : neighbour.node.nextSibling);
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
    const find = (create: boolean): OdfElement | undefined => {
      const look = (table: Item): [number, number] | undefined => {
        const cell = cellAt(table, row, column, create)?.cell;
        const rows = table.children.counted;
        const down = rows.findIndex(({ children }) => cell && children.items.includes(cell));
        return cell && [down, rows[down]?.children.counted.indexOf(cell) ?? -1];
      };
      // Only a run of rows or cells needs to be cut before one of them is written to.
      const isInRun = create && hasRuns(readItem("table", this.element));
      const [down = -1, across = -1] =
        (isInRun ? editItem("table", this.element, look) : look(readItem("table", this.element))) ?? [];
      return rowsOf(this.element)[down]?.children(CELL)[across];
    };
    checkCount("the row", row, 0, this.rowCount - 1);
    checkCount("the column", column, 0, this.columnCount - 1);
    return new Story((create) => {
      const element = find(create);
      return element && { element, styles: this.#styles };
    });
  }

  /** The new rows are empty, and formatted like the row above, or at the top, the row below. */
  insertRows(at: number, count = 1): void {
    this.#edit((table) => {
      checkCount("the row", at, 0, table.children.length);
      for (let left = checkCount("the count", count, 1, 100_000); left > 0; left--)
        insertRows(table, at, 1, Math.max(at - 1, 0));
    });
  }

  deleteRows(at: number, count = 1): void {
    this.#edit((table) => {
      const { length } = table.children;
      deleteRows(
        table,
        checkCount("the row", at, 0, length - 1),
        checkCount("the count", count, 1, at === 0 ? length - 1 : length - at),
      );
    });
  }

  insertColumns(at: number, count = 1): void {
    this.#edit((table) => {
      const [grid, like] = [
        gridOf(table, this.#styles.automatic),
        Math.max(checkCount("the column", at, 0, columnCountOf(table)) - 1, 0),
      ];
      for (let left = checkCount("the count", count, 1, MAX_COLUMNS); left > 0; left--) insertColumn(table, at, like);
      setGrid(
        table,
        grid.toSpliced(at, 0, ...new Array<number>(count).fill(grid[like] ?? 1000)),
        this.#styles.automatic,
      );
    });
  }

  deleteColumns(at: number, count = 1): void {
    this.#edit((table) => {
      const [grid, total] = [gridOf(table, this.#styles.automatic), columnCountOf(table)];
      deleteColumns(
        table,
        checkCount("the column", at, 0, total - 1),
        checkCount("the count", count, 1, at === 0 ? total - 1 : total - at),
      );
      setGrid(table, grid.toSpliced(at, count), this.#styles.automatic);
    });
  }

  /** Makes one cell of several, with what they all hold. */
  merge(row: number, column: number, rowCount: number, columnCount: number): void {
    this.#edit((table) => {
      const [rows, columns] = [table.children.length, columnCountOf(table)];
      checkCount("the row", row, 0, rows - 1);
      checkCount("the column", column, 0, columns - 1);
      mergeCells(
        table,
        row,
        column,
        checkCount("rowCount", rowCount, 1, rows - row),
        checkCount("columnCount", columnCount, 1, columns - column),
      );
    });
  }

  remove(): void {
    removeBlock(this.element, this.#styles);
  }

  #edit(edit: (table: Item) => void): void {
    editItem("table", this.element, edit);
  }
}

function hasRuns(table: Item): boolean {
  return table.children.counted.some((row) => row.width > 1 || row.children.counted.some(({ width }) => width > 1));
}

function rowsOf(parent: OdfElement): OdfElement[] {
  return parent
    .children()
    .flatMap((child) => (child.name === ROW ? [child] : ROW_WRAPPERS.has(child.name) ? rowsOf(child) : []));
}
