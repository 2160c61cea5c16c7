import { CUSTOMARY } from "@odfsmith/dom";
import { escapeAttribute, escapeText, located, markup, OdfError, shown, writeMarkup } from "@odfsmith/xml";
import { addressOf, checkIndex } from "../address.js";
import { toStoredFormula } from "../formula/input.js";
import { quoteSheet } from "../formula/reference.js";
import { checkOptions } from "../options.js";
import { withContent } from "../sheet/cell-content.js";
import { cellRestyler } from "../styles/cell-format.js";
import { kindOfFormat } from "../styles/default-formats.js";
import type { CellFormat } from "../styles/formats.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import type { Appearance } from "../styles/value-formats.js";
import { isPlainLine } from "../text/paragraphs.js";
import { type CellInput, type CellValue, type TextOptions, toValue } from "../value.js";

/** A cell with more than a value. With a formula, the value is its result, and may be left out. */
export interface FormattedCell {
  readonly value?: CellInput;
  readonly formula?: string;
  readonly format?: CellFormat;
}

/** `undefined` is an empty cell, like `null`. */
export type RowInput = readonly (CellInput | FormattedCell | undefined)[];

/** A cell style, with what has been worked out for it so far. */
export class Styling {
  readonly name: string | undefined;
  readonly #styles: StyleSheet;
  readonly #derived = new Map<string, Styling>();
  readonly #kinds = new Map<string, Appearance>();

  constructor(styles: StyleSheet, name?: string) {
    this.#styles = styles;
    this.name = name;
  }

  with(format: CellFormat | undefined): Styling {
    if (format === undefined) return this;
    const key = JSON.stringify(format);
    const styling = this.#derived.get(key) ?? new Styling(this.#styles, cellRestyler(this.#styles, format)(this.name));
    this.#derived.set(key, styling);
    return styling;
  }

  appearance(value: CellValue): Appearance {
    const kind = kindOfFormat(value);
    let appearance = this.#kinds.get(kind);
    if (!appearance) {
      appearance = this.#styles.values.appearance(this.name, value, false);
      this.#kinds.set(kind, appearance);
    }
    return appearance;
  }
}

const CELL = "<table:table-cell";
const END = "</text:p></table:table-cell>";

/** Turns the rows of one sheet into XML, with the customary prefixes. */
export class RowEncoder {
  /** The index of the next row. */
  row = 0;
  readonly #sheet: string;
  readonly #plain: Styling;
  readonly #columns: readonly Styling[];
  readonly #options: TextOptions;

  constructor(sheet: string, plain: Styling, columns: readonly Styling[], options: TextOptions) {
    this.#sheet = sheet;
    this.#plain = plain;
    this.#columns = columns;
    this.#options = options;
  }

  encode(cells: RowInput, format: CellFormat | undefined): string {
    let xml = "";
    let column = 0;
    try {
      if (!Array.isArray(cells))
        throw new OdfError("invalid-value", `a row must be an array of values, not ${shown(cells)}`);
      checkIndex("row", this.row);
      checkIndex("column", Math.max(cells.length - 1, 0));
      let skipped = 0;
      for (; column < cells.length; column++) {
        const cell = cells[column];
        if ((cell === null || cell === undefined) && format === undefined) skipped++;
        else {
          if (skipped > 0) xml += skipped > 1 ? `${CELL} table:number-columns-repeated="${skipped}"/>` : `${CELL}/>`;
          skipped = 0;
          xml += this.#cell(cell ?? null, this.#columns[column] ?? this.#plain, format);
        }
      }
    } catch (error) {
      throw located(error, `${quoteSheet(this.#sheet)}!${addressOf({ row: this.row, column })}`);
    }
    this.row++;
    return `<table:table-row>${xml || `${CELL}/>`}</table:table-row>`;
  }

  #cell(given: CellInput | FormattedCell, column: Styling, rowFormat: CellFormat | undefined): string {
    const isFormatted = typeof given === "object" && given !== null && !(given instanceof Date) && !("type" in given);
    const more: FormattedCell | undefined = isFormatted
      ? checkOptions("a cell", given, ["value", "formula", "format"])
      : undefined;
    const value = toValue(more ? (more.value ?? null) : (given as CellInput), this.#options);
    const styling = column.with(rowFormat).with(more?.format);
    const appearance = styling.appearance(value);
    const style = appearance.style ?? (styling === column ? undefined : styling.name);
    const text = appearance.text(value);

    // The commonest cells are spelled out here, as `withContent` would write them, because that is several times faster.
    if (
      more?.formula === undefined &&
      text !== "" &&
      (text === value || typeof value !== "string") &&
      isPlainLine(text)
    ) {
      const open = style === undefined ? CELL : `${CELL} table:style-name="${escapeAttribute(style)}"`;
      const shownText = escapeText(text);
      if (typeof value === "string") return `${open} office:value-type="string"><text:p>${shownText}${END}`;
      if (typeof value === "number")
        return `${open} office:value-type="float" office:value="${value}"><text:p>${shownText}${END}`;
      if (typeof value === "object" && value?.type === "date") {
        return `${open} office:value-type="date" office:date-value="${value.value}"><text:p>${shownText}${END}`;
      }
    }
    const formula = more?.formula === undefined ? undefined : toStoredFormula(more.formula);
    return writeMarkup(
      withContent(markup("table:table-cell", { "table:style-name": style }), { value, formula, text }),
      CUSTOMARY,
    );
  }
}
