import type { Length } from "../core/length.js";
import { refuseOption } from "../core/options.js";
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

/** The stored form of the date of a comment or tracked change. A `Date` is given in UTC, to the second. */
export function commentTime(date: string | Date): string {
  const isValidDate = date instanceof Date && !Number.isNaN(date.getTime());
  const time = isValidDate ? date.toISOString().slice(0, "YYYY-MM-DDThh:mm:ss".length) : String(date);
  if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/.test(time)) refuseOption("date", "a Date or an ISO date and time", date);
  return time;
}
