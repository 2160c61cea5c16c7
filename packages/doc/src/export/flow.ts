/** What a reader sees of a document, in reading order. Plain text, Markdown and HTML are all written from it. */
import type { Markup } from "@odfsmith/xml";
import type { CellFormat, TextFormat } from "../styles/formats.js";
import type { Label } from "../text/numbering.js";

/** How some characters differ from plain text. */
export interface Look
  extends Pick<TextFormat, "bold" | "italic" | "underline" | "strikethrough" | "position" | "color"> {
  readonly isCode?: boolean;
  /** As users write it, and safe to follow. */
  readonly link?: string | undefined;
}

/** A picture. One that lies in the document has `read`. */
export interface FlowPicture {
  readonly kind: "picture";
  readonly source: string;
  readonly description: string;
  readonly width: string | undefined;
  readonly read: (() => Uint8Array) | undefined;
}

/** A piece of a paragraph. */
export type Inline = { readonly look: Look } & (
  | { readonly kind: "text"; readonly text: string; readonly reading?: string }
  | { readonly kind: "note"; readonly number: number }
  | { readonly kind: "anchor"; readonly name: string }
  | { readonly kind: "formula"; readonly text: string; readonly math: Markup }
  | FlowPicture
);

/** A paragraph or heading. */
export interface FlowParagraph {
  readonly kind: "paragraph";
  readonly inlines: readonly Inline[];
  /** From 1, for a heading. */
  readonly level?: number | undefined;
  /** The number of a heading. */
  readonly label?: string | undefined;
  readonly role?: "quote" | "code" | "rule" | undefined;
  readonly align?: string | null | undefined;
}

/** An item without a label is a list's header, or holds only a list. */
export interface FlowItem {
  readonly label: Label | undefined;
  readonly blocks: readonly Block[];
}

/** A cell of a table. */
export interface FlowCell {
  readonly blocks: readonly Block[];
  readonly rowCount: number;
  readonly columnCount: number;
  readonly format?: CellFormat;
}

/** A table. `null` is a place that a merged cell covers. */
export interface FlowTable {
  readonly kind: "table";
  readonly rows: readonly (readonly (FlowCell | null)[])[];
  readonly headerRows: number;
}

/** A sheet or slide is a section, and a slide's notes are an aside. */
export type Block =
  | FlowParagraph
  | FlowTable
  | { readonly kind: "list"; readonly items: readonly FlowItem[] }
  | { readonly kind: "section" | "aside"; readonly name: string; readonly blocks: readonly Block[] };

/** A whole document. The notes count from 1. */
export interface Flow {
  readonly blocks: readonly Block[];
  readonly notes: readonly (readonly Block[])[];
}

/** A paragraph of plain text. */
export function plainParagraph(text: string, level?: number): FlowParagraph {
  return { kind: "paragraph", inlines: [{ kind: "text", text, look: {} }], level };
}
