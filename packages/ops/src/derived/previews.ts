/** A chart keeps a copy of its data, and the document around it a picture of it. Both follow from other things. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import { findPart, type OdfElement } from "@odfsmith/dom";
import { hasCopiedData } from "./noise.js";

function copyIn(chart: OdfDocument): OdfElement | undefined {
  const element = findPart(chart.package, "content.xml")?.root.descendants("chart:chart")[0];
  for (const table of element?.children("table:table") ?? []) table.part.deferred.expand(table.node);
  return element && hasCopiedData(element.toMarkup(), element.part) ? element.child("table:table") : undefined;
}

const previewOf = (path: string): string => `ObjectReplacements/${path}`;

/**
 * Gives the charts of a new version the copies and pictures of the old, where both have them. Returns the paths of
 * those whose picture is then the old one.
 */
export function calmCharts(old: OdfDocument, now: OdfDocument): string[] {
  const known = new Map(old.subDocuments.map((child) => [child.package.name, child]));
  return now.subDocuments.flatMap((chart) => {
    const path = chart.package.name;
    const before = known.get(path);
    if (chart.kind !== "chart" || before?.kind !== "chart") return [];
    const copy = copyIn(before);
    if (copy) copyIn(chart)?.become(copy.toMarkup());

    const preview = previewOf(path);
    if (old.package.has(preview)) now.package.put(preview, old.package.data(preview), old.package.mediaTypeOf(preview));
    else if (now.package.has(preview))
      Parts.withoutOrphans(now.package, () => Parts.removePreviews(now.package, new Set([path])));
    return old.package.has(preview) ? path : [];
  });
}
