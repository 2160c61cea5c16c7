/** The content of a paragraph as a flat series of text and elements, each with the spans and links around it. */
import { isMarkup, type Markup } from "@odfsmith/xml";

export const SOFT_BREAK = "text:soft-page-break";
export const NO_CHAIN: readonly Markup[] = [];

/** They lie around text, and add none of their own. */
const WRAPPERS = new Set(["text:span", "text:a", "draw:a", "text:meta"]);

export function isParagraph({ name }: { name: string }): boolean {
  return name === "text:p" || name === "text:h";
}

/** Marks, such as the start of a bookmark, do not part two spaces (part 3, section 6.1.2). */
const isMark = (name: string): boolean =>
  /^(text:(change|bookmark|(reference|toc|\w+-index)-mark)|field:fieldmark)(-start|-end|-separator)?$/.test(name) &&
  name !== "field:fieldmark";

/**
 * Calls `emit` for each piece in order. White space is collapsed as the standard says, except that a
 * space at the end stays, as in office suites. With `isLiteral`, as for a cell, none is collapsed.
 */
export function readInline(
  paragraph: Markup,
  emit: (content: string | Markup, chain: readonly Markup[]) => void,
  isLiteral = false,
): void {
  let isAfterSpace = true;
  let count = 0;
  const visit = (parent: Markup, chain: readonly Markup[]): void => {
    for (const child of parent.children) {
      if (typeof child === "string") {
        const collapsed = isLiteral || !/[\t\n\r]| {2}/.test(child) ? child : child.replace(/[ \t\n\r]+/g, " ");
        const text: string = isAfterSpace && !isLiteral && collapsed[0] === " " ? collapsed.slice(1) : collapsed;
        if (!text) continue;
        isAfterSpace = text.endsWith(" ");
        count++;
        emit(text, chain);
      } else if (!isMarkup(child) || child.name === SOFT_BREAK) continue;
      else if (WRAPPERS.has(child.name) && child.children.length > 0) {
        const isBare = child.name === "text:span" && Object.keys(child.attributes).length === 0;
        const before = count++;
        visit(child, isBare ? chain : [...chain, child]);
        // All that it held was collapsed.
        if (count === before + 1 && !isBare) emit({ ...child, children: [] }, chain);
      } else {
        count++;
        isAfterSpace &&= isMark(child.name) || WRAPPERS.has(child.name);
        emit(child.name === "text:s" ? spacesOf(child) : child, chain);
      }
    }
  };
  visit(paragraph, NO_CHAIN);
}

function spacesOf({ attributes }: Markup): string {
  const count = Number(attributes["text:c"] ?? 1);
  return " ".repeat(Math.max(count || 1, 1));
}
