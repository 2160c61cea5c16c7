import type { OdfElement } from "@odfsmith/dom";
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import { bodyOf } from "../body.js";
import { OdfDocument } from "../document.js";
import { FRAME_OPTIONS, type Placement } from "../embedding/frame.js";
import { checkOptions } from "../options.js";
import { checkText } from "../value.js";
import { inlineContent } from "./paragraphs.js";

/** A text document or template. */
export class TextDocument extends OdfDocument {
  declare readonly kind: "text";

  /** The element that holds the paragraphs. */
  get body(): OdfElement<"office:text"> {
    return bodyOf(this.content, "text") as OdfElement<"office:text">;
  }

  /** Adds a paragraph at the end. Its spaces, tabs and line feeds are kept. */
  addParagraph(text = ""): OdfElement<"text:p"> {
    return this.body.add(markup("text:p", {}, inlineContent(checkText(text, this.context.options))));
  }

  /** @internal */
  override placer(placement: Placement): (frame: Markup) => void {
    checkOptions("the placement", placement, FRAME_OPTIONS);
    const { body } = this;
    return (frame) => body.add(markup("text:p", {}, [withAttributes(frame, { "text:anchor-type": "as-char" })]));
  }
}
