import { CELL, CUSTOMARY } from "@odfsmith/dom";
import { addressOf, checkIndex, quoteSheet, toStoredFormula } from "@odfsmith/formula";
import type { PartStream } from "@odfsmith/pkg";
import {
  escapeAttribute,
  escapeText,
  located,
  type Markup,
  markup,
  OdfError,
  shown,
  utf8,
  writeMarkup,
} from "@odfsmith/xml";
import type { CellComment } from "../content/comment.js";
import { plainTextOf, prepareRichText, type RichText, toParagraphs } from "../content/rich-text.js";
import { checkOptions } from "../core/options.js";
import { isPlainLine } from "../core/paragraphs.js";
import { type CellInput, type CellValue, toValue } from "../core/value.js";
import { placedComment, withComment } from "../features/comments.js";
import { withContent } from "../sheet/cell-content.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellRestyler } from "../styles/cell-format.js";
import { kindOfFormat } from "../styles/default-formats.js";
import type { CellFormat } from "../styles/formats.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import type { Appearance } from "../styles/value-formats.js";

/** A cell with more than a value. With a formula, the value is its result, and may be left out. */
export interface FormattedCell {
  readonly value?: CellInput;
  readonly formula?: string;
  readonly format?: CellFormat;
  /** In place of a value: a text with formats and links. */
  readonly richText?: RichText;
  readonly comment?: CellComment | string;
}

/** `undefined` is an empty cell, like `null`. */
export type RowInput = readonly (CellInput | FormattedCell | undefined)[];

/** How cells of one style and kind of value are written. */
interface Mould {
  readonly appearance: Appearance;
  /** The style that such a cell must name, because its column does not give it. */
  readonly style: string | undefined;
  /** The cell's XML up to its value, for the commonest kinds. */
  readonly opening: Uint8Array | undefined;
}

/** These spell out what `withContent` would write, because that is several times faster. */
const OPENINGS: Partial<Record<string, string>> = {
  string: 'office:value-type="string"><text:p>',
  number: 'office:value-type="float" office:value="',
  date: 'office:value-type="date" office:date-value="',
  dateTime: 'office:value-type="date" office:date-value="',
};
const BEFORE_TEXT = utf8('"><text:p>');
const AFTER_TEXT = utf8("</text:p></table:table-cell>");
const ROW_START = utf8("<table:table-row>");
const ROW_END = utf8("</table:table-row>");

/** A cell style, with what has been worked out for it so far. */
export class Styling {
  readonly name: string | undefined;
  readonly #styles: StyleSheet;
  readonly #isInherited: boolean;
  readonly #derived = new Map<string, Styling>();
  readonly #moulds = new Map<string, Mould>();

  /** With `isInherited`, cells have this style without naming it. */
  constructor(styles: StyleSheet, name?: string, isInherited = true) {
    this.#styles = styles;
    this.name = name;
    this.#isInherited = isInherited;
  }

  /** This style with a format on top. Equal formats give the same object. */
  with(format: CellFormat | undefined): Styling {
    if (format === undefined) return this;
    const key = JSON.stringify(format);
    const styling =
      this.#derived.get(key) ?? new Styling(this.#styles, cellRestyler(this.#styles, format)(this.name), false);
    this.#derived.set(key, styling);
    return styling;
  }

  /** How a value is written in this style. It is worked out once for each kind of value. */
  mould(value: CellValue): Mould {
    const kind = kindOfFormat(value);
    let mould = this.#moulds.get(kind);
    if (!mould) {
      mould = this.#newMould(kind, value);
      this.#moulds.set(kind, mould);
    }
    return mould;
  }

  #newMould(kind: string, value: CellValue): Mould {
    // Any number format here is one that the caller chose.
    const isChosen = this.#styles.dataStyleOf(this.name) !== undefined;
    const appearance = this.#styles.values.appearance(this.name, value, isChosen);
    const style = appearance.style ?? (this.#isInherited ? undefined : this.name);
    const named = style === undefined ? "" : ` table:style-name="${escapeAttribute(style)}"`;
    const opening = kind in OPENINGS ? utf8(`<table:table-cell${named} ${OPENINGS[kind]}`) : undefined;
    return { appearance, style, opening };
  }
}

/** Writes the rows of one sheet as XML, with the customary prefixes. */
export class RowEncoder {
  #row = 0;
  readonly #output: PartStream;
  readonly #sheet: string;
  readonly #plain: Styling;
  readonly #columns: readonly Styling[];
  readonly #book: Workbook;

  constructor(output: PartStream, sheet: string, plain: Styling, columns: readonly Styling[], book: Workbook) {
    this.#output = output;
    this.#sheet = sheet;
    this.#plain = plain;
    this.#columns = columns;
    this.#book = book;
  }

  /** Writes the next row. An error names its cell, and leaves the row unfinished in the output. */
  write(cells: RowInput, format: CellFormat | undefined): void {
    const output = this.#output;
    let column = 0;
    try {
      if (!Array.isArray(cells)) {
        throw new OdfError("invalid-value", `a row must be an array of values, not ${shown(cells)}`);
      }
      checkIndex("row", this.#row);
      checkIndex("column", Math.max(cells.length - 1, 0));

      output.writeBytes(ROW_START);
      // The first column that nothing has been written for. Empty cells are written as one run.
      let next = 0;
      for (; column < cells.length; column++) {
        const cell = cells[column];
        if ((cell === null || cell === undefined) && format === undefined) continue;
        if (column > next) output.write(`<table:table-cell table:number-columns-repeated="${column - next}"/>`);
        this.#writeCell(cell ?? null, (this.#columns[column] ?? this.#plain).with(format));
        next = column + 1;
      }
      if (next === 0) output.write("<table:table-cell/>");
      output.writeBytes(ROW_END);
    } catch (error) {
      throw located(error, `${quoteSheet(this.#sheet)}!${addressOf({ row: this.#row, column })}`);
    }
    this.#row++;
  }

  #richCell({ value: given = null, formula, richText, comment }: FormattedCell, styling: Styling): Markup {
    const book = this.#book;
    if (richText !== undefined && (given !== null || formula !== undefined))
      throw new OdfError("invalid-value", "a cell has richText in place of a value or formula, and not beside one");
    const paragraphs =
      richText === undefined ? undefined : toParagraphs(prepareRichText(richText, book.options)(book.styles.automatic));
    const value = paragraphs ? plainTextOf(paragraphs) : toValue(given, book.options);
    const { appearance, style } = styling.mould(value);
    const text = paragraphs ? String(value) : appearance.text(value);
    const cell = withContent(markup(CELL, { "table:style-name": style }), {
      value,
      formula: formula && toStoredFormula(formula),
      text,
    });
    const rich = paragraphs ? { ...cell, children: paragraphs } : cell;
    return withComment(rich, comment === undefined ? undefined : placedComment(book, comment));
  }

  /** This runs for every cell, so the common case goes straight to the output, with no markup in between. */
  #writeCell(given: CellInput | FormattedCell, styling: Styling): void {
    const output = this.#output;
    const isFormatted = typeof given === "object" && given !== null && !(given instanceof Date) && !("type" in given);
    const more: FormattedCell | undefined = isFormatted
      ? checkOptions("a cell", given, ["value", "formula", "format", "richText", "comment"])
      : undefined;
    if (more?.richText !== undefined || more?.comment !== undefined) {
      output.write(writeMarkup(this.#richCell(more, styling.with(more.format)), CUSTOMARY));
      return;
    }
    const value = toValue(more ? (more.value ?? null) : (given as CellInput), this.#book.options);
    const { appearance, style, opening } = styling.with(more?.format).mould(value);
    const text = appearance.text(value);
    const stored = typeof value === "object" ? value?.value : value;

    // The digits of a number or date need no escapes.
    const isBare = typeof value !== "string" && text === String(stored);
    // A string that shows as something else needs an attribute for its value, which the opening lacks.
    const fitsOpening = typeof value !== "string" || text === value;
    if (opening && more?.formula === undefined && fitsOpening && (isBare || isPlainLine(text))) {
      output.writeBytes(opening);
      if (typeof value !== "string") {
        output.write(isBare ? text : String(stored));
        output.writeBytes(BEFORE_TEXT);
      }
      output.write(isBare ? text : escapeText(text));
      output.writeBytes(AFTER_TEXT);
      return;
    }

    const formula = more?.formula === undefined ? undefined : toStoredFormula(more.formula);
    const cell = withContent(markup(CELL, { "table:style-name": style }), { value, formula, text });
    output.write(writeMarkup(cell, CUSTOMARY));
  }
}
