import { COLOR, type Codec, LENGTH, POINTS, string, TEXT, words } from "../codecs.js";
import { fillColor, type ShortNames, several, simple } from "./short-name.js";

/** A property of Western text, and its twins for Asian and complex scripts. */
function inAllScripts(name: string, prefix: string, attribute: string, codec: Codec): ShortNames {
  return {
    [name]: simple(`character/${prefix}:${attribute}`, codec),
    [`${name}Asian`]: simple(`character/style:${attribute}-asian`, codec),
    [`${name}Complex`]: simple(`character/style:${attribute}-complex`, codec),
  };
}

const WEIGHT = words(
  [
    [true, "bold", "600", "700", "800", "900"],
    [false, "normal"],
  ],
  false,
);

const SLANT = words([
  [true, "italic", "oblique"],
  [false, "normal"],
]);

const UNDERLINE = words(
  [
    [true, "solid"],
    [false, "none"],
  ],
  true,
);

const POSITION: Codec = {
  read(text) {
    if (/^(sub|-)/.test(text)) return "sub";
    return text.startsWith("0%") ? "baseline" : "super";
  },
  write: words([
    ["baseline", "0% 100%"],
    ["sub", "sub 58%"],
    ["super", "super 58%"],
  ]).write,
};

const SPACING: Codec = {
  read: (text) => (text === "normal" ? text : LENGTH.read(text)),
  write: (value) => (value === "normal" ? value : LENGTH.write(value)),
};

const strike = several(
  "character",
  ["style:text-line-through-style", "style:text-line-through-type"],
  (style, type) => {
    if (style === "none" || type === "none") return "none";
    if (type === "double") return "double";
    return style && "single";
  },
  (value) => {
    if (string(value) === "none") return ["none"];
    return value === "double" ? ["solid", "double"] : ["solid"];
  },
);

const color = several(
  "character",
  ["fo:color", "style:use-window-font-color"],
  (text, isAutomatic) => {
    if (isAutomatic === "true") return { type: "auto" };
    return text && COLOR.read(text);
  },
  (value) => {
    const text = COLOR.write(value);
    return text === "transparent" ? [undefined, "true"] : [text];
  },
);

const language = several(
  "character",
  ["fo:language", "fo:country"],
  (code, country) => (code && country && country !== "none" ? `${code}-${country}` : code),
  (value) => string(value).split("-"),
);

const caps = several(
  "character",
  ["fo:text-transform", "fo:font-variant"],
  (transform, variant) => {
    if (transform === "uppercase") return "all";
    return variant === "small-caps" ? "small" : "none";
  },
  (value) => {
    const transform = value === "all" ? "uppercase" : "none";
    const variant = value === "small" ? "small-caps" : "normal";
    return [transform, variant];
  },
);

/** The short names for the look of text. */
export const CHARACTER: ShortNames = {
  ...inAllScripts("bold", "fo", "font-weight", WEIGHT),
  ...inAllScripts("italic", "fo", "font-style", SLANT),
  ...inAllScripts("fontSize", "fo", "font-size", POINTS),
  ...inAllScripts("fontName", "style", "font-name", TEXT),
  underline: simple("character/style:text-underline-style", UNDERLINE),
  strike,
  color,
  fillColor: fillColor("character"),
  language,
  vertAlign: simple("character/style:text-position", POSITION),
  letterSpacing: simple("character/fo:letter-spacing", SPACING),
  caps,
};
