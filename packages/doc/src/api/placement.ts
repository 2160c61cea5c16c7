import type { FrameOptions } from "../content/frame.js";
import type { Paragraph } from "./paragraph.js";

/** Where an embedded document goes. Which fields apply depends on the kind of the outer one. */
export interface Placement extends FrameOptions {
  /** In a spreadsheet: the sheet, by name or index. The first by default. */
  readonly sheet?: string | number;
  /** In a spreadsheet: the cell that holds the top left corner, and that it moves with. A1 by default. */
  readonly at?: string;
  /** In a text document: the paragraph, or its index in the body, at whose end it goes. A new last one by default. */
  readonly paragraph?: number | Paragraph;
  /** In a presentation or drawing: the page, counted from 0. The first by default. */
  readonly page?: number;
}
