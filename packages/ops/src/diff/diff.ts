/**
 * The ways into a diff. An edit leaves spelling alone: the names of automatic styles, prefixes and save times.
 * A rewrite also gives those of its target, which is worth it when much changes anyway.
 */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import { OdfError } from "@odfsmith/xml";
import { checksumOfResults } from "../apply/results.js";
import { checkDocument } from "../basics/check-document.js";
import type { Change, Changes } from "../operations/change.js";
import { isOnSheet, versionOf } from "../operations/registry.js";
import { styleRespellings } from "../operations/xml/spelling.js";
import { diffDocuments } from "./documents.js";
import { Recorder } from "./recorder.js";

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

/** The operations that turn `a` into `b`. Neither is changed. */
export function diff(a: OdfDocument, b: OdfDocument): Changes {
  checkComparable(a, b);
  return diffAfter(a, b);
}

/** A document as the operations that build it from nothing. `fromChanges` takes them. */
export function toChanges(document: OdfDocument): Changes {
  checkDocument(document);
  const empty = Parts.emptyDocument(document.mediaType);
  const changes = record(empty, document, { moves: [], isRewrite: true });
  return { ...enveloped(changes, empty, document), mediaType: document.mediaType };
}

/** `diff`. With `moves`, those operations come first, and no other rows or columns are taken for moved. */
export function diffAfter(a: OdfDocument, b: OdfDocument, moves?: readonly Change[]): Changes {
  const rewrite = (): Changes => enveloped(record(a, b, { moves, isRewrite: true }), a, b);
  const isUnrelated = a.metadata.created !== b.metadata.created;
  if (isUnrelated && styleRespellings(a, b).length > 0) return rewrite();

  const edit = record(a, b, { moves, isRewrite: false });
  const size = JSON.stringify(edit.slice(0, MAX_MEASURED)).length;
  if (edit.length <= SMALL_EDIT.operations && size < SMALL_EDIT.size) return enveloped(edit, a, b);

  const styles = styleRespellings(a, b);
  const areStylesCheap = styles.length > 0 && JSON.stringify(styles).length < MAX_STYLES_FACTOR * size;
  return isUnrelated || areStylesCheap ? rewrite() : enveloped(edit, a, b);
}

/** `diff` without any spelling, however much has changed. */
export function editsBetween(a: OdfDocument, b: OdfDocument): Changes {
  checkComparable(a, b);
  return enveloped(record(a, b, { isRewrite: false }), a, b);
}

interface Recording {
  readonly moves?: readonly Change[];
  readonly isRewrite: boolean;
}

function record(a: OdfDocument, b: OdfDocument, { moves, isRewrite }: Recording): Change[] {
  const recorder = new Recorder(a.fork(), isRewrite);
  for (const move of moves ?? []) recorder.attempt(move);

  const isAligned = moves !== undefined;
  diffDocuments(recorder, recorder.root, b, isAligned);
  return recorder.changes;
}

/** Changes to sheets also get a checksum of the target's formula results, unless neither side has any. */
function enveloped(changes: readonly Change[], a: OdfDocument, b: OdfDocument): Changes {
  const envelope = { version: versionOf(changes), mediaType: a.mediaType, changes };
  if (!changes.some(isOnSheet)) return envelope;

  const results = checksumOfResults(b);
  const hasNoFormulas = results === "0" && checksumOfResults(a) === "0";
  return hasNoFormulas ? envelope : { ...envelope, results };
}
