/** The places in a text that are there to be filled in: fields, form controls and bookmarks. */

import type { OdfElement } from "@odfsmith/dom";
import { OdfError, shown } from "@odfsmith/xml";
import type { RichText } from "../content/rich-text.js";
import type { CellValue, TextOptions } from "../core/value.js";
import { type CellInput, toValue } from "../core/value.js";
import { removingFrom } from "../embedding/orphans.js";
import {
  bookmarksIn,
  collapseBookmark,
  liesInParagraph,
  paragraphAround,
  textOfBookmark,
  writeAtBookmark,
} from "../text/bookmarks.js";
import { refuseIfTracked } from "../text/changes/tracker.js";
import { inlineOf, type StoryHome } from "../text/editing.js";
import type { FieldAccess } from "../text/fields/controls.js";
import { isAttached } from "../text/ranges.js";
import { Paragraph } from "./paragraph.js";

/** A user field, a variable, an input field or a form control. It is live. */
export class Field {
  /** An input field goes by the words with which it asks. */
  readonly name: string;
  readonly kind: FieldAccess["kind"];
  /** What a list, or a group of radio buttons, offers. */
  readonly choices: readonly string[] | undefined;
  readonly #access: FieldAccess;
  readonly #options: TextOptions;

  /** @internal */
  constructor(access: FieldAccess, options: TextOptions) {
    this.name = access.name;
    this.kind = access.kind;
    this.choices = access.choices;
    this.#access = access;
    this.#options = options;
  }

  /** Assigning renews every field that shows it or is calculated from it. A check box takes a boolean. */
  get value(): CellValue {
    return this.#access.read();
  }

  set value(value: CellInput) {
    this.#access.write(toValue(value, this.#options));
  }
}

/** A named place in a text, or a named stretch of it. It is live. */
export class Bookmark {
  readonly name: string;
  readonly #home: StoryHome;
  readonly #stories: () => readonly StoryHome[];
  #known: OdfElement;

  /** @internal */
  constructor(start: OdfElement, home: StoryHome, stories: () => readonly StoryHome[]) {
    this.name = start.getRaw("text:name") ?? "";
    this.#known = start;
    this.#home = home;
    this.#stories = stories;
  }

  /** The paragraph in which it starts, to add others before or after. */
  get paragraph(): Paragraph {
    const element = paragraphAround(this.#start());
    if (!element) throw new OdfError("unsupported", `the bookmark ${shown(this.name)} lies outside any paragraph`);
    return new Paragraph(element, this.#home.styles);
  }

  /** Assigning replaces what it holds, so that it can be written again, and renews the references that quote it. */
  get text(): string {
    const start = this.#start();
    if (start.name === "text:bookmark") return "";
    const scope = liesInParagraph(start) ? paragraphAround(start)?.parent : undefined;
    return textOfBookmark((scope ?? this.#home.element).checkOut().markup, this.name);
  }

  set text(text: RichText) {
    const { element, styles } = this.#home;
    const content = inlineOf(text, styles);
    const paragraph = this.paragraph.element;
    if (liesInParagraph(this.#start())) {
      removingFrom(paragraph, styles, () => writeAtBookmark(this.#start(), content));
    } else {
      refuseIfTracked(element, "replacing a bookmark that spans paragraphs");
      removingFrom(element, styles, () => collapseBookmark(element, this.name));
      writeAtBookmark(this.#start(), content);
    }
    this.#renewQuotes();
  }

  #renewQuotes(): void {
    const quotes = this.#stories()
      .flatMap(({ element }) => element.descendants("text:bookmark-ref"))
      .filter(
        (field) => field.getRaw("text:ref-name") === this.name && field.getRaw("text:reference-format") === "text",
      );
    for (const field of quotes) field.replaceChildren([this.text.replaceAll("\n", " ")]);
  }

  /** An edit of its paragraph may have made the mark anew. */
  #start(): OdfElement {
    if (isAttached(this.#known)) return this.#known;
    const found = bookmarksIn(this.#home.element).find((mark) => mark.getRaw("text:name") === this.name);
    if (!found) throw new OdfError("not-found", `the bookmark ${shown(this.name)} is no longer in the document`);
    this.#known = found;
    return found;
  }
}
