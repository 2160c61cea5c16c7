/** The looks of shapes. */
import type { Markup } from "@odfsmith/xml";
import { checkLength, type Length } from "../core/length.js";
import { checkWord } from "../core/options.js";
import { checkColor } from "../styles/color.js";
import { formatter, type Properties, propertySetsOf, readFormat } from "../styles/properties.js";
import type { StyleSheet } from "../styles/style-sheet.js";

/** How a shape looks. In a format that is given, what is left out stays, and `null` takes a property away. */
export interface ShapeFormat {
  /** A colour, or "none". A shape with a gradient, hatch or picture in it reads as neither. */
  readonly fill?: string | null;
  /** The colour of its outline, or "none". */
  readonly line?: string | null;
  readonly lineWidth?: Length | null;
  /** Where its text lies. */
  readonly verticalAlign?: "top" | "middle" | "bottom" | null;
}

const SIDES = ["top", "middle", "bottom"] as const;
const ALIGN = "draw:textarea-vertical-align";

const PROPERTIES: Properties<ShapeFormat> = {
  fill: {
    set: "graphic",
    owns: ["draw:fill", "draw:fill-color"],
    write: (color, key) =>
      color === "none" ? { "draw:fill": color } : { "draw:fill": "solid", "draw:fill-color": checkColor(key, color) },
    read(attributes) {
      const kind = attributes["draw:fill"] ?? "solid";
      if (kind === "none") return kind;
      return kind === "solid" ? attributes["draw:fill-color"] : undefined;
    },
  },
  line: {
    set: "graphic",
    owns: ["draw:stroke", "svg:stroke-color"],
    write(color, key, present) {
      if (color === "none") return { "draw:stroke": color };
      return {
        "draw:stroke": present["draw:stroke"] === "dash" ? "dash" : "solid",
        "svg:stroke-color": checkColor(key, color),
      };
    },
    read: (attributes) => (attributes["draw:stroke"] === "none" ? "none" : attributes["svg:stroke-color"]),
  },
  lineWidth: {
    set: "graphic",
    owns: ["svg:stroke-width"],
    write: (width, key) => ({ "svg:stroke-width": checkLength(key, width, true) }),
    read: (attributes) => attributes["svg:stroke-width"] as Length | undefined,
  },
  verticalAlign: {
    set: "graphic",
    owns: [ALIGN],
    write: (side, key) => ({ [ALIGN]: checkWord(key, side, SIDES) }),
    read: (attributes) => SIDES.find((side) => side === attributes[ALIGN]),
  },
};

/** The keys of `ShapeFormat`. */
export const SHAPE_FORMAT_KEYS = Object.keys(PROPERTIES) as (keyof ShapeFormat)[];

/** Checks a format, and gives the function that puts it on a style. */
export const shapeFormatter = (format: ShapeFormat): ((style: Markup) => Markup) => formatter(PROPERTIES, format);

/** The attribute and family of a shape's style. A frame with a role has one of its master's. */
export function styleKindOf({ attributes }: Markup): { key: string; family: string } {
  const key = "presentation:style-name";
  return key in attributes ? { key, family: "presentation" } : { key: "draw:style-name", family: "graphic" };
}

/** The format that a shape has, with all that it inherits. */
export function formatOfShape(shape: Markup, styles: StyleSheet): ShapeFormat {
  const { key, family } = styleKindOf(shape);
  const sets = styles.lineage(family, shape.attributes[key]).map((style) => propertySetsOf(style).graphic);
  const graphic = Object.assign({}, ...sets.reverse());
  return readFormat(PROPERTIES, [{ graphic }]);
}
