/** A workbook, as the engine reads it. */
import type { Definition, Host, Settings } from "@odfsmith/formula/engine";
import { definitionsIn } from "../sheet/names.js";
import type { Workbook } from "../sheet/workbook.js";
import { CellFormats } from "./cell-formats.js";
import { SheetSource } from "./host-sheet.js";
import { settingsOf } from "./settings.js";

/** It holds only while the workbook is not edited. */
export class WorkbookHost implements Host {
  readonly book: Workbook;
  readonly settings: Settings;
  readonly formats: CellFormats;
  readonly sheets: readonly SheetSource[];
  readonly #names: ReadonlyMap<string, Definition>;
  readonly #namesOfSheets: readonly ReadonlyMap<string, Definition>[];

  constructor(book: Workbook) {
    this.book = book;
    this.settings = settingsOf(book);
    this.formats = new CellFormats(book.styles);
    this.sheets = book.grids.map((grid) => new SheetSource(book, grid, this.formats));
    this.#names = definitionsIn(book.body);
    this.#namesOfSheets = book.grids.map((grid) => definitionsIn(grid.element));
  }

  definition(name: string, sheet: number): Definition | undefined {
    return this.#namesOfSheets[sheet]?.get(name) ?? this.#names.get(name);
  }
}
