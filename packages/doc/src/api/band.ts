import type { OdfElement } from "@odfsmith/dom";
import { SHEET_SIZE } from "@odfsmith/formula";
import type { Length } from "../core/length.js";
import { checkFlag, checkOptions } from "../core/options.js";
import { formatArea } from "../features/formatting.js";
import { group, levelOf, ungroup } from "../features/groups.js";
import { fitColumns, isHidden, type OnBand, setHidden, setSize, sizeOf, tagAt } from "../sheet/bands.js";
import type { CellFormat } from "../styles/formats.js";

/** Neighbouring rows or columns. Reading tells of the first; assigning changes all. */
export class Band {
  /** @internal */
  protected readonly band: OnBand;

  /** @internal */
  constructor(band: OnBand) {
    this.band = band;
  }

  /** True also for rows that a filter hides. */
  get hidden(): boolean {
    return isHidden(tagAt(this.band));
  }

  set hidden(hidden: boolean) {
    setHidden(this.band, checkFlag("hidden", hidden));
  }

  /** How many groups it is in. */
  get level(): number {
    return levelOf(this.band);
  }

  /** Formats the cells that are there, and makes that the default for those to come. */
  format(format: CellFormat): this {
    const { axis, first, count } = this.band;
    const whole = { row: 0, rowCount: SHEET_SIZE.row, column: 0, columnCount: SHEET_SIZE.column };
    const own = axis === "row" ? { row: first, rowCount: count } : { column: first, columnCount: count };
    formatArea({ ...this.band, area: { ...whole, ...own } }, format);
    return this;
  }

  /** Makes a group that people can fold. Groups may nest, but not overlap in part. */
  group(options: { readonly collapsed?: boolean } = {}): this {
    const { collapsed } = checkOptions("group", options, ["collapsed"]);
    group(this.band, { collapsed: checkFlag("collapsed", collapsed ?? false) });
    return this;
  }

  /** Removes the innermost groups that it touches. */
  ungroup(): this {
    ungroup(this.band);
    return this;
  }
}

/** Neighbouring rows, as `Sheet.rows` gives them. */
export class Rows extends Band {
  /** Null for rows that fit their content. */
  get height(): Length | null {
    return sizeOf(this.band);
  }

  set height(height: Length | null) {
    setSize(this.band, height);
  }

  /** The XML of the first row alone. */
  get element(): OdfElement<"table:table-row"> {
    return this.band.grid.elementAt(this.band.first, 0).parent as OdfElement<"table:table-row">;
  }
}

/** Neighbouring columns, as `Sheet.columns` gives them. */
export class Columns extends Band {
  /** Null for the office suite's usual width. */
  get width(): Length | null {
    return sizeOf(this.band);
  }

  set width(width: Length | null) {
    setSize(this.band, width);
  }

  /** The XML of the first column alone. It is good until the columns are next changed in another way. */
  get element(): OdfElement<"table:table-column"> {
    return this.band.grid.columns.elementAt(this.band.first) as OdfElement<"table:table-column">;
  }

  /** Sets each width from an estimate of the column's longest text. */
  fit(): this {
    fitColumns(this.band);
    return this;
  }
}
