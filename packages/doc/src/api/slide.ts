import type { OdfElement } from "@odfsmith/dom";
import { type Content, type Markup, markup, OdfError } from "@odfsmith/xml";
import { checkFlag, refuseOption } from "../core/options.js";
import { checkText } from "../core/value.js";
import { boxAttributes } from "../slides/geometry.js";
import { layoutNameOf } from "../slides/layouts.js";
import { isHiddenPage, pageProperty, setPageProperties } from "../slides/page-style.js";
import { shareDeclaration } from "../slides/pages.js";
import { framesOf, type Line, linesOf, masterBox, newPlaceholder, ROLE, refill } from "../slides/placeholders.js";
import { checkAttached, inlineOf, linesOfText } from "../text/editing.js";
import type { TextStyles } from "../text/text-styles.js";
import type { ListItem } from "./new-blocks.js";
import { Page, pagesHome } from "./page.js";

/** A point of an outline as it is read: its text, or its text and the points below it. */
export type OutlineItem = string | { readonly text: string; readonly items: OutlineItem[] };

/** The texts of a slide. */
export interface SlideText {
  readonly title?: string;
  readonly subtitle?: string;
  readonly outline?: readonly ListItem[];
  readonly notes?: string;
}

type Lines = Line<readonly Content[]>[];

const FOOTER = "presentation:use-footer-name";

function linesOfOutline(items: readonly ListItem[], styles: TextStyles, level = 0): Lines {
  if (!Array.isArray(items)) throw new OdfError("invalid-value", "an outline must be an array of its points");
  return items.flatMap((item: ListItem) => {
    const isNested = typeof item === "object" && item !== null && "items" in item;
    const { text, items: below = [] } = isNested ? item : { text: item };
    return [{ level, text: inlineOf(text, styles) }, ...linesOfOutline(below, styles, level + 1)];
  });
}

function outlineOf(lines: readonly Line<string>[]): OutlineItem[] {
  const groups: { first: Line<string>; below: Line<string>[] }[] = [];
  for (const line of lines) {
    const last = groups.at(-1);
    if (last && line.level > last.first.level) last.below.push(line);
    else groups.push({ first: line, below: [] });
  }
  return groups.map(({ first: { text }, below }) => (below.length > 0 ? { text, items: outlineOf(below) } : text));
}

/** Checks some texts, and gives the paragraphs of each by its role. A title is one paragraph in office suites. */
export function linesByRole({ title, subtitle, outline, notes }: SlideText, styles: TextStyles): Map<string, Lines> {
  const roles = new Map<string, Lines>();
  const plain = (text: string): Lines =>
    checkText(text, styles.options) ? linesOfText(text, styles).map((line) => ({ level: 0, text: line })) : [];
  if (title !== undefined)
    roles.set("title", checkText(title, styles.options) ? [{ level: 0, text: inlineOf(title, styles) }] : []);
  if (subtitle !== undefined) roles.set("subtitle", plain(subtitle));
  if (outline !== undefined) roles.set("outline", linesOfOutline(outline, styles));
  if (notes !== undefined) roles.set("notes", plain(notes));
  return roles;
}

/** A slide of a presentation. It is live. A text that is assigned looks like the old one, or else as its master has it. */
export class Slide extends Page {
  /** Empty if it has none. */
  get title(): string {
    return this.#text("title");
  }

  set title(title: string) {
    this.#assign({ title });
  }

  get subtitle(): string {
    return this.#text("subtitle");
  }

  set subtitle(subtitle: string) {
    this.#assign({ subtitle });
  }

  /** The points of its first outline. Any further one is among its `shapes`, with the role "outline". */
  get outline(): OutlineItem[] {
    const lines = linesOf(this.#frame("outline")?.toMarkup());
    return lines.some(({ text }) => text !== "") ? outlineOf(lines) : [];
  }

  set outline(outline: readonly ListItem[]) {
    this.#assign({ outline });
  }

  /** The speaker's notes, with a line for each paragraph. */
  get notes(): string {
    return this.#text("notes");
  }

  set notes(notes: string) {
    this.#assign({ notes });
  }

  /** The text that its master shows as its footer. Empty if it shows none. */
  get footer(): string {
    const { element: body, styles } = pagesHome(this.document);
    const isShown = pageProperty(this.element.tag(), "presentation:display-footer", styles) !== "false";
    const declaration = body
      .children("presentation:footer-decl")
      .find((each) => each.getRaw("presentation:name") === this.element.getRaw(FOOTER));
    return (isShown && declaration?.text) || "";
  }

  set footer(text: string) {
    checkAttached(this.element);
    const { element: body, styles } = pagesHome(this.document);
    const stored = checkText(text, styles.options);
    if (stored && framesOf(this.masterMarkup, "footer").length === 0 && !this.#frame("footer")) {
      throw new OdfError("unsupported", "the master page of this slide has no place for a footer");
    }
    this.element.setRaw(
      FOOTER,
      stored ? shareDeclaration(body, markup("presentation:footer-decl", {}, [stored])) : undefined,
    );
    setPageProperties(this.element, { "presentation:display-footer": String(stored !== "") }, styles);
  }

  /** Whether a slide show passes it over. */
  get hidden(): boolean {
    return isHiddenPage(this.element.tag(), this.document.textStyles());
  }

  set hidden(hidden: boolean) {
    checkAttached(this.element);
    if (checkFlag("hidden", hidden) === this.hidden) return;
    setPageProperties(
      this.element,
      { "presentation:visibility": hidden ? "hidden" : "visible" },
      this.document.textStyles(),
    );
  }

  /** The name of one of the deck's `layouts`, unless its frames follow none. */
  get layout(): string | undefined {
    return layoutNameOf(this.element, this.document.textStyles());
  }

  /** @internal Puts texts into the frames of their roles. They look like those of `model`, if one is given. */
  fill(roles: ReadonlyMap<string, Lines>, model?: Markup): void {
    for (const [role, lines] of roles) {
      const frame = this.#frame(role) ?? (lines.length > 0 ? this.#addFrame(role) : undefined);
      if (frame) refill(frame, lines, this.document.textStyles(), framesOf(model, role)[0]);
    }
  }

  #assign(texts: SlideText): void {
    checkAttached(this.element);
    for (const [key, text] of Object.entries(texts)) if (text === undefined) refuseOption(key, "given", text);
    this.fill(linesByRole(texts, this.document.textStyles()));
  }

  #frame(role: string): OdfElement | undefined {
    const holder = role === "notes" ? this.element.child("presentation:notes") : this.element;
    return holder?.children().find((shape) => shape.getRaw(ROLE) === role);
  }

  #text(role: string): string {
    return linesOf(this.#frame(role)?.toMarkup())
      .map(({ text }) => text)
      .join("\n");
  }

  #addFrame(role: string): OdfElement {
    const styles = this.document.textStyles();
    const frame = newPlaceholder(role, this.masterMarkup, styles);
    if (role !== "notes") return this.element.add(frame);
    const thumbnail = markup("draw:page-thumbnail", {
      ...boxAttributes(masterBox("page", this.masterMarkup, styles)),
      [ROLE]: "page",
    });
    const notes =
      this.element.child("presentation:notes") ?? this.element.add(markup("presentation:notes", {}, [thumbnail]));
    return notes.add(frame);
  }
}
