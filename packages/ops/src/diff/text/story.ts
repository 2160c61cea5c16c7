/** Compares two stories, making each operation on the working copy as it goes, from the start to the end. */
import type { AutomaticStyles, Item } from "@odfsmith/doc/inside";
import { type Markup, withAttributes } from "@odfsmith/xml";
import type { Attrs } from "../../attrs/attrs.js";
import { bagOf } from "../../attrs/bag.js";
import { type Differ, type Difference, differ } from "../../attrs/difference.js";
import { toXml } from "../../basics/carried.js";
import type { Styled } from "../../basics/formats.js";
import type { ContentChange } from "../../operations/text/content.js";
import { FAMILIES_OF, stylingOf, tagKey } from "../../operations/text/formats.js";
import { definitionOf } from "../../operations/text/list-styles.js";
import type { Wrap } from "../../operations/text/shapes.js";
import { describeRange } from "../../operations/text/site.js";
import type { TableChange } from "../../operations/text/tables.js";
import type { Recorder } from "../recorder.js";

/** The way from the root of a story to an item. Each position counts from 1, as in operations. */
export type Path = readonly number[];

/** An operation within a story. */
export type Emitted = ContentChange | TableChange;

/** The fields of a `format` operation that gives text its spans and links. */
export interface ChainFormat {
  readonly fields: { readonly attrs: Attrs } | { readonly wrap: Wrap };
  readonly uses: readonly Markup[];
}

/** What gives plain text one chain of spans and links: a format by attributes, and what must follow as XML. */
export interface ChainFormats {
  readonly byAttrs?: ChainFormat;
  readonly byXml?: ChainFormat;
}

/** Compares the children of a container. It is handed in, since the comparisons themselves build on `StoryDiff`. */
type CompareChildren = (story: StoryDiff, path: Path, wanted: Item) => void;

/** What all stories of one part share. */
export class PartDiff {
  readonly recorder: Recorder;
  readonly ours: AutomaticStyles;
  readonly theirs: AutomaticStyles;
  readonly differ: Differ;
  /** The automatic list styles that operations have defined. */
  readonly listStyles = new Set<string>();
  /** The formats that have been tried on new paragraphs, by the key of their chain. */
  readonly chainFormats = new Map<string, ChainFormats>();
  #namelessComments = 0;

  constructor(recorder: Recorder, ours: AutomaticStyles, theirs: AutomaticStyles) {
    this.recorder = recorder;
    this.ours = ours;
    this.theirs = theirs;
    this.differ = differ(ours, theirs);
  }

  /** An id by which operations can address a comment that has no name. */
  newCommentId(): string {
    return `cmtCmtId${this.#namelessComments++}`;
  }
}

/** List styles are long and much used, so each is given once, unless it shares its name with another style. */
function isGivenOnce({ name, attributes }: Markup, styles: AutomaticStyles): boolean {
  return name === "text:list-style" && styles.named(attributes["style:name"] ?? "").length === 1;
}

/** The comparison of one story: the body, a header, a footer or a comment. */
export class StoryDiff {
  readonly part: PartDiff;
  readonly #context: string;
  readonly #root: () => Item;
  readonly #compare: CompareChildren;
  /** Whether nothing will look at the working copy's paragraphs again once they have been compared. */
  isSeenOnce: boolean;
  #isUntried = false;

  /** `root` gives the working copy's story, whose items are made anew when a style has to be renamed. */
  constructor(part: PartDiff, context: string, root: () => Item, compare: CompareChildren) {
    this.part = part;
    this.#context = context;
    this.#root = root;
    this.#compare = compare;
    this.isSeenOnce = context === "";
  }

  /** Makes the content of the container at `path` that of `wanted`. */
  compareChildren(path: Path, wanted: Item): void {
    this.#compare(this, path, wanted);
  }

  /** Records the operations that `action` emits without making them. */
  untried(action: () => void): void {
    this.#isUntried = true;
    action();
    this.#isUntried = false;
  }

  /** The comparison for the content of a comment that the working copy has. */
  comment(id: string): StoryDiff {
    const session = this.part.recorder.text();
    return new StoryDiff(this.part, id, () => session.story(id).root, this.#compare);
  }

  /** The working copy's item. */
  at(path: Path): Item {
    return path.reduce((item, position) => item.children.at(position - 1) ?? item, this.#root());
  }

  /** Records an operation in this story, with the automatic styles that the markup in `uses` names. */
  emit(change: Emitted, uses: readonly Markup[] = []): void {
    const { recorder, theirs } = this.part;
    const carried: Markup[] = [];
    for (const style of theirs.usedBy(uses)) {
      if (isGivenOnce(style, theirs)) this.#defineListStyle(style);
      else carried.push(style);
    }

    const complete = { ...change, ...this.#fieldsFor(carried) };
    if (this.#isUntried) recorder.note(complete);
    else recorder.make(complete);
  }

  #fieldsFor(styles: readonly Markup[]): Styled & { context?: string } {
    const context = this.#context;
    return { ...(styles.length > 0 && { styles: styles.map(toXml) }), ...(context && { context }) };
  }

  #defineListStyle(style: Markup): void {
    const { recorder, theirs, listStyles } = this.part;
    const listStyleId = style.attributes["style:name"] ?? "";
    if (listStyles.has(listStyleId)) return;

    listStyles.add(listStyleId);
    recorder.make({
      name: "addListStyle",
      listStyleId,
      listDefinition: definitionOf(style),
      xml: toXml(withAttributes(style, { "style:name": undefined })),
      ...this.#fieldsFor(theirs.usedBy([style])),
    });
  }

  /** What turns one start tag, with its automatic style, into another. It is undefined if they mean the same. */
  tagDifference(old: Pick<Item, "kind" | "tag">, { tag }: Pick<Item, "tag">): Difference | undefined {
    const { ours, theirs } = this.part;
    const styling = stylingOf(old);
    return this.part.differ(
      `${old.kind}${tagKey(old.tag)}${tagKey(tag)}`,
      () => [bagOf(old.tag, styling, ours), bagOf(tag, styling, theirs)],
      FAMILIES_OF[old.kind] ?? [],
    );
  }

  /** LibreOffice shares the format of a row or cell only among those whose style has one name. */
  nameFor({ kind, tag }: Item): { automaticName?: string } {
    const style = kind === "row" || kind === "cell" ? tag.attributes["table:style-name"] : undefined;
    return style && this.part.theirs.isDuplicate(style) ? { automaticName: style } : {};
  }

  /** Gives the item at `path` the attributes and the style of `wanted`. */
  compareTag(path: Path, wanted: Item): void {
    const found = this.tagDifference(this.at(path), wanted);
    if (found) this.emit({ name: "format", start: path, attrs: found.attrs, ...this.nameFor(wanted) }, found.uses);
  }

  /** Deletes `count` positions in the container at `path`. `from` counts from 0. */
  delete(path: Path, from: number, count: number): void {
    const end = count > 1 ? { end: [...path, from + count] } : {};
    this.emit({
      name: "delete",
      start: [...path, from + 1],
      ...end,
      was: describeRange(this.at(path), from, from + count),
    });
  }
}
