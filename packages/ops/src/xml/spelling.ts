/**
 * The names and the order of automatic styles are no difference. But LibreOffice keeps some of them when it saves,
 * and list styles that nothing uses, so a diff that rewrites a document gives it those of its target.
 */
import type { OdfDocument } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { childrenOf } from "@odfsmith/xml";
import { toXml } from "./carried.js";
import { type SetAutomaticStyles, STYLED_PARTS } from "./operations.js";

function stylesIn(document: OdfDocument, part: string): string[] {
  return childrenOf(findPart(document.package, part)?.root.child("office:automatic-styles")?.toMarkup()).map(toXml);
}

/** Whether one list only has a few more at its end, as edits leave it. */
function isExtended(a: readonly string[], b: readonly string[]): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return (
    long.length <= 2 * short.length &&
    long.every((style, index) => (index < short.length ? style === short[index] : !style.startsWith("<text:list")))
  );
}

/** The operations that give `ours` the automatic styles of `theirs`, where they are not alike already. */
export function respellings(ours: OdfDocument, theirs: OdfDocument): SetAutomaticStyles[] {
  return STYLED_PARTS.flatMap((part) => {
    const styles = stylesIn(theirs, part);
    return isExtended(stylesIn(ours, part), styles) ? [] : [{ name: "setAutomaticStyles", part, styles }];
  });
}
