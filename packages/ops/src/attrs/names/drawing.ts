/** The short names of frames and shapes. All five families are stored on the element or in its graphic properties. */
import { type Bag, put, textIn } from "../bag.js";
import { BOOLEAN, COLOR, INTEGER, LENGTH, words } from "../codecs.js";
import { element, lengthsBySide, margins, type ShortName, type ShortNames, simple } from "./short-name.js";

const CLIP = "drawing/fo:clip";
const CLIP_SIDES = ["top", "right", "bottom", "left"] as const;

/** The four lengths in "rect(0cm, 0cm, 0cm, 0cm)", with or without the commas. */
function clipIn(bag: Bag): string[] | undefined {
  const lengths = /^rect\((.*)\)$/.exec(textIn(bag, CLIP) ?? "")?.[1];
  return lengths?.trim().split(/[\s,]+/);
}

function crop(side: (typeof CLIP_SIDES)[number]): ShortName {
  const index = CLIP_SIDES.indexOf(side);
  return {
    keys: [CLIP],
    read: (bag) => LENGTH.read(clipIn(bag)?.[index] ?? ""),
    write(value, bag) {
      const old = clipIn(bag) ?? CLIP_SIDES.map(() => "0cm");
      const lengths = old.with(index, LENGTH.write(value ?? 0) ?? "0cm");
      bag.set(CLIP, `rect(${lengths.join(", ")})`);
    },
  };
}

/** This one attribute holds both whether text flows beside a drawing, and on which side. */
const WRAP = "drawing/style:wrap";
const WRAP_SIDES = words([
  ["both", "parallel"],
  ["left", "left"],
  ["right", "right"],
  ["largest", "biggest", "dynamic"],
]);

/** Any mode that lets text flow beside the drawing keeps the side that it had. */
function wrapFor(mode: unknown, old = ""): string {
  if (mode === "topAndBottom") return "none";
  if (mode === "through" || mode === "none") return "run-through";
  return WRAP_SIDES.read(old) ? old : "parallel";
}

const textWrapMode: ShortName = {
  keys: [WRAP],
  read(bag) {
    const wrap = bag.get(WRAP);
    if (wrap === undefined) return undefined;
    if (wrap === "none") return "topAndBottom";
    return wrap === "run-through" ? "through" : "square";
  },
  write: (value, bag) => put(bag, WRAP, value === null ? undefined : wrapFor(value, textIn(bag, WRAP))),
};

const textWrapSide: ShortName = {
  keys: [WRAP],
  read: (bag) => WRAP_SIDES.read(textIn(bag, WRAP) ?? ""),
  write(value, bag) {
    const wrap = bag.get(WRAP);
    const hasNoSide = wrap === "none" || wrap === "run-through";
    if (value !== null && !hasNoSide) put(bag, WRAP, WRAP_SIDES.write(value));
  },
};

const MIRROR = "drawing/style:mirror";

/** A direction also stands for its variants, such as "horizontal-on-even". */
function flip(direction: "horizontal" | "vertical"): ShortName {
  return {
    keys: [MIRROR],
    read: (bag) => textIn(bag, MIRROR)?.includes(direction),
    write(value, bag) {
      const old = (textIn(bag, MIRROR) ?? "").split(" ");
      const directions = old.filter((each) => each && each !== "none" && !each.startsWith(direction));
      if (value) directions.push(direction);
      bag.set(MIRROR, directions.join(" ") || "none");
    },
  };
}

/** The size and place of a drawing, and how text flows around it. */
export const DRAWING: ShortNames = {
  name: element("draw:name"),
  width: element("svg:width", LENGTH),
  height: element("svg:height", LENGTH),
  anchorHorOffset: element("svg:x", LENGTH),
  anchorVertOffset: element("svg:y", LENGTH),
  left: element("svg:x", LENGTH),
  top: element("svg:y", LENGTH),
  inline: element(
    "text:anchor-type",
    words(
      [
        [true, "as-char"],
        [false, "paragraph"],
      ],
      false,
    ),
  ),
  anchorLayerOrder: element("draw:z-index", INTEGER),
  anchorPageNumber: element("text:anchor-page-number", INTEGER),
  anchorHorAlign: simple(
    "drawing/style:horizontal-pos",
    words([
      ["offset", "from-left", "from-inside"],
      ...["left", "center", "right", "inside", "outside"].map((word) => [word, word] as const),
    ]),
  ),
  anchorVertAlign: simple(
    "drawing/style:vertical-pos",
    words([
      ["offset", "from-top"],
      ["top", "top"],
      ["center", "middle"],
      ["bottom", "bottom", "below"],
    ]),
  ),
  anchorHorBase: simple(
    "drawing/style:horizontal-rel",
    words([
      ["column", "paragraph", "paragraph-content"],
      ["page", "page"],
      ["margin", "page-content"],
      ["character", "char"],
      ["leftMargin", "page-start-margin"],
      ["rightMargin", "page-end-margin"],
    ]),
  ),
  anchorVertBase: simple(
    "drawing/style:vertical-rel",
    words([
      ["paragraph", "paragraph", "paragraph-content"],
      ["page", "page"],
      ["margin", "page-content"],
      ["line", "line", "char"],
    ]),
  ),
  anchorBehindDoc: simple(
    "drawing/style:run-through",
    words([
      [true, "background"],
      [false, "foreground"],
    ]),
  ),
  textWrapMode,
  textWrapSide,
  flipH: flip("horizontal"),
  flipV: flip("vertical"),
  ...margins("drawing"),
};

/** How much is cut off each side of a picture. */
export const IMAGE: ShortNames = {
  cropTop: crop("top"),
  cropRight: crop("right"),
  cropBottom: crop("bottom"),
  cropLeft: crop("left"),
};

/** The inside of a shape. */
export const FILL: ShortNames = {
  type: simple(
    "drawing/draw:fill",
    words([
      ["none", "none"],
      ["solid", "solid"],
      ["gradient", "gradient"],
      ["bitmap", "bitmap"],
      ["pattern", "hatch"],
    ]),
  ),
  color: simple("drawing/draw:fill-color", COLOR),
};

/** The outline of a shape. */
export const LINE: ShortNames = {
  type: simple(
    "drawing/draw:stroke",
    words([
      ["none", "none"],
      ["solid", "solid", "dash"],
    ]),
  ),
  color: simple("drawing/svg:stroke-color", COLOR),
  width: simple("drawing/svg:stroke-width", LENGTH),
};

/** The text in a shape. */
export const SHAPE: ShortNames = {
  ...lengthsBySide("drawing", "padding"),
  autoResizeHeight: simple("drawing/draw:auto-grow-height", BOOLEAN),
};
