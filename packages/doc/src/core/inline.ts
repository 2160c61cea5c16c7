/** The content of a paragraph as a flat series of text and elements, each with the spans and links around it. */
import { childOf, isMarkup, type Markup } from "@odfsmith/xml";

/** Notes where a page ended when the file was saved. It is layout, and no content. */
export const SOFT_BREAK = "text:soft-page-break";
/** The chain of what has nothing around it. */
export const NO_CHAIN: readonly Markup[] = [];

/** They lie around text, and add none of their own. */
const WRAPPERS = new Set(["text:span", "text:a", "draw:a", "text:meta"]);

/** The text that a ruby stands over. */
export const RUBY_BASE = "text:ruby-base";

const hasRubyBase = (element: Markup): boolean =>
  element.name === "text:ruby" && (childOf(element, RUBY_BASE)?.children.length ?? 0) > 0;

/** Headings count as paragraphs. */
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
 * With `opensRuby`, the base of a ruby is text too, which has the ruby in its chain.
 */
export function readInline(
  paragraph: Markup,
  emit: (content: string | Markup, chain: readonly Markup[]) => void,
  { isLiteral = false, opensRuby = false } = {},
): void {
  let isAfterSpace = true;
  // Counts what has been met, to tell afterwards whether a wrapper held anything.
  let count = 0;

  const visitText = (stored: string, chain: readonly Markup[]): void => {
    const text = isLiteral ? stored : collapsed(stored, isAfterSpace);
    if (!text) return;
    isAfterSpace = text.endsWith(" ");
    count++;
    emit(text, chain);
  };

  const visitWrapper = (wrapper: Markup, chain: readonly Markup[]): void => {
    const isBare = wrapper.name === "text:span" && Object.keys(wrapper.attributes).length === 0;
    count++;
    const before = count;
    visit(wrapper, isBare ? chain : [...chain, wrapper]);
    // All that it held was collapsed.
    if (count === before && !isBare) emit({ ...wrapper, children: [] }, chain);
  };

  const visit = (parent: Markup, chain: readonly Markup[]): void => {
    for (const child of parent.children) {
      if (typeof child === "string") visitText(child, chain);
      else if (!isMarkup(child) || child.name === SOFT_BREAK) continue;
      else if (opensRuby && hasRubyBase(child)) visit(childOf(child, RUBY_BASE) as Markup, [...chain, child]);
      else if (WRAPPERS.has(child.name) && child.children.length > 0) visitWrapper(child, chain);
      else {
        count++;
        isAfterSpace &&= isMark(child.name) || WRAPPERS.has(child.name);
        emit(child.name === "text:s" ? spacesOf(child) : child, chain);
      }
    }
  };

  visit(paragraph, NO_CHAIN);
}

function collapsed(stored: string, isAfterSpace: boolean): string {
  const text = /[\t\n\r]| {2}/.test(stored) ? stored.replace(/[ \t\n\r]+/g, " ") : stored;
  return isAfterSpace && text[0] === " " ? text.slice(1) : text;
}

function spacesOf({ attributes }: Markup): string {
  const count = Number(attributes["text:c"] ?? 1);
  return " ".repeat(Math.max(count || 1, 1));
}
