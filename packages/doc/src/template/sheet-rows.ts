/** Writes the filled rows into their sheets, and lets all that referred to the template's rows follow. */
import { COLUMNS_REPEATED, type Wrapper } from "@odfsmith/dom";
import { bandArea, SHEET_SIZE, type StructureEdit } from "@odfsmith/formula";
import { type Content, childrenOf, isMarkup, type Markup, withAttributes } from "@odfsmith/xml";
import { lengthOf, millimetres } from "../core/length.js";
import type { CellValue } from "../core/value.js";
import type { Rename } from "../embedding/names.js";
import { remapListed } from "../features/condition-list.js";
import { offsetOf } from "../sheet/bands.js";
import { SPANNED, withContent, withoutResult } from "../sheet/cell-content.js";
import { followInCell, followOutsideRows, withObjectsMoved } from "../sheet/follow.js";
import type { Grid } from "../sheet/grid.js";
import { blankLike, spanCells } from "../sheet/shift.js";
import type { Workbook } from "../sheet/workbook.js";
import { enter } from "../sheet/write.js";
import type { Filling } from "./binding.js";
import type { PlacedRow } from "./layout.js";
import type { Branch } from "./plan.js";
import { elementOf, isUntouched } from "./sheet-checks.js";
import { type Expanding, type Origin, References } from "./sheet-references.js";
import { withSpanFollowed } from "./text-tables.js";
import { withFreshNames } from "./tidying.js";
import { typedFrom } from "./values.js";
import { hasNames, soleTagOf, type Writer } from "./writer.js";

const FORMULA = "table:formula";
const STYLE = "table:style-name";

/** The rows of the template between two gaps, and how many the result has there. */
function blocksOf({
  layout: { gaps },
}: Expanding): { source: number; count: number; place: number; newCount: number }[] {
  return gaps.flatMap((gap, index) => {
    const before = gaps[index - 1];
    const source = before ? before.source + before.count : 0;
    const place = before ? before.place + before.count : 0;
    return gap.source > source ? { source, count: gap.source - source, place, newCount: gap.place - place } : [];
  });
}

/** Fills the sheets of one workbook. */
export class SheetFiller {
  readonly #book: Workbook;
  readonly #sheets: readonly Expanding[];
  readonly #writer: Writer;
  readonly #claim: Rename;
  readonly #references: References;
  /** One for each sheet whose rows move. */
  readonly #edits: StructureEdit[];
  /** The cell styles that tags with formats have made, by format and former style. */
  readonly #formatted = new Map<string, string>();

  constructor(book: Workbook, sheets: readonly Expanding[], writer: Writer, claim: Rename) {
    this.#book = book;
    this.#sheets = sheets;
    this.#writer = writer;
    this.#claim = claim;
    this.#references = new References(sheets);
    this.#edits = sheets
      .filter(
        (sheet) =>
          sheet.layout.sections.length > 0 || blocksOf(sheet).some(({ count, newCount }) => count !== newCount),
      )
      .map((sheet) => ({
        kind: "remap",
        sheet: sheet.grid.name,
        map: (reference, isName) => this.#references.followAddress(sheet, reference, isName),
      }));
  }

  fill(): void {
    const book = this.#book;
    for (const sheet of this.#sheets) this.#dropResults(sheet);
    book.results.settle();
    if (this.#edits.length > 0) for (const grid of book.grids) this.#followInRows(grid);
    for (const { grid, layout } of this.#sheets)
      remapListed(grid, (area) =>
        layout
          .stretchesOf({ first: area.row, last: area.row + area.rowCount - 1 })
          .map(({ first, last }) => ({ ...area, row: first, rowCount: Math.min(last + 1, SHEET_SIZE.row) - first })),
      );
    for (const edit of this.#edits) followOutsideRows(book, edit);
    for (const sheet of this.#sheets) this.#replaceRows(sheet);
    book.forget();
    book.results.forget();
  }

  #dropResults(sheet: Expanding): void {
    const { grid } = sheet;
    const { results } = this.#book;
    for (const { source, count, newCount } of blocksOf(sheet).reverse()) {
      results.cellsChanged(grid, bandArea("row", source, count));
      if (newCount === count) continue;
      results.willShift(grid, {
        kind: "shift",
        sheet: grid.name,
        axis: "row",
        at: source + Math.min(count, newCount),
        count: newCount - count,
      });
    }
  }

  #followInRows(grid: Grid): void {
    const sheet = this.#sheets.find((each) => each.grid === grid);
    grid.editReferring((cell, { row }) => {
      if (!isUntouched(sheet, row)) return cell;
      return this.#followed(cell, { sheet: grid.name }, (sheet?.layout.placesOf(row)[0] ?? row) - row);
    });
  }

  /** A cell that has moved down by `distance`, with its references followed. */
  #followed(cell: Markup, origin: Origin, distance: number): Markup {
    const formula = cell.attributes[FORMULA];
    const followed = formula && this.#references.followFormula(formula, origin);
    const hasObjects = cell.children.some(
      (child) => isMarkup(child) && (child.name !== "text:p" || child.children.some(isMarkup)),
    );
    let own = cell;
    if (hasObjects) {
      own = this.#edits.reduce((each, edit) => followInCell(each, edit, origin.sheet), own);
      if (distance !== 0) own = withObjectsMoved(own, { row: distance, column: 0 }, origin.sheet);
    }
    return own === cell && followed === formula ? cell : withAttributes(own, { [FORMULA]: followed });
  }

  #replaceRows(sheet: Expanding): void {
    const { grid, layout } = sheet;
    const { rows } = grid;
    const size = rows.count;
    const outline = rows.outline;
    const merges = grid.merges.filter(({ row, rowCount }) => rowCount > 1 && isUntouched(sheet, row));
    const blocks = blocksOf(sheet);
    const bottomOf = (end: number): number => offsetOf({ book: this.#book, grid }, { row: end, column: 0 }).y;
    const shapes = grid.element.child("table:shapes")?.children() ?? [];
    const oldBottoms = shapes.length > 0 ? blocks.map(({ source, count }) => bottomOf(source + count)) : [];

    for (const { count, place, newCount } of blocks) {
      const placed = layout.rows.filter((row) => row.place >= place && row.place < place + newCount);
      if (newCount > 0) rows.insertAll(place, this.#rows(placed, sheet));
      rows.remove(place + newCount, count);
    }
    if (outline.length > 0) rows.outline = followOutline(outline, sheet);
    const padding = rows.runs.at(-1);
    const excess = rows.count - Math.max(size, SHEET_SIZE.row);
    if (padding && excess > 0 && padding.repeat > excess) rows.resize(padding, padding.repeat - excess);

    for (const merge of merges) {
      const span = layout.follow(
        { index: merge.row, isAbsolute: true },
        { index: merge.row + merge.rowCount - 1, isAbsolute: true },
      );
      if (span && span.last - span.first + 1 !== merge.rowCount)
        spanCells(grid, { ...merge, row: span.first, rowCount: span.last - span.first + 1 });
    }
    // A shape that hangs on the sheet itself stays below the rows that it was below.
    const newBottoms = shapes.length > 0 ? blocks.map(({ place, newCount }) => bottomOf(place + newCount)) : [];
    for (const shape of shapes) {
      const top = millimetres(shape.getRaw("svg:y"));
      const above = oldBottoms.findLastIndex((bottom) => bottom <= top + 1);
      const distance = (newBottoms[above] ?? 0) - (oldBottoms[above] ?? 0);
      if (distance !== 0) shape.setRaw("svg:y", lengthOf(top + distance));
    }
  }

  *#rows(placed: readonly PlacedRow[], sheet: Expanding): Generator<{ row: Markup; repeat: number }> {
    const seen = new Set<number>();
    for (const each of placed) {
      const row = each.filling ? this.#row(each, each.filling, sheet) : standIn(elementOf(each.part));
      yield { row: seen.has(each.source) && hasNames(each.part) ? withFreshNames(row, this.#claim) : row, repeat: 1 };
      seen.add(each.source);
    }
  }

  #row(placed: PlacedRow, filling: Filling, { grid, layout }: Expanding): Markup {
    const { part } = placed;
    const element = elementOf(part);
    const cells: readonly (Content | Branch)[] =
      part.kind === "fixed"
        ? element.children
        : part.parts.map((cell) => (cell.kind === "fixed" ? cell.content : (cell as Branch)));
    let column = 0;
    const children = cells.map((own) => {
      const inherited = element.attributes["table:default-cell-style-name"] ?? grid.inheritedStyle(undefined, column);
      const filled = typeof own === "object" && "kind" in own ? this.#cell(own, filling, inherited) : (own as Markup);
      column += Number(filled.attributes["table:number-columns-repeated"] ?? 1);
      const cell = FORMULA in filled.attributes ? withoutResult(filled) : filled;
      const followed = this.#followed(cell, { sheet: grid.name, row: placed }, placed.place - placed.source);
      return SPANNED.row in cell.attributes ? withSpanFollowed(followed, placed, layout) : followed;
    });
    return { ...element, children };
  }

  /** A cell that holds only a tag gets the value with its type. */
  #cell(branch: Branch, filling: Filling, inherited: string | undefined): Markup {
    const { styles } = this.#book;
    const { slot, value: given } = soleTagOf(branch, filling) ?? {};
    const written = (): Markup => withoutEmptyText(this.#writer.write(branch, filling)[0] as Markup);
    if (!slot || given?.kind !== "plain") return written();

    const style = branch.element.attributes[STYLE] || inherited;
    const value = typeof given.value === "string" ? this.#dateOrText(given.value, style) : given.value;
    // Text keeps the spans and the link around its tag.
    if (typeof value === "string" && value !== "" && (slot.chain.length > 0 || slot.tag.format)) return written();
    const cell = branch.parts.length > 1 ? written() : branch.element;
    const { format, host } = slot.tag;
    if (!format) return enter(this.#book, cell, { value: value === "" ? null : value }, inherited);

    const key = `${format} ${style}`;
    if (!this.#formatted.has(key)) {
      const name = styles.values.prepare(format, host.locale)();
      this.#formatted.set(
        key,
        styles.derive("table-cell", style, (base) => withAttributes(base, { "style:data-style-name": name })),
      );
    }
    return enter(this.#book, withAttributes(cell, { [STYLE]: this.#formatted.get(key) }), { value }, inherited, {
      keepsStyle: true,
    });
  }

  /** JSON has no dates, so ISO text is a date in a cell that is formatted as one. */
  #dateOrText(text: string, style: string | undefined): CellValue {
    const typed = /^\d{4}-\d\d-/.test(text) ? typedFrom(text) : text;
    return typeof typed === "object" && this.#book.styles.dataStyleOf(style)?.style.name === "number:date-style"
      ? typed
      : text;
  }
}

/** A cell whose tags have come to nothing is empty, and does not hold an empty text. */
function withoutEmptyText(cell: Markup): Markup {
  const { "office:value-type": type, [FORMULA]: formula } = cell.attributes;
  const hasText = childrenOf(cell, "text:p").some(({ children }) => children.length > 0);
  return type !== "string" || formula || hasText ? cell : withContent(cell, { value: null, text: "" });
}

/** An empty, hidden row, which keeps the references to a section without copies whole. */
function standIn(row: Markup): Markup {
  const cells = childrenOf(row).map((cell) =>
    withAttributes(blankLike(cell), { [COLUMNS_REPEATED]: cell.attributes[COLUMNS_REPEATED] }),
  );
  return { ...withAttributes(blankLike(row), { "table:visibility": "collapse" }), children: cells };
}

/** Groups of rows, and rows that head every page. A group within a section is repeated with it. */
function followOutline(outline: readonly Wrapper[], sheet: Expanding): Wrapper[] {
  return outline.flatMap(({ tag, first, count, inner }) => {
    const followed = followOutline(inner, sheet);
    const stretches = sheet.layout.stretchesOf({ first, last: first + count - 1 });
    return stretches.slice(0, tag.name === "table:table-header-rows" ? 1 : undefined).map((rows) => ({
      tag,
      first: rows.first,
      count: rows.last - rows.first + 1,
      inner: followed.filter((each) => each.first >= rows.first && each.first <= rows.last),
    }));
  });
}
