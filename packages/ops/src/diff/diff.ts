/**
 * The ways into a diff. An edit leaves spelling alone: the names of automatic styles, prefixes and save times.
 * A rewrite also gives those of its target, which is worth it when much changes anyway.
 */

import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import { Mark } from "@odfsmith/dom";
import { checkOptions, OdfError, shown } from "@odfsmith/xml";
import { checksumOfResults } from "../apply/results.js";
import { checkDocument } from "../basics/check-document.js";
import type { Change, Changes } from "../operations/change.js";
import { isOnSheet, versionOf } from "../operations/registry.js";
import { styleRespellings } from "../operations/xml/spelling.js";
import { diffDocuments } from "./documents.js";
import { type Manner, Recorder } from "./recorder.js";
import { withoutXml } from "./without-xml.js";

/** A diff within both of these is always an edit. The size is in characters of JSON. */
const SMALL_EDIT = { operations: 8, size: 2000 };

/** The size of a diff is judged by this many of its operations. */
const MAX_MEASURED = 10_000;

/** A diff becomes a rewrite if the automatic styles that it must then carry are less than this many times its size. */
const MAX_STYLES_FACTOR = 4;

function checkComparable(a: OdfDocument, b: OdfDocument): void {
  checkDocument(a);
  checkDocument(b);
  if (a.kind !== b.kind) {
    throw new OdfError("wrong-kind", `a ${a.kind} document cannot be compared with a ${b.kind} document`);
  }
}

/** Options of `diff`. */
export interface DiffOptions {
  /** Whether derived data counts too, and all that an office suite changes by itself with a save. */
  readonly exact?: boolean;
}

/** The operations that turn `a` into `b`, in all that a person can see. Neither is changed. */
export function diff(a: OdfDocument, b: OdfDocument, options: DiffOptions = {}): Changes {
  checkComparable(a, b);
  const { exact = false } = checkOptions("diff", options, ["exact"]);
  if (typeof exact !== "boolean")
    throw new OdfError("invalid-argument", `exact must be true or false, not ${shown(exact)}`);
  if (exact || a.metadata.created !== b.metadata.created || hasNewLastingNames(a, b)) return diffAfter(a, b);
  const edits = editsBetween(a, b);
  return isMakeover(edits.changes) ? diffAfter(a, b) : edits;
}

/** The names of a spreadsheet's automatic styles for sheets, rows and columns that LibreOffice keeps, as they are not its own. */
function lastingNames(document: OdfDocument): Set<string | undefined> {
  const styles = document instanceof Spreadsheet ? document.content.root.child("office:automatic-styles") : undefined;
  const names = (styles?.children("style:style") ?? [])
    .filter((style) => /^table(-row|-column)?$/.test(style.get("style:family") ?? ""))
    .map((style) => style.get("style:name"));
  return new Set(names.filter((name) => !/^(ta|ro|co)\d/.test(name ?? "")));
}

/** Whether `b` was written by a program whose names for styles are more than spelling. */
function hasNewLastingNames(a: OdfDocument, b: OdfDocument): boolean {
  const known = lastingNames(a);
  return [...lastingNames(b)].some((name) => !known.has(name));
}

/** Whether some changes come from another program, which has written the styles and settings in its own way. */
function isMakeover(changes: readonly Change[]): boolean {
  const isInherent = (change: Change): boolean =>
    "part" in change && /^(settings|meta)\.xml$/.test(change.part) && !change.document;
  return (
    changes.length > SMALL_EDIT.operations &&
    changes.some((change) => isInherent(change) && /generator|config:/.test(JSON.stringify(change)))
  );
}

/** A document as the operations that build it from nothing. `fromChanges` takes them. */
export function toChanges(document: OdfDocument): Changes {
  checkDocument(document);
  const empty = Parts.emptyDocument(document.mediaType);
  return { ...enveloped(record(empty, document, "rewrite", []), empty, document), mediaType: document.mediaType };
}

/** The exact diff. With `moves`, those operations come first, and no other rows or columns are taken for moved. */
export function diffAfter(a: OdfDocument, b: OdfDocument, moves?: readonly Change[]): Changes {
  const rewrite = (): Changes => enveloped(record(a, b, "rewrite", moves), a, b);
  const isUnrelated = a.metadata.created !== b.metadata.created;
  if (isUnrelated && styleRespellings(a, b).length > 0) return rewrite();

  const edit = record(a, b, "exact", moves);
  const size = JSON.stringify(edit.changes.slice(0, MAX_MEASURED)).length;
  if (edit.changes.length <= SMALL_EDIT.operations && size < SMALL_EDIT.size) return enveloped(edit, a, b);

  const styles = styleRespellings(a, b);
  const areStylesCheap = styles.length > 0 && JSON.stringify(styles).length < MAX_STYLES_FACTOR * size;
  return isUnrelated || areStylesCheap ? rewrite() : enveloped(edit, a, b);
}

/** `diff` without any spelling, however much has changed. */
export function editsBetween(a: OdfDocument, b: OdfDocument): Changes {
  checkComparable(a, b);
  return enveloped(record(a, b.fork(), "edits"), a, b);
}

function record(a: OdfDocument, b: OdfDocument, manner: Manner, moves?: readonly Change[]): Recorder {
  const recorder = new Recorder(a.fork(), manner);
  for (const move of moves ?? []) recorder.attempt(move);

  const isAligned = moves !== undefined;
  diffDocuments(recorder, recorder.root, b, isAligned);
  return recorder;
}

/** Changes to sheets also get a checksum of the target's formula results, unless neither side has any. */
function enveloped(recorder: Recorder, a: OdfDocument, b: OdfDocument): Changes {
  const changes = recorder.manner === "edits" ? recorder.changes.map(withoutXml) : recorder.changes;
  const derived = changes.length > 0 ? recorder.derived : [];
  const version = versionOf([...changes, ...derived]);
  const envelope = { version, mediaType: a.mediaType, changes, ...(derived.length > 0 && { derived }) };
  if (![...changes, ...derived].some(isOnSheet)) return envelope;

  const results = checksumOfResults(b);
  const hasNoFormulas = results === "0" && checksumOfResults(a) === "0";
  const isStored = recorder.isRewrite && b instanceof Spreadsheet && !b.workbook.results.baseline;
  const lacksResults =
    isStored && b.workbook.grids.some(({ rows }) => rows.runs.some(({ summary }) => summary.marks & Mark.Uncalculated));
  return hasNoFormulas ? envelope : { ...envelope, results, ...(lacksResults && { isSettled: true }) };
}
