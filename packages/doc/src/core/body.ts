import type { OdfElement, XmlPart } from "@odfsmith/dom";
import type { DocumentKind } from "@odfsmith/pkg";
import { OdfError } from "@odfsmith/xml";

/** The element, such as `office:text`, that holds a document's content. */
export function bodyOf(content: XmlPart, kind: DocumentKind): OdfElement {
  const body: OdfElement | undefined = content.root.child("office:body");
  const own = body?.child(`office:${kind}`);
  if (own) return own;
  throw wrongBody(content.place, kind, body?.children()[0]?.name ?? content.root.name);
}

/** The error for a body element, named `found`, that does not fit the package's media type. */
export function wrongBody(place: string, kind: DocumentKind, found: string): OdfError {
  return new OdfError("wrong-kind", `${place}: the package says it is a ${kind} document, but it holds <${found}>`);
}
