import { type Markup, withAttributes } from "@odfsmith/xml";
import { cellArea, parseAddress } from "../address.js";
import { OdfDocument } from "../document.js";
import { FRAME_OPTIONS, type Placement } from "../embedding/frame.js";
import { checkOptions } from "../options.js";
import { withObject } from "./cell-content.js";
import type { Grid } from "./grid.js";
import { Sheet } from "./sheet.js";
import { addGrid } from "./sheet-list.js";
import { checkSheetName } from "./sheet-names.js";
import { Workbook } from "./workbook.js";

/** A spreadsheet or spreadsheet template. */
export class Spreadsheet extends OdfDocument {
  declare readonly kind: "spreadsheet";
  #workbook: Workbook | undefined;
  readonly #sheets = new WeakMap<Grid, Sheet>();

  /** @internal */
  get workbook(): Workbook {
    if (!this.#workbook || this.#workbook.content.isDetached) {
      this.#workbook = new Workbook(this.package, this.content, this.context.options);
    }
    return this.#workbook;
  }

  /** All sheets in order, hidden ones too. */
  get sheets(): Sheet[] {
    return this.workbook.grids.map((grid) => this.#sheetOf(grid));
  }

  /** The sheet of a name, in any case, or at an index. */
  sheet(nameOrIndex: string | number): Sheet {
    return this.#sheetOf(this.workbook.grid(nameOrIndex));
  }

  /** Adds an empty sheet, at the end unless `index` is given. */
  addSheet(name: string, options: { readonly index?: number } = {}): Sheet {
    return this.#sheetOf(
      addGrid(this.workbook, checkSheetName(name), checkOptions("addSheet", options, ["index"]).index),
    );
  }

  /** @internal */
  override placer(placement: Placement): (frame: Markup) => void {
    const { sheet = 0, at = "A1" } = checkOptions("the placement", placement, ["sheet", "at", ...FRAME_OPTIONS]);
    const grid = this.workbook.grid(sheet);
    const { row, column } = parseAddress(at);
    return (frame) => {
      const placed = withAttributes(frame, { "svg:x": "0cm", "svg:y": "0cm" });
      grid.edit(cellArea(row, column), (cell) => withObject(cell, placed));
    };
  }

  #sheetOf(grid: Grid): Sheet {
    const sheet = this.#sheets.get(grid) ?? new Sheet(this.workbook, grid);
    this.#sheets.set(grid, sheet);
    return sheet;
  }
}
