/** The operations on text documents: the ODF Toolkit's 26, and some more. Positions count from 1. */
import type { Attrs } from "../../attrs/attrs.js";
import type { Styled } from "../../basics/carried.js";
import type { Addressed } from "../operation.js";

/** The elements around a component that positions do not count, such as sections and lists. */
export interface Wrap {
  /** How many of those around the previous component it is in too. */
  readonly keep?: number;
  /** The XML of the further ones, empty, outermost first. */
  readonly open?: readonly string[];
}

interface InStory extends Addressed, Styled {
  /** A block, then a place in it, and so on down. */
  readonly start: readonly number[];
  /** The id of a header, footer or comment. Without it, positions are in the body. */
  readonly context?: string;
  /** Another name for `context`. */
  readonly target?: string;
}

interface Formatted extends InStory {
  readonly attrs?: Attrs | null;
  readonly wrap?: Wrap;
  /** Which of several equal automatic styles the component gets. */
  readonly automaticName?: string;
}

interface OfRange {
  /** The last component, which has the same parent. */
  readonly end?: readonly number[];
  /** The text that is there, with U+FFFC for each object, or a checksum of a long one. */
  readonly was?: string;
}

interface OfField extends Formatted {
  readonly type?: string;
  readonly representation?: string;
}

interface OfStyle extends Addressed {
  readonly type: string;
  readonly styleId: string;
  readonly styleName?: string | null;
  readonly parent?: string | null;
  readonly attrs?: Attrs | null;
  readonly default?: boolean;
}

type Named<Name extends string, Fields> = { readonly name: Name } & Fields;

export type ContentChange =
  | Named<"delete", InStory & OfRange>
  | Named<"move", InStory & OfRange & { readonly to: readonly number[] }>
  | Named<"format", Formatted & OfRange>
  | Named<"addParagraph" | "addTab", Formatted>
  | Named<"splitParagraph" | "mergeParagraph", InStory>
  /** Ends the spans and links before a position, but for the first `keep`, and begins equal ones. */
  | Named<"splitSpans", InStory & { readonly keep: number }>
  | Named<"addText", Formatted & { readonly text: string }>
  | Named<"addLineBreak", Formatted & { readonly type?: "textWrapping" | "page" | "column" }>
  | Named<"updateField", OfField>
  /** `xml` is the whole field, if there are elements in it. */
  | Named<"addField", OfField & { readonly xml?: string }>
  | Named<"addDrawing", Formatted & { readonly type?: string }>
  | Named<"addNote", Formatted & { readonly id: string; readonly author?: string; readonly date?: string }>
  | Named<"addNoteSelection", Formatted & { readonly id: string }>
  /** Replaces the elements that positions do not count, such as bookmarks and footnotes, just before a position. */
  | Named<
      "setXml",
      InStory & { readonly elements: readonly { readonly xml: string; readonly wrap?: Wrap }[]; readonly was?: string }
    >;

export type TableChange =
  | Named<"addTable", Formatted>
  | Named<
      "addRows",
      Formatted & {
        readonly count?: number;
        readonly insertDefaultCells?: boolean;
        readonly addDefaultCells?: boolean;
        readonly referenceRow?: number;
      }
    >
  | Named<"addCells", Formatted & { readonly count?: number }>
  | Named<
      "addColumn",
      InStory & {
        readonly gridPosition: number;
        readonly tableGrid: readonly number[];
        readonly insertMode?: "before" | "behind";
      }
    >
  | Named<"deleteColumns", InStory & { readonly startGrid: number; readonly endGrid?: number }>;

export type DefinitionChange =
  | Named<"addStyle" | "changeStyle" | "deleteStyle", OfStyle>
  | Named<"addFontDecl", Addressed & { readonly fontName: string; readonly attrs?: Attrs }>
  | Named<"documentLayout", Addressed & { readonly attrs: Attrs }>
  | Named<"addHeaderFooter", Addressed & { readonly id: string; readonly type: string }>
  | Named<"deleteHeaderFooterContent", Addressed & { readonly id: string }>
  | Named<
      "addListStyle",
      Addressed &
        Styled & {
          readonly listStyleId: string;
          readonly listDefinition?: Readonly<Record<string, unknown>>;
          /** The whole style. It is then automatic, and its id holds only for the operations that follow. */
          readonly xml?: string;
          readonly context?: string;
        }
    >
  | Named<"deleteListStyle", Addressed & { readonly listStyleId: string }>
  | Named<"noOp", Addressed>;

export type TextChange = ContentChange | TableChange | DefinitionChange;
