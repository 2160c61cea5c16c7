/** Finds the slides of a presentation, or the pages of a drawing, and their shapes. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import type { OdfElement } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";

/** Whether a document is a presentation or a drawing. */
export const hasPages = ({ kind }: OdfDocument): boolean => kind === "presentation" || kind === "drawing";

/** Throws for any other kind of document. */
export function pagesOf(document: OdfDocument): { parent: OdfElement; all: OdfElement[] } {
  if (!hasPages(document)) throw new OdfError("wrong-kind", `a ${document.kind} document has no slides`);
  const parent = Parts.bodyOf(document.content, document.kind);
  const all = parent.children("draw:page");
  for (const table of parent.descendants("table:table")) parent.part.deferred.expand(table.node);
  return { parent, all };
}

/** `number` counts from 1. Throws if there is no such page. */
export function pageAt(document: OdfDocument, number: number): OdfElement {
  const { all } = pagesOf(document);
  const page = all[number - 1];
  if (page) return page;
  throw new OdfError("not-found", `there is no slide ${number}; the last is ${all.length}`);
}

/** From back to front. */
export const shapesOf = (page: OdfElement): OdfElement[] =>
  page.children().filter(({ name }) => /^(draw|dr3d):(?!layer-set)/.test(name));

/** Gives the pages that are named by their numbers, and the pictures in their notes, the numbers that they have now. */
export function renumberPages(document: OdfDocument): void {
  for (const [index, page] of pagesOf(document).all.entries()) {
    if (/^page\d+$/.test(page.getRaw("draw:name") ?? "")) page.setRaw("draw:name", `page${index + 1}`);
    const thumbnail = page.child("presentation:notes")?.child("draw:page-thumbnail");
    if (thumbnail?.getRaw("draw:page-number") !== undefined) thumbnail.setRaw("draw:page-number", String(index + 1));
  }
}
