/** A template once it has been read: its markup as a tree of parts, in which tags and sections have their places. */

import type { Content, Markup } from "@odfsmith/xml";
import type { Mould } from "./mould.js";
import type { Pattern, Tag } from "./tags.js";

/** An element without its content. Some of its attributes may have tags. */
export interface Shell {
  readonly element: Markup;
  readonly patterns: readonly { readonly attribute: string; readonly pattern: Pattern }[];
}

interface Placed {
  /** In a paragraph: the spans and links around it, outermost first. */
  readonly chain: readonly Shell[];
  /** For a row: its index in the template's table. */
  readonly row?: number;
}

/** What has no tag in it. */
export interface Fixed extends Placed {
  readonly kind: "fixed";
  readonly content: Content;
  /** Whether it takes no room in its paragraph, as a bookmark does. */
  readonly isMark?: boolean;
  /** For a stand-in for the rows of a sheet that stay as they are: how many. */
  readonly gap?: number;
}

/** A tag in a paragraph. */
export interface Slot extends Placed {
  readonly kind: "slot";
  readonly tag: Tag;
  /** What an optional tag was read from. */
  readonly original?: Markup;
}

/** An element with tags in it. */
export interface Branch extends Placed, Shell {
  readonly kind: "branch";
  parts: Part[];
  /** In place of parts, for an element that holds nothing but plain text. */
  readonly text?: Pattern;
  /** For a frame that is named like a tag. */
  readonly picture?: Tag;
  /** For an object: the sub-document that it shows. */
  readonly document?: DocumentPlan;
}

/** What is repeated or omitted. */
export interface Section {
  readonly kind: "section";
  readonly tag: Tag;
  /** The id of its closing tag. */
  readonly closingId: number;
  readonly parts: Part[];
}

/** Anything in a plan. */
export type Part = Fixed | Slot | Branch | Section;

/** The tags that are looked up in one scope, and the sections that open further ones. */
export interface Needs {
  readonly tags: Tag[];
  readonly sections: { readonly section: Section; readonly needs: Needs }[];
}

/** All that has tags in one document. */
export interface DocumentPlan {
  /** For a sub-document: its name in its parent. */
  readonly name: string;
  /** The body, the master pages and the metadata, by their files. */
  readonly stories: readonly { readonly file: string; readonly root: Branch; readonly mould: Mould | undefined }[];
  /** The rows of each sheet that has tags in them, and the tags in its name and its shapes. */
  readonly sheets: readonly SheetPlan[];
  /** Whether its table of contents lists headings with tags. */
  readonly hasTaggedIndex: boolean;
  /** The names of its user fields. */
  readonly fields: readonly string[];
  readonly isChartOfSheet?: boolean;
}

/** One sheet. */
export interface SheetPlan {
  readonly index: number;
  readonly name: Pattern;
  readonly rows: Part | undefined;
  readonly shapes: Part | undefined;
}

/** The chain of what has nothing around it. */
export const NO_SHELLS: readonly Shell[] = [];

/** A part and all in it, but not what is in sub-documents. */
export function* partsIn(part: Part): Generator<Part> {
  yield part;
  if ("parts" in part) for (const child of part.parts) yield* partsIn(child);
}

const tagsOf = (pattern: Pattern = []): Tag[] => pattern.filter((piece) => typeof piece !== "string");

function gather(part: Part | undefined, needs: Needs): void {
  if (!part) return;
  if (part.kind === "section") {
    const inner: Needs = { tags: [], sections: [] };
    needs.sections.push({ section: part, needs: inner });
    for (const child of part.parts) gather(child, inner);
    return;
  }
  const shells = part.kind === "branch" ? [...part.chain, part] : part.chain;
  const inLinks = shells.flatMap(({ patterns }) => patterns.flatMap(({ pattern }) => tagsOf(pattern)));
  needs.tags.push(...inLinks.filter((tag) => !needs.tags.includes(tag)));
  if (part.kind === "slot" && part.tag.role === "value") needs.tags.push(part.tag);
  if (part.kind !== "branch") return;

  needs.tags.push(...tagsOf(part.text));
  if (part.picture) needs.tags.push(part.picture);
  if (part.document) needsOf(part.document, needs);
  for (const child of part.parts) gather(child, needs);
}

/** What a document asks of the data. */
export function needsOf(plan: DocumentPlan, needs: Needs = { tags: [], sections: [] }): Needs {
  for (const { name, rows, shapes } of plan.sheets) {
    needs.tags.push(...tagsOf(name));
    gather(rows, needs);
    gather(shapes, needs);
  }
  for (const { root } of plan.stories) gather(root, needs);
  return needs;
}

/** Whether a document has nothing that data could fill. */
export const isBare = ({ stories, sheets, fields }: DocumentPlan): boolean =>
  stories.length + sheets.length + fields.length === 0;

/** Whether there is a tag in a part, or in a sub-document that it shows. Call it before the sections are arranged. */
export function hasTags(root: Part | undefined): root is Branch {
  const isTagged = (part: Part): boolean => {
    if (part.kind === "section" || part.kind === "slot" || part.chain.some(({ patterns }) => patterns.length > 0))
      return true;
    if (part.kind === "fixed") return false;
    return Boolean(part.patterns.length > 0 || part.text || part.picture || (part.document && !isBare(part.document)));
  };
  return root !== undefined && [...partsIn(root)].some(isTagged);
}
