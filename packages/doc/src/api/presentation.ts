/** The two kinds of document that are made of pages with shapes on them. */

import { withAttributes } from "@odfsmith/xml";
import { bodyOf } from "../core/body.js";
import { type Length, lengthOf } from "../core/length.js";
import { checkOptions } from "../core/options.js";
import type { Flow } from "../export/flow.js";
import { toMarkdown } from "../export/markdown.js";
import { toPlainText } from "../export/plain-text.js";
import { flowOfPages } from "../export/read-slides.js";
import { type Layout, layoutsOf, newSlide, pageLike } from "../slides/layouts.js";
import { MASTER, masterOrFirst, mastersIn, pageBoxOf, storedMasterName } from "../slides/masters.js";
import { checkPageName, insertPage, neighboursOf, PAGE, pageAfter } from "../slides/pages.js";
import { displayNameOf } from "../styles/style-sheet.js";
import { OdfDocument } from "./document.js";
import { pageOf } from "./html-page.js";
import { Page, pageFor, pagesHome } from "./page.js";
import { linesByRole, Slide, type SlideText } from "./slide.js";

/** What a new page is called, where it goes, and what it looks like. */
export interface PageOptions {
  readonly name?: string;
  /** By default, it goes to the end. */
  readonly index?: number;
  /** One of `masters`. By default, that of the nearest page like it. */
  readonly master?: string;
}

/** A new slide, and its texts. */
export interface SlideOptions extends PageOptions, SlideText {
  /** One of `layouts`. By default, the one that has frames for the given texts. */
  readonly layout?: string;
}

const PAGE_KEYS = ["name", "index", "master"] as const;

/** What presentations and drawings have in common. */
export class PagedDocument extends OdfDocument {
  /** The names of its master pages. */
  get masters(): string[] {
    return mastersIn(this.package).map((master) => displayNameOf(master) ?? "");
  }

  /** That of its first page. */
  get size(): { readonly width: Length; readonly height: Length } {
    const first = bodyOf(this.content, this.kind).child(PAGE);
    const { width, height } = pageBoxOf(this.package, masterOrFirst(this.package, first?.getRaw(MASTER)));
    return { width: lengthOf(width), height: lengthOf(height) };
  }

  /** Each page that is not hidden: its title, the text of its shapes from back to front, and its notes. */
  toText(): string {
    return toPlainText(this.#flow());
  }

  /** What `toText` gives, as Markdown. */
  toMarkdown(): string {
    return toMarkdown(this.#flow());
  }

  /** What `toText` gives, as one HTML page that holds its pictures. */
  toHtml(): string {
    return pageOf(this, this.#flow());
  }

  #flow(): Flow {
    const { element, styles } = pagesHome(this);
    return flowOfPages(element.toMarkup(), styles, this.kind === "presentation" ? "Slide" : "Page");
  }
}

function layoutFor({ title, subtitle, outline }: SlideText): string {
  if (outline !== undefined) return "content";
  if (subtitle !== undefined) return "title";
  return title === undefined ? "blank" : "title-only";
}

/** A presentation or its template. */
export class Presentation extends PagedDocument {
  declare readonly kind: "presentation";

  /** All slides in order, hidden ones too. */
  get slides(): Slide[] {
    return pagesHome(this)
      .element.children(PAGE)
      .map((element) => pageFor(element, this, Slide));
  }

  /** "title", "content", "two-content", "title-only" and "blank", and then any other that the file has. */
  get layouts(): Layout[] {
    return layoutsOf(this.textStyles());
  }

  /** A slide that looks like the nearest one of its layout, or else as its master has it. */
  addSlide(options: SlideOptions = {}): Slide {
    const { name, index, master, layout, ...texts } = checkOptions("a slide", options, [
      ...PAGE_KEYS,
      "layout",
      "title",
      "subtitle",
      "outline",
      "notes",
    ]);
    const { element: body, styles } = pagesHome(this);
    const next = pageAfter(body, index);
    if (name !== undefined) checkPageName(body, name);
    const stored = master === undefined ? undefined : storedMasterName(this.package, master);
    const roles = linesByRole(texts, styles);

    const { page, model } = newSlide({ layout: layout ?? layoutFor(texts), master: stored }, { body, next }, styles);
    const slide = pageFor(insertPage(body, withAttributes(page, { "draw:name": name }), next), this, Slide);
    slide.fill(roles, model);
    return slide;
  }
}

/** A drawing or its template. */
export class DrawingDocument extends PagedDocument {
  declare readonly kind: "drawing";

  /** All pages in order. */
  get pages(): Page[] {
    return pagesHome(this)
      .element.children(PAGE)
      .map((element) => pageFor(element, this, Page));
  }

  /** An empty page that looks like the one before it. */
  addPage(options: PageOptions = {}): Page {
    const { name, index, master } = checkOptions("a page", options, PAGE_KEYS);
    const { element: body, styles } = pagesHome(this);
    const next = pageAfter(body, index);
    if (name !== undefined) checkPageName(body, name);
    const [neighbour] = neighboursOf(body, next);
    const stored = master === undefined ? neighbour?.getRaw(MASTER) : storedMasterName(this.package, master);
    const model = neighbour?.getRaw(MASTER) === stored ? neighbour?.tag() : undefined;
    const page = pageLike(model, masterOrFirst(this.package, stored), styles);
    return pageFor(insertPage(body, withAttributes(page, { "draw:name": name }), next), this, Page);
  }
}
