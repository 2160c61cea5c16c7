import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { AutomaticStyles, Parts } from "@odfsmith/doc/inside";
import { findPart } from "@odfsmith/dom";
import { cellArea } from "@odfsmith/formula";
import { checkOptions, childrenOf, markup, OdfError, shown } from "@odfsmith/xml";
import { checkDocument } from "../basics/check-document.js";
import { editsBetween } from "../diff/diff.js";
import { sameFile } from "../diff/files.js";
import { apply } from "../diff/undo.js";
import type { Changes, ChangesInput } from "../operations/change.js";
import { withCommentAdded, withCommentInside } from "./comments.js";
import { type Conflict, Conflicts, mapSides, SIDES, type Sides, winnerOf } from "./conflict.js";
import { mergeFiles } from "./files.js";
import { Merger } from "./merger.js";
import { mergeElement } from "./parts.js";
import { alignSheets } from "./sheets.js";

/** Options of `merge` and `transform`. */
export interface MergeOptions {
  /** Settles each conflict for this side, and adds no comments. The conflicts are still listed. */
  readonly prefer?: "ours" | "theirs";
}

/** Conflicts that have no place of their own are shown at the start. */
function showRest(document: OdfDocument, conflicts: Conflicts): void {
  const comment = conflicts.comment();
  if (!comment) return;
  if (document instanceof Spreadsheet)
    document.workbook.grids[0]?.edit(cellArea(0, 0), (cell) => withCommentAdded(cell, comment));
  else if (["text", "presentation", "drawing"].includes(document.kind)) {
    const { markup: body, checkIn } = Parts.bodyOf(document.content, document.kind).checkOut();
    const alone =
      document.kind === "text"
        ? markup(body.name, body.attributes, [...body.children, markup("text:p", {}, [comment])])
        : body;
    checkIn(withCommentInside(body, () => comment) ?? alone);
  }
}

/** Changes ours into the merged document. The other two are changed as well. */
function mergeDocuments(documents: Sides<OdfDocument>, conflicts: Conflicts): void {
  const { base, ours, theirs } = documents;
  const files = mapSides(documents, (document) => document.package);
  const links = mergeFiles(documents, conflicts, (children, path) => mergeDocuments(children, conflicts.within(path)));
  const isChanged = (path: string): boolean =>
    files.theirs.has(path) && !(files.base.has(path) && sameFile(files.base, files.theirs, path));
  const changed = Parts.STANDARD_PARTS.filter(isChanged);
  const books = base instanceof Spreadsheet &&
    ours instanceof Spreadsheet &&
    theirs instanceof Spreadsheet && { base, ours, theirs };
  const mergeCells = books && changed.includes("content.xml") ? alignSheets(books, conflicts) : undefined;
  const named = childrenOf(findPart(files.theirs, "styles.xml")?.root.child("office:styles")?.toMarkup());

  for (const path of changed) {
    const parts = { ...mapSides(files, (own) => findPart(own, path)), ours: Parts.ensurePart(files.ours, path) };
    if (!parts.theirs) continue;
    // One of our automatic styles must not hide a named one of theirs.
    for (const {
      attributes: { "style:name": name },
    } of named)
      if (name && !AutomaticStyles.of(parts.theirs).named(name).length) AutomaticStyles.of(parts.ours).vacate(name);
    const merger = new Merger(parts, links, conflicts, !books);
    if (path === "content.xml") mergeCells?.(merger);
    const roots = { base: parts.base?.root, ours: parts.ours.root, theirs: parts.theirs.root };
    if (ours.kind === "formula" && path === "content.xml")
      parts.ours.root.become(
        merger.element(
          mapSides(roots, (root) => root?.toMarkup() ?? markup("math:math")),
          path,
        ),
      );
    else mergeElement(merger, roots, path);
  }

  // What they added may need their version.
  const isNewer = Number(theirs.version) > Number(ours.version);
  const { version } = isNewer ? theirs : ours;
  const { mediaType } = documents[winnerOf(mapSides(documents, (document) => document.mediaType)) ?? "ours"];
  for (const path of isNewer && ours.kind !== "formula" ? Parts.STANDARD_PARTS : [])
    findPart(files.ours, path)?.root.setRaw("office:version", version);
  if (isNewer || mediaType !== ours.mediaType) files.ours.relabel(mediaType, version);
  showRest(ours, conflicts);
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
  const { prefer } = checkOptions("merge", options, ["prefer"]);
  if (prefer !== undefined && prefer !== "ours" && prefer !== "theirs")
    throw new OdfError("invalid-argument", `prefer must be "ours" or "theirs", not ${shown(prefer)}`);
  const given = prefer === "theirs" ? { base, ours: theirs, theirs: ours } : { base, ours, theirs };
  for (const side of SIDES) {
    checkDocument(given[side]);
    if (given[side].kind !== base.kind)
      throw new OdfError("wrong-kind", `a ${base.kind} document cannot be merged with a ${given[side].kind} document`);
  }
  const [documents, conflicts] = [mapSides(given, (document) => document.fork()), [] as Conflict[]];
  mergeDocuments(documents, new Conflicts(conflicts, "", prefer === undefined));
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
  const [ours, theirs] = [base.fork(), base.fork()];
  apply(ours, over);
  apply(theirs, changes);
  const { document, conflicts } = merge(base, ours, theirs, { prefer: "ours", ...options });
  return { changes: editsBetween(ours, document), conflicts };
}
