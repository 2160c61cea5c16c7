import { isCell, ROW, ROW_WRAPPERS, ROWS_REPEATED, readCount } from "@odfsmith/dom";
import { Token, type Tokenizer } from "@odfsmith/xml";
import { type Area, SHEET_SIZE } from "../core/address.js";
import { wrongBody } from "../core/body.js";
import { RepeatBudget } from "../core/repeats.js";
import type { CellValue } from "../core/value.js";
import { sameName } from "../formula/reference.js";
import { CellReader } from "../sheet/cell-reader.js";
import { isLinkCache, SheetNames, unknownSheet } from "../sheet/sheet-names.js";

/** Equal rows that are not empty. */
export interface RowRun {
  readonly first: number;
  readonly repeat: number;
  readonly values: CellValue[];
}

/** The depth of a sheet's element: document, body, spreadsheet, table. */
const SHEET_DEPTH = 4;

/** Finds one sheet in the tokens of content.xml, and decodes its rows. */
export class RowScanner {
  /** The rows decoded so far. The caller empties it. */
  runs: RowRun[] = [];
  /** Whether it stopped at the end of the range, and not of the sheet. */
  stoppedEarly = false;
  readonly #tokens: Tokenizer;
  readonly #sheet: string | number;
  readonly #area: Area;
  readonly #wantsText: boolean;
  readonly #reader = new CellReader();
  readonly #names = new SheetNames();
  /** The depth of the innermost element that leads to the rows. Anything deeper is passed over. */
  #depth = 0;
  #body: string | undefined;
  #row = 0;
  readonly #budget: RepeatBudget;

  /** With `wantsText`, cells give what they show, or their formula if it has no result. */
  constructor(tokens: Tokenizer, sheet: string | number, area: Area, wantsText: boolean) {
    this.#tokens = tokens;
    this.#sheet = sheet;
    this.#budget = new RepeatBudget(tokens.limits);
    this.#area = area;
    this.#wantsText = wantsText;
  }

  /** For `Tokenizer.run`. */
  readonly step = (): boolean => {
    const tokens = this.#tokens;
    const token = tokens.next();
    if (token === Token.End) return this.#notFound();
    if (token === Token.Close && tokens.depth < this.#depth) return --this.#depth !== SHEET_DEPTH - 1;
    if (token !== Token.Open || tokens.depth !== this.#depth + 1) return true;
    if (tokens.depth > SHEET_DEPTH && tokens.name === ROW) return this.#readRow();
    if (this.#leadsToRows()) this.#depth++;
    return true;
  };

  #leadsToRows(): boolean {
    const { name, depth } = this.#tokens;
    if (depth > SHEET_DEPTH) return ROW_WRAPPERS.has(name);
    if (depth === 3) this.#body ??= name;
    if (depth < SHEET_DEPTH) return depth === 1 || name === (depth === 2 ? "office:body" : "office:spreadsheet");
    const stored = this.#tokens.attribute("table:name");
    if (name !== "table:table" || isLinkCache(stored)) return false;
    const own = this.#names.next(stored);
    return typeof this.#sheet === "string" ? sameName(own, this.#sheet) : this.#names.all.length - 1 === this.#sheet;
  }

  #notFound(): boolean {
    if (this.#body !== "office:spreadsheet")
      throw wrongBody(this.#tokens.place, "spreadsheet", this.#body ?? "nothing");
    // A file without sheets has an empty one, as when it is opened.
    const names = this.#names.all.length > 0 ? this.#names.all : ["Sheet1"];
    if (names !== this.#names.all && (this.#sheet === 0 || sameName(String(this.#sheet), "Sheet1"))) return false;
    throw unknownSheet(this.#sheet, names);
  }

  #readRow(): boolean {
    const tokens = this.#tokens;
    const area = this.#area;
    const end = this.#row + readCount(tokens, ROWS_REPEATED);
    const first = Math.max(this.#row, area.row);
    const repeat = Math.min(end, area.row + area.rowCount) - first;
    if (repeat <= 0) tokens.skip();
    else {
      const values = this.#readCells(repeat);
      if (values.length > 0) this.runs.push({ first, repeat, values });
    }
    this.#row = end;
    this.stoppedEarly = end >= area.row + area.rowCount;
    return !this.stoppedEarly;
  }

  #readCells(rowCount: number): CellValue[] {
    const tokens = this.#tokens;
    const { columnCount } = this.#area;
    const wantsText = this.#wantsText;
    const values: CellValue[] = [];
    let [written, filled] = [0, 0];
    let column = -this.#area.column;
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      if (!isCell(tokens.name)) {
        tokens.skip();
        continue;
      }
      const cell = this.#reader.read(tokens, wantsText);
      const value = wantsText ? cell.text || (cell.value ?? cell.formula) : cell.value;
      const end = Math.min(column + cell.repeat, columnCount);
      if (value !== null && end > 0 && end > column) {
        filled += end - Math.max(column, 0);
        written++;
        while (values.length < column) values.push(null);
        while (values.length < end) values.push(value);
      }
      column += cell.repeat;
    }
    this.#budget.spend(rowCount * filled, written);
    while (values.length > 0 && values.length < columnCount && columnCount < SHEET_SIZE.column) values.push(null);
    return values;
  }
}
