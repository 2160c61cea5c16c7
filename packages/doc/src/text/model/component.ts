import type { Markup } from "@odfsmith/xml";

/** "other" is whatever positions do not count, such as a bookmark, a footnote or a table's columns. */
export type Kind =
  | "story"
  | "paragraph"
  | "table"
  | "row"
  | "cell"
  | "drawing"
  | "comment"
  | "text"
  | "tab"
  | "break"
  | "field"
  | "commentEnd"
  | "other";

/** An `Item` as it is read. The code that `Item` itself is built on knows items only by this. */
export interface Component {
  readonly kind: Kind;
  readonly tag: Markup;
  readonly chain: readonly Markup[];
  readonly maxShared: number;
  readonly text: string;
  readonly width: number;
  readonly children: Children<this>;
  toMarkup(): Markup;
}

interface Children<Member> {
  readonly items: readonly Member[];
  readonly counted: readonly Member[];
  readonly length: number;
}
