import { ODF } from "@odfsmith/pkg";
import { Scope } from "@odfsmith/xml";

/** For XML outside any document, where ODF's prefixes need no declarations. */
export const CUSTOMARY = Scope.customary(ODF);
