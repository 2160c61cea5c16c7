/** Takes out of the new version of a document all that an office suite has changed by itself. */
import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { CellContent, type Workbook } from "@odfsmith/doc/inside";
import { findPart, type OdfElement, PLAIN_COLUMN, ROW } from "@odfsmith/dom";
import { childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { cellPairs, type RowPair, type Side, stretches } from "../basics/stretches.js";
import { isSheet, isTextBody, visibleChildren, visibleMarkup } from "../operations/xml/outline.js";
import { Calmer } from "./calm.js";
import { nameFontsAlike } from "./fonts.js";
import { nameIdsAlike } from "./ids.js";
import { nameValidationsAlike, validationsOf } from "./validations.js";

const SOFT_BREAKS = "text:use-soft-page-breaks";
const STYLE = "table:style-name";

/** These may hold rows that are still bytes, so they are entered one by one. */
const isEntered = (element: OdfElement): boolean =>
  !element.parent || element.name === "office:body" || element.name === "office:spreadsheet" || isSheet(element);

function calmElement(calmer: Calmer, old: OdfElement, now: OdfElement): void {
  if (isTextBody(now)) {
    const { markup: body, checkIn } = now.checkOut();
    const calmed = calmer.element(old.checkOut().markup, body);
    if (calmed !== body) checkIn(calmed);
    now.setRaw(SOFT_BREAKS, old.getRaw(SOFT_BREAKS));
  } else if (isEntered(now)) {
    const others = visibleChildren(old);
    for (const child of visibleChildren(now)) {
      const index = others.findIndex(({ name }) => name === child.name);
      const [partner] = index < 0 ? [] : others.splice(index, 1);
      if (partner) calmElement(calmer, partner, child);
    }
    const { attributes } = calmer.tag(old.tag(), now.tag());
    if (isSheet(now)) now.setRaw(STYLE, attributes[STYLE]);
  } else {
    const own = visibleMarkup(now);
    const calmed = calmer.element(visibleMarkup(old), own);
    if (calmed !== own) now.become(calmed);
  }
}

/** Call before anything else is compared. */
export function calmNames(old: OdfDocument, now: OdfDocument): void {
  nameFontsAlike(now, old);
  nameIdsAlike(now, old);
}

/** Calms one part, but for the rows of its sheets. Both versions must have the same sheets. */
export function calmPart(old: OdfDocument, now: OdfDocument, path: string): void {
  const parts = { old: findPart(old.package, path), now: findPart(now.package, path) };
  if (!parts.old || !parts.now || parts.old.root.name !== parts.now.root.name || now.kind === "formula") return;
  if (path === "content.xml" && old instanceof Spreadsheet && now instanceof Spreadsheet)
    nameValidationsAlike(now.workbook, validationsOf(old.workbook));
  const calmer = new Calmer(parts.old, parts.now);
  const roots = { old: parts.old.root, now: parts.now.root };
  parts.now.unobserved(() => calmElement(calmer, roots.old, roots.now));
}

/** The style and the objects of a cell. */
function shellOf(cell: Markup, inherited: string | undefined): Markup {
  const objects = childrenOf(cell).filter((child) => !CellContent.isCellText(child));
  return markup("table:table-cell", { [STYLE]: cell.attributes[STYLE] || inherited }, objects);
}

/** Calms the columns of a sheet that lines up with its old version. */
export function calmColumns(old: Side, now: Side): void {
  const calmer = new Calmer(old.book.content, now.book.content);
  for (const { first, repeat, ours, theirs } of [...stretches(old.grid.columns.runs, now.grid.columns.runs)]) {
    const own = theirs?.tag ?? PLAIN_COLUMN;
    const tag = calmer.element(ours?.tag ?? PLAIN_COLUMN, own);
    if (tag !== own) now.grid.columns.edit(first, repeat, () => tag);
  }
}

/** Calms some rows of a sheet that lines up with its old version. Says whether that changed any. */
export function calmRows(old: Side, now: Side, pending: readonly RowPair[]): boolean {
  const calmer = new Calmer(old.book.content, now.book.content);
  const styleMeaning = (book: Workbook, name = ""): string => book.styles.automatic.meaning(name) ?? name;
  const edits: (() => void)[] = [];
  for (const rows of pending) {
    const { ours, theirs, first, repeat } = rows;
    const tag = theirs?.tag ?? markup(ROW);
    const model = ours?.tag ?? markup(ROW);
    if (styleMeaning(old.book, model.attributes[STYLE]) !== styleMeaning(now.book, tag.attributes[STYLE])) {
      const calmed = calmer.tag(model, tag);
      edits.push(() => {
        for (const row of now.grid.rows.isolate(first, repeat)) row.setTag(calmed);
      });
    }

    for (const pair of cellPairs(old, now, rows)) {
      const before = shellOf(pair.old, pair.inherited[0]);
      const after = shellOf(pair.wanted, pair.inherited[1]);
      const isPlain = before.children.length + after.children.length === 0;
      if (
        isPlain &&
        styleMeaning(old.book, before.attributes[STYLE]) === styleMeaning(now.book, after.attributes[STYLE])
      )
        continue;
      const calmed = calmer.element(before, after);
      if (calmed === after || (isPlain && calmed.attributes[STYLE] === after.attributes[STYLE])) continue;
      const objects = childrenOf(calmed);
      const children = childrenOf(pair.wanted).flatMap((child) =>
        CellContent.isCellText(child) ? child : (objects.shift() ?? []),
      );
      const style =
        calmed.attributes[STYLE] === after.attributes[STYLE] ? {} : { [STYLE]: calmed.attributes[STYLE] ?? "Default" };
      const area = { row: first, rowCount: repeat, column: pair.first, columnCount: pair.repeat };
      edits.push(() => now.grid.edit(area, () => withAttributes({ ...pair.wanted, children }, style)));
    }
  }
  for (const edit of edits) edit();
  return edits.length > 0;
}
