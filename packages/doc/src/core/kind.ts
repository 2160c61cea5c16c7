import { type DocumentKind, kindOf, type OdfPackage } from "@odfsmith/pkg";
import { located, OdfError, shown } from "@odfsmith/xml";

function describe(kind: DocumentKind): string {
  if (kind === "text") return "a text document";
  return kind === "image" ? "an image" : `a ${kind}`;
}

/** The kind of document in a package, which must be `wanted` if that is given. */
export function checkKind(files: OdfPackage, wanted?: DocumentKind): DocumentKind {
  const kind = kindOf(files.mediaType);
  const refusal = (code: OdfError["code"], message: string) => located(new OdfError(code, message), files.place());

  if (!kind) throw refusal("not-odf", `this is a package of type ${shown(files.mediaType)}, not an OpenDocument file`);
  if (wanted && kind !== wanted) throw refusal("wrong-kind", `this is ${describe(kind)}, not ${describe(wanted)}`);
  if (!files.has("content.xml")) throw refusal("damaged-package", "content.xml is missing");
  return kind;
}
