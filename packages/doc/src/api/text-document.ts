import { findPart, type OdfElement, type XmlPart } from "@odfsmith/dom";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { FRAME_OPTIONS } from "../content/frame.js";
import { bodyOf } from "../core/body.js";
import { checkOptions, checkWord } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { RepeatBudget } from "../core/repeats.js";
import { AutomaticStyles } from "../styles/automatic.js";
import { checkAttached, readItem } from "../text/editing.js";
import { render } from "../text/render.js";
import { type ParagraphFormat, TextStyles } from "../text/text-styles.js";
import { OdfDocument } from "./document.js";
import { Paragraph } from "./paragraph.js";
import { type Placement } from "./placement.js";
import { Story } from "./story.js";

export const HEADER_SUFFIXES = { default: "", even: "-left", first: "-first" } as const;

export interface HeaderOptions {
  /** The pages that show it. "default" is all for which there is no other. */
  readonly pages?: keyof typeof HEADER_SUFFIXES;
  /** The page style. By default "Standard", or else the first. */
  readonly pageStyle?: string;
}

export function mastersOf(document: OdfDocument): OdfElement[] {
  return (
    findPart(document.package, "styles.xml")?.root.child("office:master-styles")?.children("style:master-page") ?? []
  );
}

export function mainMaster(document: OdfDocument): OdfElement | undefined {
  const masters = mastersOf(document);
  return masters.find((each) => each.getRaw("style:name") === "Standard") ?? masters[0];
}

export function ensureMaster(document: OdfDocument, name: string): OdfElement {
  const found = mastersOf(document).find((each) => each.getRaw("style:name") === name);
  if (found) return found;
  const part = ensurePart(document.package, "styles.xml");
  const layout =
    mastersOf(document)[0]?.getRaw("style:page-layout-name") ??
    AutomaticStyles.of(part).share(markup("style:page-layout"), "pm");
  return part.root
    .ensure("office:master-styles")
    .add(markup("style:master-page", { "style:name": name, "style:page-layout-name": layout }));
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
    return this.#render(false);
  }

  toMarkdown(): string {
    return this.#render(true);
  }

  /** @internal */
  override placer(placement: Placement): (frame: Markup) => void {
    const { paragraph } = checkOptions("the placement", placement, ["paragraph", ...FRAME_OPTIONS]);
    const target = typeof paragraph === "number" ? this.body.paragraphs[paragraph] : paragraph;
    if (paragraph !== undefined && !(target instanceof Paragraph && target.element.part === this.content)) {
      throw new OdfError("not-found", `the body has no paragraph ${shown(paragraph)}`);
    }
    if (target) checkAttached(target.element);
    return (frame) =>
      (target ?? this.body.addParagraph()).element.add(withAttributes(frame, { "text:anchor-type": "as-char" }), null);
  }

  #render(isMarkdown: boolean): string {
    return render(
      readItem("story", bodyOf(this.content, "text")),
      this.#stylesOf(this.content),
      isMarkdown,
      new RepeatBudget(this.package.limits),
    );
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
    const name = `style:${side}${HEADER_SUFFIXES[checkWord("pages", pages, ["default", "even", "first"])]}`;
    if (pages === "first" && Number(this.version) < 1.3)
      throw new OdfError("unsupported", `a ${side} for the first page needs ODF 1.3`);
    const isNamed = (master: OdfElement): boolean =>
      [master.getRaw("style:name"), master.getRaw("style:display-name")].includes(pageStyle);
    const find = (): OdfElement | undefined =>
      pageStyle === undefined ? mainMaster(this) : mastersOf(this).find(isNamed);
    if (pageStyle !== undefined && !find())
      throw new OdfError("not-found", `there is no page style ${shown(pageStyle)}`);
    return new Story((create) => {
      const master = find() ?? (create ? ensureMaster(this, "Standard") : undefined);
      // The schema allows the others only after the default one.
      if (create) master?.ensure(`style:${side}`);
      const element = create ? master?.ensure(name).setRaw("style:display", undefined) : master?.child(name);
      return element && this.#homeOf(element);
    });
  }
}
