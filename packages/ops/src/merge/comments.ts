import { CellContent, Runs } from "@odfsmith/doc/inside";
import { childOf, childrenOf, isMarkup, type Markup, markup } from "@odfsmith/xml";

/** The element with a comment at the start of its first paragraph; undefined if it has none. */
export function withCommentInside(element: Markup, comment: () => Markup | undefined): Markup | undefined {
  if (Runs.isParagraph(element)) return markup(element.name, element.attributes, [comment(), ...element.children]);
  if (/^(office:annotation|text:tracked-changes)$/.test(element.name)) return undefined;
  for (const [index, child] of element.children.entries()) {
    const commented = isMarkup(child) && withCommentInside(child, comment);
    if (commented) return { ...element, children: element.children.with(index, commented) };
  }
  return undefined;
}

/** A cell has one comment at most, so the text goes below what it has. */
export function withCommentAdded(cell: Markup, comment: Markup): Markup {
  const own = childOf(cell, comment.name);
  return CellContent.withComment(
    cell,
    own ? { ...own, children: [...own.children, ...childrenOf(comment, "text:p")] } : comment,
  );
}
