/** Finds the place that a text operation is about. */

import { type Item, meaningOf, type OdfDocument, plainText, positionalText, type Sequence } from "@odfsmith/doc";
import { OdfError, shown } from "@odfsmith/xml";
import type * as v from "valibot";
import { checksum } from "../../basics/checksum.js";
import type { Line } from "../line.js";
import { mismatch, type Operation, type Run } from "../operation.js";
import type { Adopt } from "./formats.js";
import { type Story, TextSession } from "./session.js";
import type { InStory } from "./shapes.js";

/** Where an operation works. */
export interface Site {
  readonly session: TextSession;
  readonly story: Story;
  /** The items from the story's root down to the parent. */
  readonly line: readonly Item[];
  readonly parent: Item;
  readonly siblings: Sequence;
  /** Counted from 0. */
  readonly position: number;
  readonly adopt: Adopt;
  /** Whether the operation carries automatic styles, which give its attributes a meaning of their own. */
  readonly hasStyles: boolean;
}

export function sessionOf(document: OdfDocument, run: Run): TextSession {
  const session = run.sessions.get(document) ?? new TextSession(document, run.isUnversioned);
  run.sessions.set(document, session);
  return session;
}

export function locate(session: TextSession, change: InStory, path = change.start): Site {
  const story = session.story(change.context ?? change.target);
  const line = [...story.ancestors, story.root];
  for (const item of line) item.edit();
  let parent = story.root;
  for (const position of path.slice(0, -1)) {
    parent = parent.children.single(position - 1);
    if (!parent.isContainer)
      throw new OdfError("invalid-address", `the ${parent.kind} on the way to [${path}] has nothing inside it`);
    parent.edit();
    line.push(parent);
  }
  let adopt: Adopt | undefined;
  const lazyAdopt: Adopt = (element) => {
    adopt ??= session.adopter(story, change);
    return adopt(element);
  };
  return {
    session,
    story,
    line,
    parent,
    siblings: parent.children,
    position: (path.at(-1) ?? 1) - 1,
    adopt: lazyAdopt,
    hasStyles: change.styles !== undefined,
  };
}

/** The position after the last of a range, counted from 0. */
export function endOf(
  site: Site,
  { start, end = start }: { start: readonly number[]; end?: readonly number[] },
): number {
  const last = end.at(-1) ?? 0;
  if (
    end.length !== start.length ||
    start.slice(0, -1).some((position, depth) => position !== end[depth]) ||
    last <= site.position
  ) {
    throw new OdfError("invalid-changes", `the end [${end}] must follow the start [${start}] in the same parent`);
  }
  // The Toolkit's editor may select the end of a paragraph too.
  const mayHaveEnd = site.session.isLenient && site.parent.kind === "paragraph" && last > site.position + 1;
  if (mayHaveEnd && last === site.siblings.length + 1) return last - 1;
  if (!site.siblings.at(last - 1))
    throw new OdfError("invalid-address", `there is nothing at [${end}]; the last there is ${site.siblings.length}`);
  return last;
}

/** What `was` says of some positions. */
export function describeRange(parent: Item, from: number, to: number): string {
  const items = parent.children.items.slice(...parent.children.span(from, to));
  const text =
    parent.kind === "paragraph"
      ? positionalText(items)
      : items
          .filter(({ kind }) => kind !== "other")
          .map(plainText)
          .join("\n");
  return text.length > 200 ? `crc32:${checksum(text)}` : text;
}

export function checkRange(site: Site, to: number, was: string | undefined): void {
  const found = was === undefined ? was : describeRange(site.parent, site.position, to);
  if (found !== was) throw mismatch(`the text there is ${shown(found)}, not ${shown(was)}`);
}

export function checksumOfItems(items: readonly Item[], { styles }: Pick<Story, "styles">): string {
  return checksum(items.map(({ tag }) => meaningOf(tag, styles.meaning)).join(""));
}

export function expectParent({ parent }: Site, ...kinds: Item["kind"][]): void {
  if (!kinds.includes(parent.kind))
    throw new OdfError("invalid-address", `the position is in a ${parent.kind}, where this cannot be`);
}

export const BLOCK_HOLDERS = ["story", "cell", "drawing", "comment"] as const;

/** A line whose place is the header, footer or comment, or else the block of the body. */
export function lineAt({ context, start }: InStory, text: string): Line {
  return { place: context || `¶${start[0]}`, text };
}

interface StoryEntry<Own> {
  readonly schema: v.GenericSchema<Own>;
  /** It may be started over, so it must settle all names of styles before it changes an item. */
  edit(change: Own, site: Site): void;
  line(change: Own): Line | undefined;
}

/** The entry of an operation that works at the position which its `start` names. */
export function inStory<Own extends InStory>({ schema, edit, line }: StoryEntry<Own>): Operation<Own> {
  return {
    schema,
    appliesTo: "story",
    keepsSessions: true,
    apply(change, document, run) {
      const session = sessionOf(document, run);
      session.attempt(() => edit(change, locate(session, change)));
    },
    line,
  };
}
