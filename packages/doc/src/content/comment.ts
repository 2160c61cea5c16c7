import type { Length } from "../core/length.js";
import type { RichText } from "./rich-text.js";

/** A comment on a cell, or on some text. */
export interface CellComment {
  readonly text: RichText;
  readonly author?: string;
  /** ISO text when read. */
  readonly date?: string | Date;
  /** Whether it shows without the pointer on its cell. */
  readonly visible?: boolean;
  /** On a sheet, where its top left corner is, from that of the sheet. By default, it is beside its cell. */
  readonly x?: Length;
  readonly y?: Length;
  readonly width?: Length;
  readonly height?: Length;
  readonly background?: string;
  /** The bytes of a picture that fills it. */
  readonly picture?: Uint8Array;
}
