import { type DocumentKind, kindOf, type OdfPackage } from "@odfsmith/pkg";
import { located, OdfError, shown } from "@odfsmith/xml";

const describe = (kind: DocumentKind): string =>
  kind === "text" ? "a text document" : kind === "image" ? "an image" : `a ${kind}`;

/** The kind of document in a package, which must be `wanted` if that is given. */
export function checkKind(files: OdfPackage, wanted?: DocumentKind): DocumentKind {
  const kind = kindOf(files.mediaType);
  let error: OdfError;
  if (!kind)
    error = new OdfError("not-odf", `this is a package of type ${shown(files.mediaType)}, not an OpenDocument file`);
  else if (wanted && kind !== wanted)
    error = new OdfError("wrong-kind", `this is ${describe(kind)}, not ${describe(wanted)}`);
  else if (!files.has("content.xml")) error = new OdfError("damaged-package", "content.xml is missing");
  else return kind;
  throw located(error, files.place());
}
