/** Pictures from the data. */
import { childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { embeddedLink } from "../content/frame.js";
import { naturalSize } from "../content/viewport.js";
import { lengthOf, millimetres } from "../core/length.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import type { TextStyles } from "../text/text-styles.js";
import type { Value } from "./values.js";

type PictureValue = Extract<Value, { kind: "picture" }>;

/** A picture that stands in a line of text. It is no wider than the text. */
export function inlinePicture({ picture, size }: PictureValue, { files }: TextStyles): Markup {
  const room = naturalSize(files).width;
  const isTooWide = !size.width && !size.height && millimetres(picture.size({}).width) > millimetres(room);
  const { width, height } = picture.size(isTooWide ? { width: room } : size);
  return markup("draw:frame", { "text:anchor-type": "as-char", "svg:width": width, "svg:height": height }, [
    markup("draw:image", embeddedLink(picture.store(files))),
  ]);
}

/** The old picture's cropping would cut the new one. */
function uncropped(frame: Markup, styles: TextStyles): string | undefined {
  const name = frame.attributes["draw:style-name"];
  const style = styles.find("graphic", name);
  if (!style || !propertySetsOf(style).graphic?.["fo:clip"]) return name;
  return styles.derive("graphic", name, (own) => withProperties(own, "graphic", { "fo:clip": undefined }));
}

/** A frame with another picture, as large as fits it without distortion, and in its middle. */
export function withPicture(frame: Markup, { picture, size }: PictureValue, name: string, styles: TextStyles): Markup {
  const natural = picture.size(size);
  const sideOf = (side: "width" | "height") => ({
    room: millimetres(frame.attributes[`svg:${side}`]),
    own: millimetres(natural[side]),
  });
  const across = sideOf("width");
  const down = sideOf("height");
  const scale = size.width || size.height ? 1 : Math.min(across.room / across.own, down.room / down.own) || 1;
  const centred = (axis: string, { room, own }: typeof across): string | undefined => {
    const start = frame.attributes[axis];
    return start && lengthOf(millimetres(start) + ((room - own * scale) / 2 || 0));
  };
  const fitted = withAttributes(frame, {
    "draw:name": name,
    "draw:style-name": uncropped(frame, styles),
    "svg:width": lengthOf(across.own * scale),
    "svg:height": lengthOf(down.own * scale),
    "svg:x": centred("svg:x", across),
    "svg:y": centred("svg:y", down),
    ...Object.fromEntries(STRETCHING.map((key) => [key, undefined])),
  });
  const others = childrenOf(frame).filter((child) => !/^draw:(image|image-map|contour-.*)$/.test(child.name));
  return { ...fitted, children: [markup("draw:image", embeddedLink(picture.store(styles.files))), ...others] };
}

/** They would give the frame its old size again. */
const STRETCHING = ["style:rel-width", "style:rel-height", "table:end-cell-address", "table:end-x", "table:end-y"];
