/** Where shapes lie on a page. All numbers are millimetres. */
import { type AttributeChanges, childrenOf, type Markup } from "@odfsmith/xml";
import { lengthOf, millimetres } from "../core/length.js";

/** A rectangle, by its top left corner. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Takes each point to `scale` times as far from the page's corner, and then shifts it. */
export interface Mapping {
  readonly scaleX: number;
  readonly scaleY: number;
  readonly shiftX: number;
  readonly shiftY: number;
}

const TRANSFORM = "draw:transform";
const TRANSLATE = /translate\s*\(\s*([^\s,)]+)[\s,]*([^\s)]*)\s*\)\s*$/;

const SHAPES =
  /^(dr3d:scene|draw:(frame|g|a|rect|ellipse|circle|line|polyline|polygon|regular-polygon|path|connector|caption|measure|custom-shape|control|page-thumbnail))$/;

/** Whether an element is a shape, a group, or a link around a shape. */
export const isShape = ({ name }: { name: string }): boolean => SHAPES.test(name);

/** Whether it has no place of its own, but only those of the shapes in it. */
export const holdsShapes = ({ name }: { name: string }): boolean => name === "draw:g" || name === "draw:a";

function around(boxes: readonly Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
  const x = least(boxes.map((box) => box.x));
  const y = least(boxes.map((box) => box.y));
  const right = -least(boxes.map((box) => -box.x - box.width));
  const bottom = -least(boxes.map((box) => -box.y - box.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** The box of a shape. That of a turned shape has its size before turning, at the corner that it was turned around. */
export function boxOf(shape: Markup): Box {
  if (holdsShapes(shape)) return around(childrenOf(shape).filter(isShape).map(boxOf));
  const { attributes } = shape;
  const size = (name: string): number => millimetres(attributes[`svg:${name}`]) || 0;
  const [, shiftX, shiftY] = TRANSLATE.exec(attributes[TRANSFORM] ?? "") ?? [];
  const shifted = (box: Box): Box => ({
    ...box,
    x: box.x + (millimetres(shiftX) || 0),
    y: box.y + (millimetres(shiftY) || 0),
  });
  if ("svg:x1" in attributes)
    return shifted(around(["1", "2"].map((end) => ({ x: size(`x${end}`), y: size(`y${end}`), width: 0, height: 0 }))));
  if ("svg:cx" in attributes) {
    const across = size("rx") || size("r");
    const down = size("ry") || size("r");
    return shifted({ x: size("cx") - across, y: size("cy") - down, width: 2 * across, height: 2 * down });
  }
  return shifted({ x: size("x"), y: size("y"), width: size("width"), height: size("height") });
}

/** The mapping that takes one box to another. A side of no length stays so. */
export function mappingBetween(from: Box, to: Box): Mapping {
  const scaleX = from.width > 0 ? to.width / from.width : 1;
  const scaleY = from.height > 0 ? to.height / from.height : 1;
  return { scaleX, scaleY, shiftX: to.x - from.x * scaleX, shiftY: to.y - from.y * scaleY };
}

/** The attributes of one shape that a mapping changes. */
export function mappedAttributes({ name, attributes }: Markup, mapping: Mapping): AttributeChanges {
  const { scaleX, scaleY, shiftX, shiftY } = mapping;
  const transform = attributes[TRANSFORM];
  const changes: Record<string, string | undefined> = {};
  const map = (keys: readonly string[], scale: number, shift: number): void => {
    for (const key of keys.map((each) => `svg:${each}`)) {
      const size = millimetres(attributes[key]);
      if (!Number.isNaN(size) && (scale !== 1 || shift !== 0)) changes[key] = lengthOf(size * scale + shift);
    }
  };
  map(["x", "x1", "x2", "cx"], scaleX, transform ? 0 : shiftX);
  map(["y", "y1", "y2", "cy"], scaleY, transform ? 0 : shiftY);
  map(["width", "rx", "r"], scaleX, 0);
  map(["height", "ry"], scaleY, 0);

  const hasPlace = ["svg:x", "svg:x1", "svg:cx"].some((key) => key in attributes);
  if (transform) {
    const [, x, y] = TRANSLATE.exec(transform) ?? [];
    const place = `${lengthOf((millimetres(x) || 0) * scaleX + shiftX)} ${lengthOf((millimetres(y) || 0) * scaleY + shiftY)}`;
    changes[TRANSFORM] = `${transform.replace(TRANSLATE, "").trim()} translate (${place})`.trim();
  } else if (!hasPlace) {
    changes["svg:x"] = lengthOf(shiftX);
    changes["svg:y"] = lengthOf(shiftY);
  }
  // A connector's stored route is in the page's coordinates. Without one, an office suite finds it anew.
  return name === "draw:connector" ? { ...changes, "svg:d": undefined } : changes;
}

/** The attributes that put a new shape into a box. */
export function boxAttributes({ x, y, width, height }: Box): AttributeChanges {
  return { "svg:x": lengthOf(x), "svg:y": lengthOf(y), "svg:width": lengthOf(width), "svg:height": lengthOf(height) };
}

/** The largest box of some proportions that fits into another, in its middle. */
export function fittedInto(box: Box, { width, height }: Pick<Box, "width" | "height">): Box {
  const scale = Math.min(box.width / width, box.height / height);
  const fitted = { width: width * scale, height: height * scale };
  return { ...fitted, x: box.x + (box.width - fitted.width) / 2, y: box.y + (box.height - fitted.height) / 2 };
}
