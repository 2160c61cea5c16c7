/** The ways into a merge. */
import type { OdfDocument } from "@odfsmith/doc";
import { checkOptions, OdfError, shown } from "@odfsmith/xml";
import { checkDocument } from "../basics/check-document.js";
import { editsBetween } from "../diff/diff.js";
import { apply } from "../diff/undo.js";
import type { Changes, ChangesInput } from "../operations/change.js";
import { type Conflict, Conflicts } from "./conflict.js";
import { mergeDocuments } from "./documents.js";
import { mapSides, SIDES } from "./sides.js";

/** Options of `merge` and `transform`. */
export interface MergeOptions {
  /** Settles each conflict for this side, and adds no comments. The conflicts are still listed. */
  readonly prefer?: "ours" | "theirs";
  /** The headings or letters of the columns that tell records apart: for every sheet that has them, or by sheet. */
  readonly keys?: readonly string[] | Readonly<Record<string, readonly string[]>>;
}

/**
 * Combines what two sides have done to a base. Where both changed one thing in different ways, ours stays, a comment
 * there shows theirs, and `conflicts` lists it. The three documents stay as they are.
 */
export function merge<Document extends OdfDocument>(
  base: Document,
  ours: Document,
  theirs: Document,
  options: MergeOptions = {},
): { document: Document; conflicts: Conflict[] } {
  const { prefer, keys } = checkOptions("merge", options, ["prefer", "keys"]);
  if (prefer !== undefined && prefer !== "ours" && prefer !== "theirs")
    throw new OdfError("invalid-argument", `prefer must be "ours" or "theirs", not ${shown(prefer)}`);
  const given = prefer === "theirs" ? { base, ours: theirs, theirs: ours } : { base, ours, theirs };
  for (const side of SIDES) {
    checkDocument(given[side]);
    if (given[side].kind !== base.kind)
      throw new OdfError("wrong-kind", `a ${base.kind} document cannot be merged with a ${given[side].kind} document`);
  }
  const documents = mapSides(given, (document) => document.fork());
  const conflicts: Conflict[] = [];
  mergeDocuments(documents, { conflicts: new Conflicts(conflicts, "", prefer === undefined), keys });
  return {
    document: documents.ours,
    conflicts:
      prefer === "theirs" ? conflicts.map((each) => ({ ...each, ours: each.theirs, theirs: each.ours })) : conflicts,
  };
}

/**
 * Rebases `changes` over concurrent ones: both were made for `base`, and the result is for `base` after `over`. What
 * conflicts with `over` is left out and listed, with `over` as "ours". With `prefer: "theirs"` it wins instead.
 */
export function transform(
  base: OdfDocument,
  changes: ChangesInput,
  over: ChangesInput,
  options: MergeOptions = {},
): { changes: Changes; conflicts: Conflict[] } {
  checkDocument(base);
  const ours = base.fork();
  const theirs = base.fork();
  apply(ours, over);
  apply(theirs, changes);
  const { document, conflicts } = merge(base, ours, theirs, { prefer: "ours", ...options });
  return { changes: editsBetween(ours, document), conflicts };
}
