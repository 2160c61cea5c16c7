import type { OdfElement } from "@odfsmith/dom";
import { type Markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { type AppendOptions, appendText } from "../combining/append-text.js";
import { commentTime } from "../content/comment.js";
import { FRAME_OPTIONS } from "../content/frame.js";
import { bodyOf } from "../core/body.js";
import { findByName } from "../core/find-by-name.js";
import { checkOptions, checkWord } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { checkText } from "../core/value.js";
import type { Flow } from "../export/flow.js";
import { toMarkdown } from "../export/markdown.js";
import { toPlainText } from "../export/plain-text.js";
import { FlowReader } from "../export/read-flow.js";
import { displayNameOf } from "../styles/style-sheet.js";
import { bookmarksIn } from "../text/bookmarks.js";
import { TRACKERS, Tracker } from "../text/changes/tracker.js";
import { refreshContents } from "../text/contents.js";
import { checkAttached, type StoryHome } from "../text/editing.js";
import type { FieldAccess } from "../text/fields/controls.js";
import { fieldsOf, userFieldsOf } from "../text/fields/fields.js";
import type { ParagraphFormat } from "../text/text-styles.js";
import { headingFormat } from "../text/text-styles.js";
import { OdfDocument } from "./document.js";
import { pageOf } from "./html-page.js";
import { ensureMaster, HEADER_SUFFIXES, mainMaster, masterNamed, mastersOf } from "./master-pages.js";
import { Paragraph } from "./paragraph.js";
import type { Placement } from "./placement.js";
import {
  changesIn,
  commentsIn,
  settleChanges,
  type TextComment,
  type TrackedChange,
  type Tracking,
} from "./reviewing.js";
import { Story } from "./story.js";
import { Bookmark, Field } from "./text-places.js";

/** Which of a document's headers or footers is meant. */
export interface HeaderOptions {
  /** The pages that show it. "default" is all for which there is no other. */
  readonly pages?: keyof typeof HEADER_SUFFIXES;
  /** The page style. By default "Standard", or else the first. */
  readonly pageStyle?: string;
}

/** A text document or template. */
export class TextDocument extends OdfDocument {
  declare readonly kind: "text";

  readonly body: Story = new Story(() => this.#homeOf(bodyOf(this.content, "text")));

  /** It is added to the document when something is added to it. */
  header(options: HeaderOptions = {}): Story {
    return this.#region("header", options);
  }

  /** Like `header`. */
  footer(options: HeaderOptions = {}): Story {
    return this.#region("footer", options);
  }

  /** The named paragraph styles, with the formats that they have in effect. */
  get styles(): Record<string, ParagraphFormat> {
    const styles = this.textStyles();
    return Object.fromEntries(
      [...styles.named("paragraph")].map(([name, { attributes }]) => [name, styles.formatOf(attributes["style:name"])]),
    );
  }

  /** Adds a named paragraph style, or puts a format on top of the one of that name. `format.style` is its parent. */
  setStyle(name: string, format: ParagraphFormat): void {
    const styles = this.textStyles();
    // A heading style that is still missing starts from what `addHeading` would give it.
    const level = /^Heading ([1-9]|10)$/.exec(name)?.[1];
    const isNewHeading = level !== undefined && !styles.named("paragraph").has(name);
    styles.define(name, isNewHeading ? { ...headingFormat(Number(level)), ...format } : format);
  }

  /** Copies another text to the end of this one, with all that it needs. Equal styles are shared; what clashes is renamed. */
  append(other: TextDocument, options: AppendOptions = {}): void {
    if (!(other instanceof TextDocument)) {
      throw new OdfError("wrong-kind", "only a text document can be appended to a text; is an await missing?");
    }
    // An automatic style must not hide a named one, which the styles of each part see to.
    this.textStyles(ensurePart(this.package, "styles.xml"));
    const source = other === this ? this.fork() : other;
    appendText(source.#homeOf(bodyOf(source.content, "text")), this.#homeOf(bodyOf(this.content, "text")), options);
  }

  /** The names of the page styles, for `header` and `footer`. */
  get pageStyles(): string[] {
    return mastersOf(this).map((master) => displayNameOf(master.tag()) ?? "");
  }

  /** User fields, then variables and input fields in the order of the text, then form controls. */
  get fields(): Field[] {
    return fieldsOf(this.#stories).map((access) => new Field(access, this.context.options));
  }

  /** @internal For filling a template. */
  userFields(): FieldAccess[] {
    return userFieldsOf(this.#stories);
  }

  /** The first of `fields` that has a name. Throws if there is none. */
  field(name: string): Field {
    return findByName("field", this.fields, name);
  }

  /** Those of the body in order, then those of headers and footers. */
  get bookmarks(): Bookmark[] {
    return this.#stories().flatMap((home) =>
      bookmarksIn(home.element).map((start) => new Bookmark(start, home, this.#stories)),
    );
  }

  /** Throws if there is no bookmark of that name. */
  bookmark(name: string): Bookmark {
    return findByName("bookmark", this.bookmarks, name);
  }

  /** Lists the headings anew in every table of contents, with links and without page numbers. Returns how many it has. */
  refreshContents(): number {
    return refreshContents(bodyOf(this.content, "text"), this.textStyles());
  }

  /** In the order of the text. */
  get comments(): TextComment[] {
    return this.#stories().flatMap(commentsIn);
  }

  /** The tracked changes that are neither accepted nor rejected yet. */
  get changes(): TrackedChange[] {
    return this.#stories().flatMap(changesIn);
  }

  /** Makes all tracked changes final. */
  acceptChanges(): void {
    for (const home of this.#stories()) settleChanges(home, "accept");
  }

  /** Takes all tracked changes back. */
  rejectChanges(): void {
    for (const home of this.#stories()) settleChanges(home, "reject");
  }

  /** While it is set, edits of the text are recorded as tracked changes of that author. It starts as `null`. */
  get tracking(): Tracking | null {
    const tracker = TRACKERS.get(this.package);
    return tracker ? { author: tracker.author, ...(tracker.date && { date: tracker.date }) } : null;
  }

  set tracking(tracking: Tracking | null) {
    if (tracking === null) {
      TRACKERS.delete(this.package);
      return;
    }
    const { author, date } = checkOptions("tracking", tracking, ["author", "date"]);
    const stories = this.#stories().map(({ element }) => element.checkOut().markup);
    const time = date === undefined ? undefined : commentTime(date);
    TRACKERS.set(this.package, new Tracker(checkText(author, this.context.options), time, stories));
  }

  /** The body as a reader sees it, with its list labels, text boxes and notes, and without hidden or deleted text. */
  toText(): string {
    return toPlainText(this.#flow());
  }

  /** What `toText` gives, as CommonMark with tables, strike-through and footnotes. */
  toMarkdown(): string {
    return toMarkdown(this.#flow());
  }

  /** What `toText` gives, as one HTML page that holds its pictures. */
  toHtml(): string {
    return pageOf(this, this.#flow());
  }

  /** @internal */
  override placer(placement: Placement): (frame: Markup) => void {
    const { paragraph } = checkOptions("the placement", placement, ["paragraph", ...FRAME_OPTIONS]);
    const target = typeof paragraph === "number" ? this.body.paragraphs[paragraph] : paragraph;
    const isOwn = target instanceof Paragraph && target.element.part === this.content;
    if (paragraph !== undefined && !isOwn) {
      throw new OdfError("not-found", `the body has no paragraph ${shown(paragraph)}`);
    }
    if (target) checkAttached(target.element);

    return (frame) => {
      const { element } = target ?? this.body.addParagraph();
      element.add(withAttributes(frame, { "text:anchor-type": "as-char" }), null);
    };
  }

  #flow(): Flow {
    const reader = new FlowReader(this.textStyles());
    const blocks = reader.read(bodyOf(this.content, "text").checkOut().markup);
    return { blocks, notes: reader.notes };
  }

  #homeOf(element: OdfElement): StoryHome {
    return { element, styles: this.textStyles(element.part) };
  }

  /** The body, and then all headers and footers. */
  readonly #stories = (): StoryHome[] => {
    const regions = mastersOf(this).flatMap((master) => master.children());
    const elements = [
      bodyOf(this.content, "text"),
      ...regions.filter(({ name }) => /^style:(header|footer)/.test(name)),
    ];
    return elements.map((element) => this.#homeOf(element));
  };

  #region(side: string, options: HeaderOptions): Story {
    const { pages = "default", pageStyle } = checkOptions(`a ${side}`, options, ["pages", "pageStyle"]);
    const suffix = HEADER_SUFFIXES[checkWord("pages", pages, ["default", "even", "first"])];
    const name = `style:${side}${suffix}`;
    if (pages === "first" && Number(this.version) < 1.3) {
      throw new OdfError("unsupported", `a ${side} for the first page needs ODF 1.3`);
    }
    const findMaster = () => (pageStyle === undefined ? mainMaster(this) : masterNamed(this, pageStyle));
    if (pageStyle !== undefined && !findMaster()) {
      throw new OdfError("not-found", `there is no page style ${shown(pageStyle)}`);
    }

    return new Story((purpose) => {
      if (purpose === "read") {
        const element = findMaster()?.child(name);
        return element && this.#homeOf(element);
      }
      const master = findMaster() ?? ensureMaster(this, "Standard");
      // The schema allows the others only after the default one.
      master.ensure(`style:${side}`);
      return this.#homeOf(master.ensure(name).setRaw("style:display", undefined));
    });
  }
}
