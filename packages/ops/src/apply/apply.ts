/** Makes a whole list of changes, and decides which formula results can be trusted afterwards. */

import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { AutomaticStyles, Parts } from "@odfsmith/doc/inside";
import { findPart } from "@odfsmith/dom";
import { kindOf, mediaTypeOf } from "@odfsmith/pkg";
import { OdfError, shown } from "@odfsmith/xml";
import { checkDocument } from "../basics/check-document.js";
import type { Change, ChangesInput } from "../operations/change.js";
import { flush, type Run, startRun } from "../operations/operation.js";
import { forEachChange } from "./each-change.js";
import { type Parsed, parseChanges } from "./parse.js";
import { perform } from "./perform.js";
import { checksumOfResults } from "./results.js";

interface Outcome {
  /** In the order of the operations that they undo. */
  readonly inverses: readonly Change[];
  /** Whether the run kept all stored results, although they are not those that the changes promise. */
  hasWrongResults(): boolean;
}

function namedStylesOf({ package: files }: OdfDocument): Set<string | undefined> {
  const named = findPart(files, "styles.xml")?.root.child("office:styles")?.children() ?? [];
  return new Set(named.map((style) => style.getRaw("style:name")));
}

/** The automatic styles that edits have left unused may build on named ones that have gone. */
function dropBrokenStyles(document: OdfDocument, former: ReadonlySet<string | undefined>): void {
  const content = findPart(document.package, "content.xml");
  const names = namedStylesOf(document);
  const hasGone = (name: string | undefined): boolean => former.has(name) && !names.has(name);
  if (content && [...former].some(hasGone))
    content.unobserved(() => AutomaticStyles.of(content).dropBroken((name) => !hasGone(name)));
}

function runOn(target: OdfDocument, parsed: Parsed, results: Run["results"]): Outcome {
  const run = startRun(results, parsed.isUnversioned);
  // So that saving knows which charts to renew.
  if (target instanceof Spreadsheet && parsed.changes.length > 0 && target.subDocuments.length > 0)
    target.workbook.results.begin();
  const touchesStyles = parsed.changes.some((change) => "label" in change || "styleId" in change || "part" in change);
  const formerStyles = touchesStyles ? namedStylesOf(target) : undefined;
  const inverses = forEachChange(parsed.changes, (change) => perform(change, target, run));
  flush(run);
  for (const step of run.lastSteps) step();
  if (formerStyles) dropBrokenStyles(target, formerStyles);
  if (parsed.isSettled && results === "exact" && target instanceof Spreadsheet)
    target.workbook.results.baseline = undefined;
  return {
    inverses: inverses.filter((inverse) => inverse !== undefined),
    hasWrongResults: () => results === "exact" && (run.hasDrifted || checksumOfResults(target) !== parsed.results),
  };
}

/** Only a checksum can show that all stored results are right. */
function resultsToTry(parsed: Parsed): Run["results"] {
  return parsed.results === undefined ? "given" : "exact";
}

/** Meets every refusal on a copy, so that the real run cannot stop half way. Returns how that is to treat results. */
function rehearse(document: OdfDocument, parsed: Parsed): Run["results"] {
  const results = resultsToTry(parsed);
  if (!runOn(document.fork(), parsed, results).hasWrongResults()) return results;
  runOn(document.fork(), parsed, "none");
  return "none";
}

/** The document that some changes build from nothing. Changes that name no media type build a text document. */
export function fromChanges(changes: ChangesInput): OdfDocument {
  const parsed = parseChanges(changes);
  const mediaType = parsed.mediaType ?? mediaTypeOf("text");
  const document = Parts.emptyDocument(mediaType);
  if (!runOn(document, parsed, resultsToTry(parsed)).hasWrongResults()) return document;

  const withoutResults = Parts.emptyDocument(mediaType);
  runOn(withoutResults, parsed, "none");
  return withoutResults;
}

/** What it takes to undo some changes. */
export interface Applied {
  /** A copy of the document as it was. */
  readonly before: OdfDocument;
  /** The operations that move back what was moved, in the order to make them. */
  readonly inverses: readonly Change[];
}

/** Makes the changes, all or none. The public `apply`, in diff/undo.ts, turns the answer into an undo. */
export function makeChanges(document: OdfDocument, changes: ChangesInput): Applied {
  checkDocument(document);
  const parsed = parseChanges(changes);
  if (kindOf(parsed.mediaType ?? document.mediaType) !== document.kind) {
    throw new OdfError(
      "wrong-kind",
      `the changes are for ${shown(parsed.mediaType)}, not for a ${document.kind} document`,
    );
  }

  const results = rehearse(document, parsed);
  const before = document.fork();
  const { inverses } = runOn(document, parsed, results);
  return { before, inverses: inverses.toReversed() };
}
