/** Finds the place that a text operation is about. */

import type { OdfDocument } from "@odfsmith/doc";
import { type Item, type Items, Meaning, Runs } from "@odfsmith/doc/inside";
import { type Markup, OdfError, shown } from "@odfsmith/xml";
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
  readonly siblings: Items;
  /** Counted from 0. */
  readonly position: number;
  readonly adopt: Adopt;
  /** Whether the operation carries automatic styles, which give its attributes a meaning of their own. */
  readonly hasStyles: boolean;
}

/** The one session that a run has for a document. */
export function sessionOf(document: OdfDocument, run: Run): TextSession {
  const session = run.sessions.get(document) ?? new TextSession(document, run.isUnversioned);
  run.sessions.set(document, session);
  return session;
}

/** Walks down a path, by default the operation's `start`, and marks all items on the way as edited. */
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

  // Most operations carry no XML, so their styles are read only if some is adopted.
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
    hasStyles: change.styles !== undefined || change.formats !== undefined,
  };
}

/** The position after the last of a range, counted from 0. */
export function endOf(
  site: Site,
  { start, end = start }: { start: readonly number[]; end?: readonly number[] },
): number {
  const last = end.at(-1) ?? 0;
  const hasSameParent =
    end.length === start.length && start.slice(0, -1).every((position, depth) => position === end[depth]);
  if (!hasSameParent || last <= site.position)
    throw new OdfError("invalid-changes", `the end [${end}] must follow the start [${start}] in the same parent`);

  // The Toolkit's editor may select the end of a paragraph too.
  const mayHaveEnd = site.session.isLenient && site.parent.kind === "paragraph" && last > site.position + 1;
  if (mayHaveEnd && last === site.siblings.length + 1) return last - 1;
  if (!site.siblings.at(last - 1))
    throw new OdfError("invalid-address", `there is nothing at [${end}]; the last there is ${site.siblings.length}`);
  return last;
}

/** For a longer text, `was` has a checksum. */
const LONGEST_WAS = 200;

function textOfBlocks(items: readonly Item[]): string {
  const blocks = items.filter(({ kind }) => kind !== "other");
  return blocks.map(Runs.plainText).join("\n");
}

/** What `was` says of the positions from `from` up to `to`, counted from 0. */
export function describeRange(parent: Item, from: number, to: number): string {
  const items = parent.children.items.slice(...parent.children.span(from, to));
  const text = parent.kind === "paragraph" ? Runs.positionalText(items) : textOfBlocks(items);
  return text.length > LONGEST_WAS ? `crc32:${checksum(text)}` : text;
}

/** Refuses if the positions from the site's up to `to` are not as `was` says, if that is given. */
export function checkRange(site: Site, to: number, was: string | undefined): void {
  if (was === undefined) return;
  const found = describeRange(site.parent, site.position, to);
  if (found !== was) throw mismatch(`the text there is ${shown(found)}, not ${shown(was)}`);
}

/** The `was` of a `setXml` that replaces these items. */
export function checksumOfItems(items: readonly Item[], { styles }: Pick<Story, "styles">): string {
  return checksum(items.map(({ tag }) => Meaning.meaningOf(tag, styles.meaning)).join(""));
}

/** Refuses unless the position is directly in an item of one of these kinds. */
export function expectParent({ parent }: Site, ...kinds: Item["kind"][]): void {
  if (!kinds.includes(parent.kind))
    throw new OdfError("invalid-address", `the position is in a ${parent.kind}, where this cannot be`);
}

/** The kinds of item that paragraphs and tables can be in. */
export const BLOCK_HOLDERS = ["story", "cell", "drawing", "comment"] as const;

/** A line whose place is the header, footer or comment, or else the block of the body. */
export function lineAt({ context, start }: InStory, text: string): Line {
  return {
    place: context?.replace(/^slide/, "Slide").replace(/^notes (.*)/, "Slide $1 notes") || `¶${start[0]}`,
    text,
  };
}

interface StoryEntry<Own> {
  readonly schema: v.GenericSchema<Own>;
  /** It may be started over, so it must settle all names of styles before it changes an item. */
  edit(change: Own, site: Site): void;
  line(change: Own): Line | undefined;
  /** What it changes, for a review to compare. */
  subject?(site: Site): Markup[];
}

/** The entry of an operation that works at the position which its `start` names. */
export function inStory<Own extends InStory>({ schema, edit, line, subject }: StoryEntry<Own>): Operation<Own> {
  return {
    schema,
    appliesTo: "story",
    keepsSessions: true,
    apply(change, document, run) {
      const session = sessionOf(document, run);
      session.attempt(() => edit(change, locate(session, change)));
    },
    line,
    ...(subject && {
      subject(change, document, { run }) {
        const site = locate(sessionOf(document, run), change);
        return { part: site.story.part, elements: subject(site) };
      },
    }),
  };
}
