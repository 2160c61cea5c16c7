/** Merges two edited versions of a document: its structure, then its files, then its parts. Then it checks the result. */
import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { AutomaticStyles, Parts, type StandardPart } from "@odfsmith/doc/inside";
import { findPart } from "@odfsmith/dom";
import { cellArea } from "@odfsmith/formula";
import { childrenOf, markup } from "@odfsmith/xml";
import { nameFontsAlike } from "../derived/fonts.js";
import { nameIdsAlike } from "../derived/ids.js";
import { sameFile } from "../diff/files.js";
import { censusOf, checkCensus } from "./check.js";
import { withCommentAdded, withCommentInside } from "./comments.js";
import type { Conflicts } from "./conflict.js";
import { mergeFiles } from "./files.js";
import type { KeyColumns } from "./sheet/keys.js";
import { BookMerge } from "./sheet/workbooks.js";
import { mapSides, type Sides, winnerOf } from "./sides.js";
import { Merger, type Surroundings } from "./xml/merger.js";
import { mergeElement } from "./xml/parts.js";

/** What the merge of a document is told from outside. */
export interface Context {
  readonly conflicts: Conflicts;
  readonly keys?: KeyColumns | undefined;
  /** For a chart, that of the workbook around it. */
  readonly uniteRanges?: Surroundings["uniteRanges"];
}

/** Conflicts that have no place of their own are shown at the start. */
function showRest(document: OdfDocument, conflicts: Conflicts): void {
  const comment = conflicts.comment();
  if (!comment) return;
  if (document instanceof Spreadsheet)
    document.workbook.grids[0]?.edit(cellArea(0, 0), (cell) => withCommentAdded(cell, comment));
  if (!["text", "presentation", "drawing"].includes(document.kind)) return;
  const { markup: body, checkIn } = Parts.bodyOf(document.content, document.kind).checkOut();
  const alone = document.kind === "text" ? [markup("text:p", {}, [comment])] : [];
  checkIn(withCommentInside(body, () => comment) ?? { ...body, children: [...body.children, ...alone] });
}

function mergePart(
  documents: Sides<OdfDocument>,
  path: StandardPart,
  surroundings: Surroundings,
  books: BookMerge | undefined,
): void {
  const files = mapSides(documents, (document) => document.package);
  const parts = { ...mapSides(files, (own) => findPart(own, path)), ours: Parts.ensurePart(files.ours, path) };
  if (!parts.theirs) return;
  // One of our automatic styles must not hide a named one of theirs.
  const named = childrenOf(findPart(files.theirs, "styles.xml")?.root.child("office:styles")?.toMarkup());
  for (const name of named.flatMap(({ attributes }) => attributes["style:name"] ?? []))
    if (AutomaticStyles.of(parts.theirs).named(name).length === 0) AutomaticStyles.of(parts.ours).vacate(name);

  const merger = new Merger(parts, surroundings);
  if (path === "content.xml") books?.mergeCells(merger);
  const roots = { base: parts.base?.root, ours: parts.ours.root, theirs: parts.theirs.root };
  if (documents.ours.kind === "formula" && path === "content.xml")
    roots.ours.become(
      merger.element(
        mapSides(roots, (root) => root?.toMarkup() ?? markup("math:math")),
        path,
      ),
    );
  else mergeElement(merger, roots, path);
}

/** What they added may need their version. */
function mergeType(documents: Sides<OdfDocument>): void {
  const { ours, theirs } = documents;
  const isNewer = Number(theirs.version) > Number(ours.version);
  const { version } = isNewer ? theirs : ours;
  const { mediaType } = documents[winnerOf(mapSides(documents, (document) => document.mediaType)) ?? "ours"];
  if (isNewer && ours.kind !== "formula")
    for (const path of Parts.STANDARD_PARTS) findPart(ours.package, path)?.root.setRaw("office:version", version);
  if (isNewer || mediaType !== ours.mediaType) ours.package.relabel(mediaType, version);
}

/** Takes out what tells the versions apart only because an office suite numbers it anew with each save. */
function nameAlike({ base, ours, theirs }: Sides<OdfDocument>): void {
  nameFontsAlike(base, ours);
  nameFontsAlike(theirs, ours);
  nameIdsAlike(base, ours);
  nameIdsAlike(theirs, base, ours);
}

/** Changes ours into the merged document. The other two are changed as well. */
export function mergeDocuments(documents: Sides<OdfDocument>, context: Context): void {
  const { base, ours, theirs } = documents;
  const { conflicts } = context;
  const firstConflict = conflicts.count;
  const isChanged = (path: string): boolean =>
    theirs.package.has(path) && !(base.package.has(path) && sameFile(base.package, theirs.package, path));
  const changed = Parts.STANDARD_PARTS.filter(isChanged);
  const hasContent = changed.includes("content.xml");
  if (hasContent || changed.includes("styles.xml")) nameAlike(documents);
  const before = mapSides(documents, (document) => (hasContent ? censusOf(document) : undefined));

  const areBooks = base instanceof Spreadsheet && ours instanceof Spreadsheet && theirs instanceof Spreadsheet;
  const books = areBooks && hasContent ? new BookMerge({ base, ours, theirs }, context.keys, conflicts) : undefined;
  const uniteRanges: Surroundings["uniteRanges"] = (values) =>
    books ? books.newRows.uniteRanges(values) : context.uniteRanges?.(values);
  const links = mergeFiles(documents, conflicts, (children, path) =>
    mergeDocuments(children, { conflicts: conflicts.within(path), uniteRanges }),
  );
  for (const path of changed)
    mergePart(documents, path, { links, conflicts, commentsInText: !areBooks, uniteRanges }, books);
  mergeType(documents);

  books?.finish();
  const after = before.ours && conflicts.count === firstConflict ? censusOf(ours) : undefined;
  if (after)
    checkCensus(
      mapSides(before, (census) => census ?? after),
      after,
      conflicts,
    );
  showRest(ours, conflicts);
}
