import { CUSTOMARY } from "@odfsmith/dom";
import { ODF, PartStream, type Target, type WorkOptions } from "@odfsmith/pkg";
import { childrenOf, markup, OdfError, withAttributes, writeMarkup, XML_DECLARATION } from "@odfsmith/xml";
import { createSpreadsheet } from "../api/open.js";
import type { Sheet } from "../api/sheet.js";
import type { Spreadsheet } from "../api/spreadsheet.js";
import { CONTENT_PREFIXES, type CreateOptions } from "../core/blank.js";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { checkOptions } from "../core/options.js";
import type { PageSetup } from "../features/page.js";
import type { SheetView } from "../features/view.js";
import { SETTINGS } from "../sheet/calculation-settings.js";
import { checkSheetName } from "../sheet/sheet-names.js";
import type { DefaultFormats } from "../styles/default-formats.js";
import type { CellFormat } from "../styles/formats.js";
import { RowEncoder, type RowInput, Styling } from "./row-encoder.js";

/** Options of `createSpreadsheetWriter`. */
export interface WriterOptions extends CreateOptions, WorkOptions {
  /** Encrypts the file. It is then kept in memory, packed, until it is complete. */
  readonly password?: string;
  /** As `Spreadsheet.defaultFormats`. */
  readonly defaultFormats?: DefaultFormats;
}

/** What `SpreadsheetWriter.addSheet` can set for a sheet. */
export interface WriterSheet {
  readonly columns?: readonly (WriterColumn | undefined)[];
  readonly page?: PageSetup;
  /** Such as frozen rows. */
  readonly view?: SheetView;
}

/** What `SpreadsheetWriter.addSheet` can set for a column. */
export interface WriterColumn {
  readonly width?: Length;
  /** For every cell of the column. */
  readonly format?: CellFormat;
}

/** The column widths, in whole millimetres, that sheets can still choose from once the styles have been written. */
const SPARE_WIDTHS = 300;
/** The sheets that can still get a page of their own by then. */
const SPARE_PAGES = 50;

/**
 * Writes a spreadsheet row by row, in constant memory. Calls take effect in order whether they are
 * awaited or not; awaiting them keeps the memory flat. After any failure the output is discarded,
 * and every later call, `close` included, rejects with that error.
 */
export class SpreadsheetWriter {
  /** Holds the styles, the sheets' names and all files but content.xml. */
  readonly #book: Spreadsheet;
  readonly #plain: Styling;
  readonly #output: PartStream;
  #encoder: RowEncoder | undefined;
  /** The sheet's column elements, until its first row tells how many more there are. */
  #columns: string[] | undefined;
  /** How many automatic styles content.xml has, once its start is written. */
  #stylesWritten: number | undefined;
  #latePages = 0;

  /** @internal */
  constructor(target: Target, { signal, onProgress, password, defaultFormats = {}, ...options }: WriterOptions) {
    this.#book = createSpreadsheet(options);
    this.#book.defaultFormats = defaultFormats;
    this.#plain = new Styling(this.#book.workbook.styles);
    this.#output = new PartStream(
      this.#book.package,
      "content.xml",
      target,
      { signal, onProgress, password },
      (isWhole) => this.#head(isWhole),
    );
  }

  /** Ends the present sheet and starts another. Rows written before any sheet go to one named "Sheet1". */
  addSheet(name: string, options: WriterSheet = {}): Promise<void> {
    return this.#output.attempt(() =>
      this.#startSheet(name, checkOptions("addSheet", options, ["columns", "page", "view"])),
    );
  }

  /** Adds a row. `format` is for each of its cells, on top of their columns' formats. */
  write(cells: RowInput, format?: CellFormat): Promise<void> {
    return this.#output.attempt(() => this.#writeRow(cells, format));
  }

  /** Adds every row of an iterable, such as a database cursor, and takes them no faster than they can be written. */
  async writeAll(rows: Iterable<RowInput> | AsyncIterable<RowInput>): Promise<void> {
    try {
      if (Symbol.asyncIterator in rows) {
        for await (const row of rows) await this.write(row);
      } else {
        // Most writes need no waiting, and an await for each would cost a turn of the microtask queue.
        for (const row of rows) {
          const written = this.write(row);
          if (written !== PartStream.READY) await written;
        }
      }
    } catch (error) {
      await this.abort(error);
      throw error;
    }
  }

  /** Completes the file. Until then a path keeps its old content. */
  async close(): Promise<void> {
    if (!this.#output.isClosed) {
      await this.#output.attempt(() => {
        if (!this.#encoder) this.#startSheet("Sheet1", {});
        this.#endSheet();
        this.#output.write("</office:spreadsheet></office:body></office:document-content>");
        this.#moveLateStyles();
        this.#output.end();
      });
    }
    await this.#output.settled();
  }

  /** Gives up: a file is not written, and a stream is destroyed, so that its reader cannot take it for whole. */
  abort(reason: unknown = new OdfError("io", "the writer was aborted")): Promise<void> {
    return this.#output.abort(reason);
  }

  #startSheet(name: string, { columns = [], page, view }: WriterSheet): RowEncoder {
    const sheet = this.#book.addSheet(checkSheetName(name));
    if (view) sheet.setView(view);
    if (page) this.#setPage(sheet, page);
    const given = Array.from(columns, (column = {}) => checkOptions("a column", column, ["width", "format"]));
    const stylings = given.map(({ format }) => new Styling(this.#book.workbook.styles, this.#plain.with(format).name));
    const elements = given.map(({ width }, index) => {
      const attributes = {
        "table:style-name": width === undefined ? undefined : this.#widthStyle(checkLength("width", width)),
        "table:default-cell-style-name": stylings[index]?.name,
      };
      return writeMarkup(markup("table:table-column", attributes), CUSTOMARY);
    });

    this.#endSheet();
    this.#output.write(writeMarkup(sheet.element.tag(), CUSTOMARY).replace(/\/>$/, ">"));
    this.#columns = elements;
    this.#encoder = new RowEncoder(this.#output, name, this.#plain, stylings, this.#book.workbook);
    return this.#encoder;
  }

  /** A sheet finds its page through a style that counts only in content.xml, so once that has begun, it takes a spare one. */
  #setPage(sheet: Sheet, page: PageSetup): void {
    if (this.#stylesWritten !== undefined) {
      if (this.#latePages === SPARE_PAGES)
        throw new OdfError(
          "limit-exceeded",
          `at most ${SPARE_PAGES} sheets after a large one can have a page of their own`,
        );
      const number = ++this.#latePages;
      const masters = this.#book.part("styles.xml").root.ensure("office:master-styles");
      const [usual] = childrenOf(masters.toMarkup(), "style:master-page");
      masters.add(withAttributes(usual ?? markup("style:master-page"), { "style:name": `Page${number}` }));
      sheet.element.setRaw("table:style-name", this.#pageStyle(number));
    }
    sheet.setPage(page);
  }

  #pageStyle(number: number): string {
    const style = markup("style:style", { "style:family": "table", "style:master-page-name": `Page${number}` });
    return this.#book.workbook.styles.automatic.share(style, "ta");
  }

  #writeRow(cells: RowInput, format?: CellFormat): void {
    const encoder = this.#encoder ?? this.#startSheet("Sheet1", {});
    if (this.#columns) {
      // A row that is no array is left for the encoder to refuse.
      const more = (cells?.length || 1) - this.#columns.length;
      const plain = more > 0 ? `<table:table-column table:number-columns-repeated="${more}"/>` : "";
      this.#output.write(this.#columns.join("") + plain);
      this.#columns = undefined;
    }
    encoder.write(cells, format);
  }

  #endSheet(): void {
    if (this.#columns) this.#writeRow([]);
    if (this.#encoder) this.#output.write("</table:table>");
  }

  /** Column styles count only in content.xml, so once that has begun, a width becomes the nearest spare one. */
  #widthStyle(width: string): string {
    const nearest = Math.min(Math.max(Math.round(millimetres(width)), 1), SPARE_WIDTHS);
    const properties = markup("style:table-column-properties", {
      "style:column-width": this.#stylesWritten === undefined ? width : `${nearest}mm`,
    });
    return this.#book.workbook.styles.automatic.share(
      markup("style:style", { "style:family": "table-column" }, [properties]),
      "co",
    );
  }

  /** The start of content.xml. It is asked for as late as can be, so that it has most styles. */
  #head(isWhole: boolean): string {
    if (!isWhole) {
      for (let width = 1; width <= SPARE_WIDTHS; width++) this.#widthStyle(`${width}mm`);
      for (let number = 1; number <= SPARE_PAGES; number++) this.#pageStyle(number);
    }
    const styles = this.#book.content.root.ensure("office:automatic-styles").toMarkup();
    this.#stylesWritten = styles.children.length;

    const declarations = [
      ...new Set(["office", "calcext", "msoxl", "oooc", "dc", "draw", "svg", "xlink", ...CONTENT_PREFIXES]),
    ].map((prefix) => ` xmlns:${prefix}="${ODF.uris.get(prefix)}"`);
    const root = `<office:document-content${declarations.join("")} office:version="${this.#book.version}">`;
    const settings = writeMarkup(this.#book.workbook.body.ensure(SETTINGS).toMarkup(), CUSTOMARY);
    return `${XML_DECLARATION}${root}${writeMarkup(styles, CUSTOMARY)}<office:body><office:spreadsheet>${settings}`;
  }

  /** Cell styles that came too late for content.xml become named ones, with the data styles that they use. */
  #moveLateStyles(): void {
    const { styles, content } = this.#book.workbook;
    const all = childrenOf(content.root.ensure("office:automatic-styles").toMarkup());
    const late = all.slice(this.#stylesWritten ?? all.length);
    // A data style may be in both lists, and is added once.
    const distinct = new Set([...late, ...styles.automatic.usedBy(late)].map((each) => JSON.stringify(each)));
    for (const style of distinct) styles.namedContainer?.add(JSON.parse(style));
  }
}

/** Starts a spreadsheet at a path or file URL, or on a Node or web stream, such as an HTTP response. */
export function createSpreadsheetWriter(target: Target, options: WriterOptions = {}): SpreadsheetWriter {
  return new SpreadsheetWriter(target, options);
}
