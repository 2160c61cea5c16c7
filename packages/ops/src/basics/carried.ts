/** XML as operations carry it: with ODF's prefixes, undeclared. */
import { CUSTOMARY } from "@odfsmith/dom";
import {
  declaredPrefix,
  type Markup,
  mapElements,
  OdfError,
  parseMarkup,
  withAttributes,
  writeMarkup,
} from "@odfsmith/xml";

/** Whether an attribute declares a made-up prefix, or a namespace that has a customary one. */
function isSpare(key: string, uri = ""): boolean {
  if (declaredPrefix(key) === undefined) return false;
  return /^xmlns:ns\d+$/.test(key) || CUSTOMARY.vocabulary.prefixOf(uri) !== undefined;
}

/** Keeps only declarations that a file chose itself, since its values may use them. Others are made where they are needed. */
function withoutSpareDeclarations(element: Markup): Markup {
  return mapElements(element, (each) => {
    let result = each;
    for (const key in each.attributes)
      if (isSpare(key, each.attributes[key])) result = withAttributes(result, { [key]: undefined });
    return result;
  });
}

function parse(xml: string, place: string): Markup {
  const element = parseMarkup(xml, CUSTOMARY, place);
  return xml.includes("xmlns") ? withoutSpareDeclarations(element) : element;
}

/** An element as text. It declares none of ODF's own prefixes. */
export function toXml(element: Markup): string {
  return writeMarkup(withoutSpareDeclarations(element), CUSTOMARY);
}

/** Refuses an element whose name is not among `names`, if those are given. */
export function fromXml(xml: string, names?: Iterable<string>, place = "xml"): Markup {
  const element = parse(xml, place);
  const allowed = names && [...names];
  if (!allowed || allowed.includes(element.name)) return element;
  throw new OdfError("invalid-changes", `the XML must be ${allowed.join(" or ")}, not ${element.name}`);
}
