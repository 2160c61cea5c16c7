/** A workbook, as the engine reads it. */

import type { OdfElement } from "@odfsmith/dom";
import type { Definition } from "@odfsmith/formula";
import type { Host, LabelRange, PivotTable, Settings } from "@odfsmith/formula/engine";
import { getSetting, type SettingsPath } from "../core/settings.js";
import { definitionsIn } from "../sheet/names.js";
import { readAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { CellFormats } from "./cell-formats.js";
import { pivotTablesIn } from "./host-pivots.js";
import { SheetSource } from "./host-sheet.js";
import { settingsOf } from "./settings.js";

const CONFIGURATION: SettingsPath = [["set", "ooo:configuration-settings"]];
/** LibreOffice's numbers for Excel's A1 and R1C1 notations. */
const EXCEL_SYNTAXES = new Set<unknown>([2, 3]);

function labelRangeOf(element: OdfElement): LabelRange[] {
  const labels = readAddress(element.getRaw("table:label-cell-range-address"));
  const data = readAddress(element.getRaw("table:data-cell-range-address"));
  const axis = element.getRaw("table:orientation") === "row" ? "row" : "column";
  return labels && data ? [{ labels, data: data.area, axis }] : [];
}

/** It holds only while the workbook is not edited. */
export class WorkbookHost implements Host {
  readonly book: Workbook;
  readonly settings: Settings;
  readonly formats: CellFormats;
  readonly sheets: readonly SheetSource[];
  readonly #names: ReadonlyMap<string, Definition>;
  readonly #namesOfSheets: readonly ReadonlyMap<string, Definition>[];
  #labelRanges: readonly LabelRange[] | undefined;
  #pivotTables: readonly PivotTable[] | undefined;
  #hasExcelAddresses: boolean | undefined;

  constructor(book: Workbook) {
    this.book = book;
    this.settings = settingsOf(book);
    this.formats = new CellFormats(book.styles);
    this.sheets = book.grids.map((grid) => new SheetSource(book, grid, this.formats));
    this.#names = definitionsIn(book.body, book.files);
    this.#namesOfSheets = book.grids.map((grid) => definitionsIn(grid.element, book.files));
  }

  definition(name: string, sheet: number): Definition | undefined {
    return this.#namesOfSheets[sheet]?.get(name) ?? this.#names.get(name);
  }

  labelRanges(): readonly LabelRange[] {
    this.#labelRanges ??= this.book.body.child("table:label-ranges")?.children().flatMap(labelRangeOf) ?? [];
    return this.#labelRanges;
  }

  pivotTables(): readonly PivotTable[] {
    this.#pivotTables ??= pivotTablesIn(this.book.body, this.#names);
    return this.#pivotTables;
  }

  hasExcelAddresses(): boolean {
    this.#hasExcelAddresses ??= EXCEL_SYNTAXES.has(getSetting(this.book.files, CONFIGURATION, "SyntaxStringRef"));
    return this.#hasExcelAddresses;
  }
}
