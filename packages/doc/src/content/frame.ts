import type { XmlPart } from "@odfsmith/dom";
import { type AttributeChanges, type Markup, markup, storableText } from "@odfsmith/xml";
import { checkLength, type Length } from "../core/length.js";
import { AutomaticStyles } from "../styles/automatic.js";
import type { Size } from "./viewport.js";

/** The frame that shows something embedded. */
export interface FrameOptions {
  readonly width?: Length;
  readonly height?: Length;
  /** What an office suite's navigator calls it. */
  readonly name?: string;
}

/** The keys of `FrameOptions`, for `checkOptions`. */
export const FRAME_OPTIONS = ["width", "height", "name"] as const;

/** Checks the options, and gives the attributes of the frame. */
export function frameAttributes(options: FrameOptions, natural: Size): AttributeChanges {
  const { width = natural.width, height = natural.height, name } = options;
  return {
    "draw:name": name === undefined ? name : storableText(String(name)),
    "svg:width": checkLength("width", width),
    "svg:height": checkLength("height", height),
  };
}

/** A frame with no style would be filled and outlined in blue. */
export function frameStyle(content: XmlPart): string {
  const properties = markup("style:graphic-properties", { "draw:stroke": "none", "draw:fill": "none" });
  return AutomaticStyles.of(content).share(markup("style:style", { "style:family": "graphic" }, [properties]), "gr");
}

/** The attributes of a link whose target is shown in place. */
export function embeddedLink(href: string): AttributeChanges {
  return { "xlink:href": href, "xlink:type": "simple", "xlink:show": "embed", "xlink:actuate": "onLoad" };
}

/** The element that shows a sub-document. `path` is its folder, from the document that holds it. */
export function objectAt(path: string): Markup {
  return markup("draw:object", embeddedLink(`./${path}`));
}
