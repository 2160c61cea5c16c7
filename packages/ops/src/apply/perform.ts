import type { OdfDocument } from "@odfsmith/doc";
import type { Change } from "../operations/change.js";
import { flush, type Run } from "../operations/operation.js";
import { operationOf } from "../operations/registry.js";

/** The document, or its sub-document, that an operation is for. */
function documentFor(root: OdfDocument, change: Change): OdfDocument {
  return change.document ? root.subDocument(change.document) : root;
}

/** Makes one change, and returns the operation that moves back what it moved. */
export function perform(change: Change, root: OdfDocument, run: Run): Change | undefined {
  const operation = operationOf(change);
  if (!operation.keepsSessions) flush(run);

  const document = documentFor(root, change);
  const inverse = operation.inverse?.(change, document);
  operation.apply(change, document, run);
  return inverse && change.document ? { ...inverse, document: change.document } : inverse;
}

/** An operation that deletes cells, with what they hold now. Any other is returned as it is. */
export function withContext(change: Change, root: OdfDocument): Change {
  return operationOf(change).withContext?.(change, documentFor(root, change)) ?? change;
}
