/** Formats as users give and get them. In a format that is given, `null` takes a property away. */
import type { Length } from "../core/length.js";

/** How characters look. In a format that is given, what is left out stays, and `null` takes a property away. */
export interface TextFormat {
  readonly font?: string | null;
  /** In points. */
  readonly fontSize?: number | null;
  readonly bold?: boolean | null;
  readonly italic?: boolean | null;
  readonly underline?: boolean | null;
  readonly strikethrough?: boolean | null;
  readonly position?: "normal" | "superscript" | "subscript" | null;
  /** "#rrggbb", "#rgb" or a name of CSS. */
  readonly color?: string | null;
}

/** A thin, solid, black line unless it says otherwise. `true` is the same as `{}`, and `false` is no line. */
export type Border =
  | boolean
  | {
      readonly width?: Length;
      readonly style?: "solid" | "dashed" | "dotted" | "double" | "groove" | "ridge" | "inset" | "outset";
      readonly color?: string;
    };

/** How a cell looks. In a format that is given, what is left out stays, and `null` takes a property away. */
export interface CellFormat extends TextFormat {
  /** The named style that all else is on top of. */
  readonly style?: string | null;
  /** A colour, or "transparent". */
  readonly background?: string | null;
  /** All four sides of each cell. */
  readonly border?: Border | null;
  readonly borderTop?: Border | null;
  readonly borderBottom?: Border | null;
  readonly borderLeft?: Border | null;
  readonly borderRight?: Border | null;
  readonly align?: "left" | "center" | "right" | "justify" | null;
  readonly verticalAlign?: "top" | "middle" | "bottom" | null;
  readonly indent?: Length | null;
  readonly wrap?: boolean | null;
  readonly shrinkToFit?: boolean | null;
  /** Degrees, counter-clockwise. */
  readonly rotation?: number | null;
  /** Whether the cell cannot be edited while its sheet is protected. Cells are locked by default. */
  readonly locked?: boolean | null;
  /** Whether its formula is hidden while its sheet is protected. */
  readonly formulaHidden?: boolean | null;
  /** A code such as "#,##0.00", "yyyy-mm-dd" or "0%". With `locale`, it may be spelled as there. It is read back in English. */
  readonly numberFormat?: string | null;
  /** Goes with `numberFormat`: whose separators and month names it shows, such as "de-DE". */
  readonly locale?: string | null;
}
