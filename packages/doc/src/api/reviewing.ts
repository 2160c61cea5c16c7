/** What reviewers leave in a text: tracked changes and comments. */
import type { OdfElement } from "@odfsmith/dom";
import { childOf, type Markup, markup, OdfError, textOf } from "@odfsmith/xml";
import { removingFrom } from "../embedding/orphans.js";
import { textBetween } from "../text/bookmarks.js";
import { CHANGE_ID, type ChangeType, idOfRegion, type Region, regionsIn, trackedIn } from "../text/changes/regions.js";
import { accepted, rejected } from "../text/changes/resolve.js";
import { checkAttached, type StoryHome } from "../text/editing.js";
import { Item } from "../text/model/item.js";
import { plainText } from "../text/model/runs.js";
import { halfOf } from "../text/ranges.js";

/** Who edits a text while its changes are tracked. */
export interface Tracking {
  readonly author: string;
  /** By default, the time of each edit. */
  readonly date?: string | Date;
}

/** Accepts or rejects the changes of some ids, or all, and tidies up after the text that goes. */
export function settleChanges(
  { element, styles }: StoryHome,
  verdict: "accept" | "reject",
  ids?: ReadonlySet<string>,
): void {
  if (!trackedIn(element)?.child("text:changed-region")) return;
  removingFrom(element, styles, () => {
    const { markup: old, checkIn } = element.checkOut();
    checkIn((verdict === "accept" ? accepted : rejected)(old, styles, ids));
  });
}

/** One tracked change. Its facts are those of the time when it was listed. */
export class TrackedChange {
  readonly type: ChangeType;
  readonly author: string | undefined;
  /** ISO text. */
  readonly date: string | undefined;
  readonly #home: StoryHome;
  readonly #story: Markup;
  readonly #region: Region;

  /** @internal */
  constructor(home: StoryHome, story: Markup, region: Region) {
    const info = childOf(region.change, "office:change-info");
    this.type = region.type;
    this.author = textOf(childOf(info, "dc:creator")) || undefined;
    this.date = textOf(childOf(info, "dc:date")) || undefined;
    this.#home = home;
    this.#story = story;
    this.#region = region;
  }

  /** What was inserted, deleted or formatted, with a line feed between paragraphs. */
  get text(): string {
    const { id, deleted } = this.#region;
    if (deleted.length > 0) return plainText(new Item("story", markup("office:text", {}, deleted)));
    const isMark = (kind: string) => (each: Markup) => each.name === kind && each.attributes[CHANGE_ID] === id;
    return textBetween(this.#story, isMark("text:change-start"), isMark("text:change-end"));
  }

  /** Makes the change final. */
  accept(): void {
    this.#settle("accept");
  }

  /** Takes the change back. A file does not keep an earlier format, so the text loses all that was applied by hand. */
  reject(): void {
    this.#settle("reject");
  }

  #settle(verdict: "accept" | "reject"): void {
    const { id } = this.#region;
    const records = trackedIn(this.#home.element)?.children() ?? [];
    if (!records.some((record) => idOfRegion(record.tag()) === id)) {
      throw new OdfError("not-found", "this change is settled already, or went with the text that it lay in");
    }
    settleChanges(this.#home, verdict, new Set([id]));
  }
}

/** The changes of a story, in the order of their records. */
export function changesIn(home: StoryHome): TrackedChange[] {
  if (!trackedIn(home.element)) return [];
  const story = home.element.checkOut().markup;
  const regions = regionsIn(childOf(story, "text:tracked-changes"));
  return [...regions.values()].map((region) => new TrackedChange(home, story, region));
}

/** A comment in a text. */
export class TextComment {
  readonly #home: StoryHome;
  readonly #element: OdfElement;

  /** @internal */
  constructor(home: StoryHome, element: OdfElement) {
    this.#home = home;
    this.#element = element;
  }

  get text(): string {
    return plainText(new Item("comment", this.#element.toMarkup()));
  }

  get author(): string | undefined {
    return this.#element.child("dc:creator")?.text;
  }

  /** ISO text. */
  get date(): string | undefined {
    return this.#element.child("dc:date")?.text;
  }

  /** The text that it is about. Empty for a comment at one place. */
  get quote(): string {
    const own = halfOf(this.#element.tag());
    const isHalf = (isStart: boolean) => (each: Markup) =>
      halfOf(each)?.key === own?.key && halfOf(each)?.isStart === isStart;
    const ends = this.#home.element.descendants("office:annotation-end");
    if (!ends.some((end) => isHalf(false)(end.tag()))) return "";
    return textBetween(this.#home.element.checkOut().markup, isHalf(true), isHalf(false));
  }

  /** The text that it is about stays. */
  remove(): void {
    checkAttached(this.#element);
    removingFrom(this.#element, this.#home.styles, () => this.#element.remove());
  }
}

/** The comments of a story in order, without those in deleted text. */
export function commentsIn(home: StoryHome): TextComment[] {
  const deleted = new Set(trackedIn(home.element)?.descendants("office:annotation"));
  const elements = home.element.descendants("office:annotation").filter((each) => !deleted.has(each));
  return elements.map((element) => new TextComment(home, element));
}
