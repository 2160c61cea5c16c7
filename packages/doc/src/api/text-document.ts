import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { type Markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { FRAME_OPTIONS } from "../content/frame.js";
import { bodyOf } from "../core/body.js";
import { checkOptions, checkWord } from "../core/options.js";
import { RepeatBudget } from "../core/repeats.js";
import { checkAttached, readItem } from "../text/editing.js";
import { render } from "../text/render.js";
import { type ParagraphFormat, TextStyles } from "../text/text-styles.js";
import { OdfDocument } from "./document.js";
import { ensureMaster, HEADER_SUFFIXES, mainMaster, masterNamed } from "./master-pages.js";
import { Paragraph } from "./paragraph.js";
import type { Placement } from "./placement.js";
import { Story } from "./story.js";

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
  readonly #styles = new WeakMap<XmlPart, TextStyles>();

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
    const styles = this.#stylesOf(this.content);
    return Object.fromEntries(
      [...styles.named("paragraph")].map(([name, { attributes }]) => [name, styles.formatOf(attributes["style:name"])]),
    );
  }

  /** Adds a named paragraph style, or puts a format on top of the one of that name. `format.style` is its parent. */
  setStyle(name: string, format: ParagraphFormat): void {
    this.#stylesOf(this.content).define(name, format);
  }

  /** The body with its list labels, text boxes and footnotes. */
  toText(): string {
    return this.#render("text");
  }

  /** What `toText` gives, as Markdown. */
  toMarkdown(): string {
    return this.#render("markdown");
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

  #render(syntax: "text" | "markdown"): string {
    const story = readItem("story", bodyOf(this.content, "text"));
    const isMarkdown = syntax === "markdown";
    return render(story, this.#stylesOf(this.content), isMarkdown, new RepeatBudget(this.package.limits));
  }

  #stylesOf(part: XmlPart): TextStyles {
    const styles = this.#styles.get(part) ?? new TextStyles(this.package, part, this.context.options);
    this.#styles.set(part, styles);
    return styles;
  }

  #homeOf(element: OdfElement): { element: OdfElement; styles: TextStyles } {
    return { element, styles: this.#stylesOf(element.part) };
  }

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
