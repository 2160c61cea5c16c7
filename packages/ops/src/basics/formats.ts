/** The automatic styles that an operation carries, as XML or as things. */
import { AutomaticStyles } from "@odfsmith/doc/inside";
import type { XmlPart } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";
import { fromXml, toXml } from "./carried.js";
import { fromThing, type Thing, toThing } from "./things.js";

/** For operations that carry things. */
export interface WithFormats {
  /** The automatic styles that they use. Their names hold only within the operation. */
  readonly formats?: readonly Thing[];
}

/** For operations that carry XML, or attributes that name styles. */
export interface Styled extends WithFormats {
  /** Like `formats`, as XML. */
  readonly styles?: readonly string[];
}

/** The `styles` of an operation that carries these elements of a part. The field is missing if they use none. */
export function stylesFor(part: XmlPart, elements: readonly Markup[]): Styled {
  const styles = AutomaticStyles.of(part).usedBy(elements).map(toXml);
  return styles.length > 0 ? { styles } : {};
}

/** The same for `formats`. */
export function formatsFor(part: XmlPart, elements: readonly Markup[]): WithFormats {
  const formats = AutomaticStyles.of(part).usedBy(elements).map(toThing);
  return formats.length > 0 ? { formats } : {};
}

/** Gives a function that fits markup which uses an operation's styles to a part. */
export function adopterFor(
  part: XmlPart,
  { styles = [], formats = [] }: Styled,
  aliases?: ReadonlyMap<string, string>,
): (element: Markup) => Markup {
  const own = [
    ...styles.map((xml) => fromXml(xml, undefined, "styles")),
    ...formats.map((format) => fromThing(format, /./)),
  ];
  return AutomaticStyles.of(part).adopter(own, aliases);
}

/** Things as elements that are fit for a part. */
export function adoptThings(part: XmlPart, formats: WithFormats, things: readonly Thing[], kinds: RegExp): Markup[] {
  return things.map((thing) => fromThing(thing, kinds)).map(adopterFor(part, formats));
}
