/** XML as operations carry it: with ODF's prefixes, undeclared, and with the automatic styles that it uses. */
import { AutomaticStyles } from "@odfsmith/doc";
import { CUSTOMARY, type XmlPart } from "@odfsmith/dom";
import { declaredPrefix, type Markup, mapElements, OdfError, parseMarkup, writeMarkup } from "@odfsmith/xml";
import type { Styled } from "../change.js";

export function toXml(element: Markup): string {
  const withoutKnownPrefixes = (each: Markup): Markup => {
    const entries = Object.entries(each.attributes);
    const kept = entries.filter(
      ([key, uri]) => declaredPrefix(key) === undefined || !CUSTOMARY.vocabulary.prefixOf(uri),
    );
    return kept.length < entries.length ? { ...each, attributes: Object.fromEntries(kept) } : each;
  };
  return writeMarkup(mapElements(element, withoutKnownPrefixes), CUSTOMARY);
}

export function stylesFor(part: XmlPart, elements: readonly Markup[]): Styled {
  const styles = AutomaticStyles.of(part).usedBy(elements).map(toXml);
  return styles.length > 0 ? { styles } : {};
}

/** Gives a function that fits markup which uses an operation's styles to a part. */
export function adopterFor(
  part: XmlPart,
  { styles = [] }: Styled,
  aliases?: ReadonlyMap<string, string>,
): (element: Markup) => Markup {
  return AutomaticStyles.of(part).adopter(
    styles.map((xml) => parseMarkup(xml, CUSTOMARY, "styles")),
    aliases,
  );
}

/** Refuses an element whose name is not among `names`, if those are given. */
export function fromXml(xml: string, names?: Iterable<string>): Markup {
  const element = parseMarkup(xml, CUSTOMARY, "xml");
  const allowed = names && [...names];
  if (!allowed || allowed.includes(element.name)) return element;
  throw new OdfError("invalid-changes", `the XML must be ${allowed.join(" or ")}, not ${element.name}`);
}
