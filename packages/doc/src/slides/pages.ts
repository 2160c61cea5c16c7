/** The order of the pages of a presentation or drawing, and what must follow it. */

import type { OdfElement } from "@odfsmith/dom";
import { isElement, type Markup, markup, type Node, OdfError, shown } from "@odfsmith/xml";
import { checkText } from "../core/value.js";
import { type Rename, withNames } from "../embedding/names.js";
import { checkCount } from "../text/editing.js";

/** The element of a slide, or of a drawing's page. */
export const PAGE = "draw:page";

function* pagesFrom(
  body: OdfElement,
  start: Node | null,
  direction: "previousSibling" | "nextSibling",
): Generator<OdfElement> {
  for (let node = start; node; node = node[direction]) {
    const element = isElement(node) ? body.part.wrap(node) : undefined;
    if (element?.name === PAGE) yield element;
  }
}

/** The pages before a place, the nearest first, and then those after it. Without `next`, the place is the end. */
export function* neighboursOf(body: OdfElement, next: OdfElement | undefined): Generator<OdfElement> {
  yield* pagesFrom(body, next ? next.node.previousSibling : body.node.lastChild, "previousSibling");
  yield* pagesFrom(body, next?.node ?? null, "nextSibling");
}

/** The page that one added at an index comes before. Undefined for the end, which is the default. */
export function pageAfter(body: OdfElement, index: number | undefined): OdfElement | undefined {
  if (index === undefined) return undefined;
  const pages = body.children(PAGE);
  return pages[checkCount("the index", index, 0, pages.length)];
}

/** The picture of a slide on its page of notes names that slide by its number. */
export function renumberPages(body: OdfElement): void {
  for (const [index, page] of body.children(PAGE).entries()) numberPage(page, index + 1);
}

function numberPage(page: OdfElement, number: number): void {
  for (const thumbnail of page.child("presentation:notes")?.children("draw:page-thumbnail") ?? []) {
    if (thumbnail.getRaw("draw:page-number") !== undefined) thumbnail.setRaw("draw:page-number", String(number));
  }
}

/** Adds a page before another, or at the end. */
export function insertPage(body: OdfElement, page: Markup, next: OdfElement | undefined): OdfElement {
  const added = body.add(page, next?.node);
  // Without a number, the picture is of the slide whose notes it is among.
  for (const thumbnail of added.child("presentation:notes")?.children("draw:page-thumbnail") ?? [])
    thumbnail.setRaw("draw:page-number", undefined);
  if (next) renumberPages(body);
  return added;
}

/** Gives a page another index. */
export function movePage(page: OdfElement, body: OdfElement, index: number): void {
  const others = body.children(PAGE).filter((each) => each !== page);
  checkCount("the index", index, 0, others.length);
  const last = others.at(-1);
  if (last) page.moveBefore(others[index]?.node ?? last.node.nextSibling);
  renumberPages(body);
}

/** Follows a page's new name, or its removal, in custom shows and in the page that the show starts with. */
export function followPageName(body: OdfElement, from: string | undefined, to: string | undefined): void {
  const settings = body.child("presentation:settings");
  if (!settings || from === undefined) return;
  if (settings.getRaw("presentation:start-page") === from) settings.setRaw("presentation:start-page", to);
  for (const show of settings.children("presentation:show")) {
    const names = (show.getRaw("presentation:pages") ?? "").split(",");
    show.setRaw("presentation:pages", names.flatMap((name) => (name === from ? (to ?? []) : name)).join(","));
  }
}

/** The name of a declaration of a header, footer or date that is like this one. It is added if there is none. */
export function shareDeclaration(body: OdfElement, declaration: Markup): string {
  const NAME = "presentation:name";
  const meaning = ({ attributes, children }: Markup): string =>
    JSON.stringify([
      Object.entries(attributes)
        .filter(([key]) => key !== NAME)
        .sort(),
      children,
    ]);
  const present = body.children(declaration.name);
  const known = present.find((each) => meaning(each.toMarkup()) === meaning(declaration))?.getRaw(NAME);
  if (known !== undefined) return known;

  const taken = new Set(present.map((each) => each.getRaw(NAME)));
  const stem = declaration.name.replace(/^presentation:|-decl$/g, "");
  let count = present.length + 1;
  while (taken.has(stem + count)) count++;
  body.add(markup(declaration.name, { ...declaration.attributes, [NAME]: stem + count }, declaration.children));
  return stem + count;
}

/** Returns a name that no page but `own` has. */
export function checkPageName(body: OdfElement, name: string, own?: OdfElement): string {
  if (!checkText(name, {})) throw new OdfError("invalid-value", "the name of a page must not be empty");
  const isTaken = body.children(PAGE).some((page) => page !== own && page.getRaw("draw:name") === name);
  if (isTaken) throw new OdfError("already-exists", `there is a page ${shown(name)} already`);
  return name;
}

/** Renames a page, and the links that lead to it. */
export function renamePage(body: OdfElement, from: string, to: string): void {
  const rename: Rename = (kind, name) => (kind === "page" && name === from ? to : name);
  for (const element of [...body.children(PAGE), ...body.query(".//*[starts-with(@xlink:href, '#')]")]) {
    const { attributes } = withNames(element.tag(), rename, "page");
    for (const key of ["draw:name", "xlink:href"]) element.setRaw(key, attributes[key]);
  }
}
