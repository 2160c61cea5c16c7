/** All slides of a deck have one size, so a slide from a deck of another size is scaled as a whole. */
import { isMarkup, type Markup, withAttributes } from "@odfsmith/xml";
import {
  type Box,
  fittedInto,
  holdsShapes,
  isShape,
  type Mapping,
  mappedAttributes,
  mappingBetween,
} from "./geometry.js";

const LENGTH = /(-?(?:\d+\.?\d*|\.\d+))(cm|mm|in|pt|pc)\b/g;
const HAS_LENGTHS =
  /-properties$|^style:(tab-stop|column|list-level-label-alignment)$|^draw:(stroke-dash|hatch|glue-point)$/;
/** Sizes that differ by less than this many millimetres count as one. */
const TOLERANCE = 0.5;

/** What puts all of one page into the middle of another, in its own proportions. Undefined if they have one size. */
export function mappingOnto(from: Box, to: Box): Mapping | undefined {
  const isSame = Math.abs(from.width - to.width) < TOLERANCE && Math.abs(from.height - to.height) < TOLERANCE;
  return isSame ? undefined : mappingBetween(from, fittedInto(to, from));
}

/** One element of a style with all its lengths scaled, the sizes of fonts among them. Any other stays as it is. */
export function withScaledLengths(element: Markup, scale: number): Markup {
  if (scale === 1 || !HAS_LENGTHS.test(element.name) || element.name === "style:page-layout-properties") return element;
  const scaled = (_: string, size: string, unit: string): string =>
    `${Number((Number(size) * scale).toFixed(unit === "pt" ? 1 : 4))}${unit}`;
  // What is cut off a picture is measured on the picture.
  const entries = Object.entries(element.attributes).filter(([key]) => !/name|family|^fo:clip$/.test(key));
  return withAttributes(
    element,
    Object.fromEntries(entries.map(([key, value]) => [key, value.replace(LENGTH, scaled)])),
  );
}

/** A page, a master or a group with its shapes in their new places. Its page of notes stays as it is. */
export function withMappedShapes(page: Markup, mapping: Mapping): Markup {
  const children = page.children.map((child) => {
    if (!isMarkup(child) || !isShape(child)) return child;
    return holdsShapes(child)
      ? withMappedShapes(child, mapping)
      : withAttributes(child, mappedAttributes(child, mapping));
  });
  return { ...page, children };
}
