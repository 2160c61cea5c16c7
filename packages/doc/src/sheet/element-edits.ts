/** Drops the results that an edit through the typed DOM makes wrong. Such an edit moves no references. */
import {
  COLUMNS_REPEATED,
  type ElementEdit,
  isCell,
  type OdfElement,
  ROW,
  ROW_WRAPPERS,
  ROWS_REPEATED,
} from "@odfsmith/dom";
import { type Area, bandArea, MAX_ROWS } from "@odfsmith/formula";
import { elementsIn, type Markup } from "@odfsmith/xml";
import { SETTINGS } from "./calculation-settings.js";
import { MATRIX_COLUMNS, MATRIX_ROWS, VALUE_ATTRIBUTES } from "./cell-content.js";
import type { Grid } from "./grid.js";
import type { Workbook } from "./workbook.js";

const NAME_LISTS = new Set(["table:named-expressions", "table:database-ranges"]);
const DEFINING = /^table:(name|expression|(base-cell|cell-range|target-range)-address)$/;
/** Only formulas that may read any cell depend on these. */
const OPEN_ENDED_LISTS = new Set(["table:label-ranges", "table:data-pilot-tables"]);
const STYLE_ATTRIBUTES = new Set(["table:style-name", "table:default-cell-style-name"]);
/** They decide which cells an element stands for. */
const EXTENTS = new Set([COLUMNS_REPEATED, ROWS_REPEATED, MATRIX_COLUMNS, MATRIX_ROWS]);

/** The elements from a child of the body down to `element`. Undefined if it does not lie in the body. */
function lineTo(body: OdfElement, element: OdfElement): OdfElement[] | undefined {
  const line: OdfElement[] = [];
  for (let at: OdfElement | undefined = element; at; at = at.parent) {
    if (at === body) return line.reverse();
    line.push(at);
  }
  return undefined;
}

/** Sees to one edit in the body of one workbook. */
class Edit<T> {
  readonly #book: Workbook;
  readonly #edit: ElementEdit;
  readonly #perform: () => T;
  /** The name of the child that is added or removed. */
  readonly #child: string | undefined;

  constructor(book: Workbook, edit: ElementEdit, perform: () => T) {
    this.#book = book;
    this.#edit = edit;
    this.#perform = perform;
    this.#child = edit.added?.name ?? edit.removed?.name;
  }

  run(line: readonly OdfElement[]): T {
    const { results } = this.#book;
    const [top, second] = line;
    const subject = top?.name ?? this.#child;
    const grid = top && this.#book.grids.find(({ element }) => element === top);
    if (subject === SETTINGS || subject === undefined) results.dropWhere(() => true);
    else if (NAME_LISTS.has(subject) || (grid && NAME_LISTS.has(second?.name ?? this.#child ?? ""))) this.#inNames();
    else if (OPEN_ENDED_LISTS.has(subject)) results.dropWhere(({ isOpenEnded }) => isOpenEnded);
    else if (grid) return this.#inSheet(grid, line);
    else if (subject === "table:table" && !top) this.#onSheets(this.#edit.removed);
    else return this.#harmless();
    return this.#perform();
  }

  #harmless(): T {
    return this.#book.results.keepingIndex(this.#perform);
  }

  #inNames(): void {
    const { element, attribute, added, removed } = this.#edit;
    if (attribute && !DEFINING.test(attribute.name)) return;
    const subject: Markup = added ?? removed?.toMarkup() ?? element.toMarkup();
    const names = [...elementsIn(subject)].flatMap(({ attributes }) => attributes["table:name"] ?? []);
    if (attribute?.name === "table:name") names.push(attribute.value ?? "");

    // A filter is kept in a range that has no name for formulas.
    const keys = names.filter((name) => !name.startsWith("__Anonymous")).map((name) => name.toUpperCase());
    if (keys.length === 0) return;
    this.#book.results.dropWhere((each) => each.isOpenEnded || keys.some((key) => each.names.has(key)));
  }

  /** `leaving` is the sheet that loses its name, or goes. */
  #onSheets(leaving: OdfElement | undefined): void {
    const { results, grids } = this.#book;
    results.sheetsWillChange(true);
    const index = grids.findIndex(({ element }) => element === leaving);
    results.dropWhere(({ readings }) => readings.some((each) => each.firstSheet <= index && index <= each.lastSheet));
  }

  #inSheet(grid: Grid, line: readonly OdfElement[]): T {
    const { attribute } = this.#edit;
    const depth = line.findIndex((element, index) => index > 0 && !ROW_WRAPPERS.has(element.name));
    const row = line[depth];
    if (row?.name === ROW) return this.#inRow(grid, row, line.slice(depth + 1));

    if (attribute?.name === "table:name" && line.length === 1) {
      this.#onSheets(grid.element);
      return this.#perform();
    }
    if (attribute?.name === "table:default-cell-style-name") this.#book.results.formatsWillChange();
    const child = this.#child ?? ROW;
    if (row || attribute || (child !== ROW && !ROW_WRAPPERS.has(child))) return this.#harmless();

    const isAppended = this.#edit.added !== undefined && line.length === 1;
    if (!isAppended) this.#upset(grid, 0);
    else if (!this.#book.results.upset.has(grid)) this.#upset(grid, grid.rows.count);
    return this.#perform();
  }

  /** `inner` leads from a cell of the row to the element that is edited. */
  #inRow(grid: Grid, element: OdfElement, inner: readonly OdfElement[]): T {
    const { results } = this.#book;
    const name = this.#edit.attribute?.name;
    const [cell] = inner;
    if (name === "table:visibility") results.visibilityWillChange();
    if (!this.#mayChangeValues(inner)) return this.#harmless();

    // The rows are not counted anew after each edit that upsets them. A row that is not known was added since.
    const upsetFrom = results.upset.get(grid) ?? Number.POSITIVE_INFINITY;
    if (!results.upset.has(grid)) grid.rows.at(0);
    const row = element.part.deferred.knownRowOf(element.node);
    if (!row || row.first >= upsetFrom) return this.#perform();

    const run = cell && row.cells.runs.find(({ source }) => source === cell.node);
    if (!run || EXTENTS.has(name ?? "")) {
      this.#upset(grid, row.first);
      return this.#perform();
    }
    return this.#inCell(grid, { row: row.first, rowCount: row.repeat, column: run.first, columnCount: run.repeat });
  }

  #mayChangeValues(inner: readonly OdfElement[]): boolean {
    const [cell, content] = inner;
    const name = this.#edit.attribute?.name;
    if (content) return content.name.startsWith("text:") && (name === undefined || name === "text:c");
    if (name !== undefined)
      return VALUE_ATTRIBUTES.has(name) || EXTENTS.has(name) || STYLE_ATTRIBUTES.has(name) || name === "table:formula";
    return this.#child === undefined || (cell ? this.#child.startsWith("text:") : isCell(this.#child));
  }

  #inCell(grid: Grid, area: Area): T {
    const { results, matrices } = this.#book;
    const name = this.#edit.attribute?.name ?? "";
    if (STYLE_ATTRIBUTES.has(name)) {
      results.formatsWillChange({ grid, area });
      return this.#harmless();
    }

    results.cellsChanged(grid, area);
    const { element } = this.#edit;
    const isMatrix = element.getRaw(MATRIX_ROWS) !== undefined || element.getRaw(MATRIX_COLUMNS) !== undefined;
    const isNewFormula = name === "table:formula" && this.#edit.attribute?.value !== undefined;
    if (isNewFormula && isMatrix) results.dropIn(grid, area);
    const outcome = this.#harmless();
    if (isMatrix) matrices.forget();
    if (isNewFormula) results.formulaChanged(grid, area);
    else if (grid.read(area.row, area.column)?.formula) results.resultsGiven(grid, area);
    return outcome;
  }

  #upset(grid: Grid, row: number): void {
    const { results } = this.#book;
    if (row >= (results.upset.get(grid) ?? Number.POSITIVE_INFINITY)) return;
    results.dropIn(grid, bandArea("row", row, MAX_ROWS - row));
    results.upset.set(grid, row);
  }
}

/** Performs an edit of an element of a workbook's content.xml. */
export function performEdit<T>(book: Workbook, edit: ElementEdit, perform: () => T): T {
  const line = lineTo(book.body, edit.element);
  const isOfBodyAlone = line?.length === 0 && edit.attribute !== undefined;
  return line && !isOfBodyAlone ? new Edit(book, edit, perform).run(line) : perform();
}
