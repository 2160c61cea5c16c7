import { isCell, Mark, ROW, ROW_WRAPPERS, ROWS_REPEATED, readCount, summarize } from "@odfsmith/dom";
import { type Area, SHEET_SIZE, sameName } from "@odfsmith/formula";
import { Token, type Tokenizer } from "@odfsmith/xml";
import { wrongBody } from "../core/body.js";
import { RepeatBudget } from "../core/repeats.js";
import type { CellValue } from "../core/value.js";
import { CellReader } from "../sheet/cell-reader.js";
import { isLinkCache, SheetNames, unknownSheet } from "../sheet/sheet-names.js";

/** Equal rows that are not empty. */
export interface RowRun {
  readonly first: number;
  readonly repeat: number;
  readonly values: CellValue[];
  /** By column, if the row has any. */
  readonly formulas?: (string | undefined)[];
}

/** What to read. */
export interface Scan {
  /** A name or index. */
  readonly sheet: string | number;
  readonly area: Area;
  /** Whether cells give what they show, or their formula if it has no result. */
  readonly wantsText?: boolean;
  /** Whether to stop at the first row for which a result may be missing. */
  readonly needsResults?: boolean;
  /** Whether runs have their formulas. One without a result then counts as content. */
  readonly wantsFormulas?: boolean;
}

/** The depths of the elements that lead to a sheet's rows. */
const ROOT_DEPTH = 1;
const BODY_DEPTH = 2;
const SPREADSHEET_DEPTH = 3;
const SHEET_DEPTH = 4;

/** Finds one sheet in the tokens of content.xml, and decodes its rows. */
export class RowScanner {
  /** The rows decoded so far. The caller empties it. */
  runs: RowRun[] = [];
  /** Whether it stopped at the end of the range, and not of the sheet. */
  stoppedEarly = false;
  /** The row at which it stopped, because it needs results. */
  uncalculatedRow: number | undefined;
  readonly #needsResults: boolean;
  readonly #tokens: Tokenizer;
  readonly #sheet: string | number;
  readonly #area: Area;
  readonly #wantsText: boolean;
  readonly #wantsFormulas: boolean;
  /** Those of the row that is being read. */
  #formulas: (string | undefined)[] | undefined;
  readonly #reader = new CellReader();
  readonly #names = new SheetNames();
  /** The depth of the innermost element that leads to the rows. Anything deeper is passed over. */
  #depth = 0;
  #body: string | undefined;
  #row = 0;
  readonly #budget: RepeatBudget;

  constructor(
    tokens: Tokenizer,
    { sheet, area, wantsText = false, needsResults = false, wantsFormulas = false }: Scan,
  ) {
    this.#wantsFormulas = wantsFormulas;
    this.#needsResults = needsResults;
    this.#tokens = tokens;
    this.#sheet = sheet;
    this.#budget = new RepeatBudget(tokens.limits);
    this.#area = area;
    this.#wantsText = wantsText;
  }

  /** For `Tokenizer.run`. Takes one token, or one whole row, and returns false when there is no more to read. */
  readonly step = (): boolean => {
    const tokens = this.#tokens;
    const token = tokens.next();
    if (token === Token.End) return this.#notFound();
    if (token === Token.Close && tokens.depth < this.#depth) {
      const isEndOfSheet = this.#depth === SHEET_DEPTH;
      this.#depth--;
      return !isEndOfSheet;
    }
    if (token !== Token.Open || tokens.depth !== this.#depth + 1) return true;
    if (tokens.depth > SHEET_DEPTH && tokens.name === ROW) return this.#readRow();
    if (this.#leadsToRows()) this.#depth++;
    return true;
  };

  #leadsToRows(): boolean {
    const { name, depth } = this.#tokens;
    if (depth > SHEET_DEPTH) return ROW_WRAPPERS.has(name);
    if (depth === ROOT_DEPTH) return true;
    if (depth === BODY_DEPTH) return name === "office:body";
    if (depth === SPREADSHEET_DEPTH) {
      this.#body ??= name;
      return name === "office:spreadsheet";
    }

    const stored = this.#tokens.attribute("table:name");
    if (name !== "table:table" || isLinkCache(stored)) return false;
    const own = this.#names.next(stored);
    return typeof this.#sheet === "string" ? sameName(own, this.#sheet) : this.#names.all.length - 1 === this.#sheet;
  }

  #notFound(): boolean {
    if (this.#body !== "office:spreadsheet") {
      throw wrongBody(this.#tokens.place, "spreadsheet", this.#body ?? "nothing");
    }
    if (this.#names.all.length > 0) throw unknownSheet(this.#sheet, this.#names.all);

    // A file without sheets has an empty one, as when it is opened.
    if (this.#sheet === 0 || sameName(String(this.#sheet), "Sheet1")) return false;
    throw unknownSheet(this.#sheet, ["Sheet1"]);
  }

  #readRow(): boolean {
    const tokens = this.#tokens;
    const area = this.#area;
    const end = this.#row + readCount(tokens, ROWS_REPEATED);
    const first = Math.max(this.#row, area.row);
    const repeat = Math.min(end, area.row + area.rowCount) - first;
    this.#formulas = undefined;
    const values = repeat > 0 ? this.#readCells(repeat) : this.#passOver();
    if (!values) this.uncalculatedRow = first;
    else if (values.length > 0)
      this.runs.push(this.#formulas ? { first, repeat, values, formulas: this.#formulas } : { first, repeat, values });
    this.#row = end;
    this.stoppedEarly = !values || end >= area.row + area.rowCount;
    return !this.stoppedEarly;
  }

  /** For a row above the area. Undefined if a matrix formula that may reach down from it needs a result. */
  #passOver(): CellValue[] | undefined {
    const summary = { marks: 0, width: 0 };
    if (this.#needsResults) summarize(this.#tokens, summary);
    else this.#tokens.skip();
    return summary.marks & Mark.Span && summary.marks & Mark.Uncalculated ? undefined : [];
  }

  /**
   * The values of a row that stands for `rowCount` rows, or undefined if it needs a result. This runs for every cell
   * of a file, so it is one loop.
   */
  #readCells(rowCount: number): CellValue[] | undefined {
    const tokens = this.#tokens;
    const { columnCount } = this.#area;
    const wantsText = this.#wantsText;
    const values: CellValue[] = [];
    let written = 0;
    let filled = 0;
    // Counted from the area's first column, so it is negative to the left of that.
    let column = -this.#area.column;

    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      if (!isCell(tokens.name)) {
        tokens.skip();
        continue;
      }
      const cell = this.#reader.read(tokens, wantsText);
      if (cell.formula !== null && cell.value === null && this.#needsResults && column < columnCount) return undefined;
      const value = wantsText ? cell.text || (cell.value ?? cell.formula) : cell.value;
      const end = Math.min(column + cell.repeat, columnCount);
      const formula = this.#wantsFormulas ? cell.formula : null;
      if ((value !== null || formula !== null) && end > 0 && end > column) {
        if (formula !== null) this.#noteFormula(formula, Math.max(column, 0), end);
        filled += end - Math.max(column, 0);
        written++;
        while (values.length < column) values.push(null);
        while (values.length < end) values.push(value);
      }
      column += cell.repeat;
    }
    this.#budget.spend(rowCount * filled, written);

    // A range that names its columns gives a value for each of them.
    if (values.length > 0 && columnCount < SHEET_SIZE.column) {
      while (values.length < columnCount) values.push(null);
    }
    return values;
  }

  #noteFormula(formula: string, first: number, end: number): void {
    this.#formulas ??= [];
    for (let column = first; column < end; column++) this.#formulas[column] = formula;
  }
}
