/** The public `apply`. It stands above the `apply` folder because an undo is a diff against the earlier state. */
import type { OdfDocument } from "@odfsmith/doc";
import { makeChanges } from "../apply/apply.js";
import type { Changes, ChangesInput } from "../operations/change.js";
import { diffAfter } from "./diff.js";

/**
 * Makes the changes, all or none, and returns the changes that undo them. They are checked like any
 * untrusted input, and refused where the document does not hold what they say it did.
 */
export function apply(document: OdfDocument, changes: ChangesInput): Changes {
  const { before, inverses } = makeChanges(document, changes);
  return diffAfter(document, before, inverses);
}
