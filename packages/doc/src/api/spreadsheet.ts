import { XmlPart } from "@odfsmith/dom";
import { parseAddress, sameName } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { type Markup, OdfError, shown } from "@odfsmith/xml";
import { calculate } from "../calculation/calculate.js";
import { type CalculateOptions, type CalculationReport, checkCalculateOptions } from "../calculation/options.js";
import { FRAME_OPTIONS } from "../content/frame.js";
import { checkOptions } from "../core/options.js";
import { getSetting, type Settings, setSetting, settingsAt } from "../core/settings.js";
import { copySheetTo } from "../features/copy-sheet.js";
import type { CrossingOptions } from "../features/crossing.js";
import { putInCell } from "../features/drawings.js";
import { findCells, replaceInFormulas, type SearchOptions, searchesFormulas } from "../features/find-cells.js";
import { renewingTexts } from "../features/formatting.js";
import { defineName, namesOf } from "../features/named-ranges.js";
import { defineStyle, removeStyle } from "../features/named-styles.js";
import { prepareReplacing } from "../features/replace-cells.js";
import { ensureView } from "../features/view.js";
import { type CalculationSettings, readSettings, writeSettings } from "../sheet/calculation-settings.js";
import { performEdit } from "../sheet/element-edits.js";
import { resolveRange } from "../sheet/place.js";
import { addGrid } from "../sheet/sheet-list.js";
import { checkSheetName } from "../sheet/sheet-names.js";
import { FIRST_VIEW } from "../sheet/view-settings.js";
import { Workbook } from "../sheet/workbook.js";
import { formatOfNamed } from "../styles/cell-format.js";
import type { DefaultFormats } from "../styles/default-formats.js";
import type { CellFormat } from "../styles/formats.js";
import { type Replacement, Replacer } from "../text/replace.js";
import type { Cell } from "./cell.js";
import { type DocumentContext, OdfDocument } from "./document.js";
import { pageOf } from "./html-page.js";
import type { Placement } from "./placement.js";
import { Range } from "./range.js";
import { Sheet } from "./sheet.js";
import { blocksOfSheets } from "./sheet-flow.js";

/** A spreadsheet or spreadsheet template. */
export class Spreadsheet extends OdfDocument {
  declare readonly kind: "spreadsheet";
  #workbook: Workbook | undefined;

  /** @internal */
  constructor(files: OdfPackage, context: DocumentContext) {
    super(files, context);
    const content = files.live("content.xml");
    if (content instanceof XmlPart) this.#observe(content);
  }

  /** @internal */
  get workbook(): Workbook {
    if (!this.#workbook || this.#workbook.content.isDetached) {
      this.#workbook = new Workbook(this.package, this.content, this.context.options);
    }
    return this.#workbook;
  }

  /** All sheets in order, hidden ones too. */
  get sheets(): Sheet[] {
    return this.workbook.grids.map((grid) => Sheet.of(this.workbook, grid));
  }

  /** Copies all sheets of another book to the end. A name that is taken gets a number, which their formulas follow. */
  append(other: Spreadsheet, options: Pick<CrossingOptions, "onWarning"> = {}): void {
    if (!(other instanceof Spreadsheet)) {
      throw new OdfError("wrong-kind", "only a spreadsheet can be appended to a spreadsheet; is an await missing?");
    }
    checkOptions("append", options, ["onWarning"]);
    const source = other.fork();
    const { workbook } = source;
    for (const sheet of source.sheets) {
      const { name } = sheet;
      let free = name;
      for (let count = 2; this.workbook.find(free) || (free !== name && workbook.find(free)); count++)
        free = `${name}_${count}`;
      if (free !== name) sheet.name = free;
    }
    for (const grid of workbook.grids)
      copySheetTo({ book: workbook, grid }, this.workbook, grid.name, undefined, options, "book");
  }

  /** One HTML page with a table for each sheet, without what is hidden. A formula without a result shows itself. */
  toHtml(): string {
    return pageOf(this, { blocks: blocksOfSheets(this.sheets, this.textStyles()), notes: [] });
  }

  /** The sheet of a name, in any case, or at an index. Throws if there is none. */
  sheet(nameOrIndex: string | number): Sheet {
    return Sheet.of(this.workbook, this.workbook.grid(nameOrIndex));
  }

  /** Adds an empty sheet, at the end unless `index` is given. */
  addSheet(name: string, options: { readonly index?: number } = {}): Sheet {
    checkSheetName(name);
    const { index } = checkOptions("addSheet", options, ["index"]);
    return Sheet.of(this.workbook, addGrid(this.workbook, name, index));
  }

  /** The sheet that shows when the file is opened. */
  get activeSheet(): Sheet {
    const name = getSetting(this.package, FIRST_VIEW, "ActiveTable");
    return this.sheet(typeof name === "string" && this.workbook.find(name) ? name : 0);
  }

  set activeSheet(sheet: Sheet | string | number) {
    const { name, hidden } = this.sheet(sheet instanceof Sheet ? sheet.name : sheet);
    if (hidden) throw new OdfError("invalid-argument", `the sheet ${shown(name)} is hidden`);
    ensureView(this.package);
    setSetting(this.package, FIRST_VIEW, "ActiveTable", name);
  }

  /** Any setting of the view of all sheets, by the name that office suites give it. */
  get viewSettings(): Settings {
    return settingsAt(this.package, () => FIRST_VIEW);
  }

  /** The names that formulas can use. Each stands for a range, such as "Prices!B2:B9", or a formula. */
  get names(): Record<string, string> {
    return namesOf(this.workbook);
  }

  /** Defines, changes or, for null, removes a name. */
  setName(name: string, target: string | null): void {
    defineName(this.workbook, undefined, name, target);
  }

  /** The cells of a name, or of an address with its sheet, such as "Prices!A1:C5". */
  range(nameOrAddress: string): Range {
    const named = Object.entries(this.names).find(([name]) => sameName(name, String(nameOrAddress)))?.[1];
    const { book, grid, area } = resolveRange(this.workbook, named ?? nameOrAddress);
    return new Range(book, grid, area);
  }

  /** The named cell styles, each with all that it inherits. `style` is the parent. */
  get styles(): Record<string, CellFormat> {
    const { styles } = this.workbook;
    return Object.fromEntries(
      [...styles.named("table-cell")].map(([name, style]) => [name, formatOfNamed(styles, style)]),
    );
  }

  /** Adds a named cell style, or changes the given properties of one. Null removes it, and its cells get its parent. */
  setStyle(name: string, format: CellFormat | null): void {
    const book = this.workbook;
    renewingTexts(book, () => (format === null ? removeStyle(book, name) : defineStyle(book, name, format)));
  }

  /** The cells that have a match, in what they show or with `{ in: "formulas" }` in their formulas. */
  find(pattern: string | RegExp, options: SearchOptions = {}): { sheet: Sheet; cell: Cell }[] {
    const inFormulas = searchesFormulas(options);
    const book = this.workbook;
    return book.grids.flatMap((grid) => {
      const sheet = Sheet.of(book, grid);
      return findCells({ book, grid }, pattern, inFormulas).map(({ row, column }) => ({
        sheet,
        cell: sheet.cell(row, column),
      }));
    });
  }

  /** Replaces in texts and comments, or with `{ in: "formulas" }` in formulas alone. Gives the number of matches. */
  override replace(pattern: string | RegExp, replacement: Replacement, options: SearchOptions = {}): number {
    if (!searchesFormulas(options)) return super.replace(pattern, replacement);
    const replacer = new Replacer(pattern, replacement, this.context.options);
    replaceInFormulas(this.workbook, replacer);
    return replacer.count;
  }

  /** Gives a result to each formula that has none, or with `all` to every formula. */
  async calculate(options: CalculateOptions = {}): Promise<CalculationReport> {
    return calculate(this.workbook, checkCalculateOptions(options));
  }

  /** How its formulas are calculated. Assigning changes the settings that are given, and makes all results stale. */
  get calculationSettings(): CalculationSettings {
    return readSettings(this.workbook.body);
  }

  set calculationSettings(changes: Partial<CalculationSettings>) {
    writeSettings(this.workbook.body, changes, this.version);
  }

  override part(path: string): XmlPart {
    const part = super.part(path);
    if (part.path === "content.xml") this.#observe(part);
    return part;
  }

  /** @internal */
  override editedWorkbooks(): Workbook[] {
    const own = this.#editedWorkbook;
    return own ? [own, ...super.editedWorkbooks()] : super.editedWorkbooks();
  }

  /** @internal */
  override takeOverEdits(original: OdfDocument): void {
    super.takeOverEdits(original);
    const book = original instanceof Spreadsheet ? original.#editedWorkbook : undefined;
    if (book) this.workbook.results.takeOver(book.results);
  }

  get #editedWorkbook(): Workbook | undefined {
    const book = this.#workbook;
    return book?.results.baseline && !book.content.isDetached ? book : undefined;
  }

  #observe(content: XmlPart): void {
    content.observer ??= (edit, perform) => {
      const hasSheets = this.#workbook || content.root.child("office:body")?.child("office:spreadsheet");
      return hasSheets && !content.isDetached ? performEdit(this.workbook, edit, perform) : perform();
    };
  }

  /** @internal */
  override prepareReplacing(replacer: Replacer): (() => void)[] {
    return prepareReplacing(this.workbook, replacer);
  }

  /** The number formats that dates and the like get from now on, in cells that have none for them. They are not saved. */
  get defaultFormats(): DefaultFormats {
    return this.workbook.styles.values.defaults;
  }

  set defaultFormats(formats: DefaultFormats) {
    this.workbook.styles.values.defaults = formats;
  }

  /** @internal */
  override placer(placement: Placement): (frame: Markup) => void {
    const { sheet = 0, at = "A1" } = checkOptions("the placement", placement, ["sheet", "at", ...FRAME_OPTIONS]);
    const where = { book: this.workbook, grid: this.workbook.grid(sheet) };
    const position = parseAddress(at);
    return (frame) => putInCell(where, position, frame);
  }
}
