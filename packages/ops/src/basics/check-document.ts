import { OdfDocument } from "@odfsmith/doc";
import { OdfError } from "@odfsmith/xml";

/** Refuses anything but a document, such as the promise of one. */
export function checkDocument(document: OdfDocument): void {
  if (!(document instanceof OdfDocument))
    throw new OdfError("invalid-argument", "a document is needed; is an await missing?");
}
