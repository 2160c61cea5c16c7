/** Ranges that two marks stand for, such as bookmarks, and what keeps them whole when an edit takes one mark away. */
import type { OdfElement } from "@odfsmith/dom";
import { childrenOf, type Markup } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";

/** One of the two marks of a range. */
export interface Half {
  /** Equal for both. The marks of a form field have no name, and pair like brackets. */
  readonly key: string;
  readonly isStart: boolean;
}

const HALF = /^(text:(?:bookmark|change|(?:reference|toc|\w+-index)-mark)|field:fieldmark)-(start|end)$/;
const COMMENT = "office:annotation";

/** Undefined for an element that neither starts nor ends a range. */
export function halfOf({ name, attributes }: Markup): Half | undefined {
  if (name.startsWith(COMMENT)) {
    const label = attributes["office:name"];
    return label === undefined ? undefined : { key: `${COMMENT} ${label}`, isStart: name === COMMENT };
  }
  const [, kind, side] = HALF.exec(name) ?? [];
  if (!kind) return undefined;
  const label = attributes["text:name"] ?? attributes["text:change-id"] ?? attributes["text:id"];
  return { key: kind === "field:fieldmark" ? kind : `${kind} ${label}`, isStart: side === "start" };
}

/** Whether an element is still in its document. */
export function isAttached(element: OdfElement): boolean {
  let top = element;
  while (top.parent) top = top.parent;
  return top === element.part.root;
}

/** The keys of the ranges in an element that may lose one mark: those that leave their paragraph, and comments. */
function looseKeys(element: Markup): string[] {
  const own = halfOf(element);
  const keys = [...(own ? [own.key] : []), ...childrenOf(element).flatMap(looseKeys)];
  if (!isParagraph(element)) return keys;
  return keys.filter((key) => key.startsWith(COMMENT) || keys.filter((other) => other === key).length % 2 === 1);
}

/** A paragraph or a mark. `holder` is the note, frame or comment that it lies in, if any. */
interface Place {
  readonly element: OdfElement;
  readonly holder: OdfElement | undefined;
  readonly index: number;
}

const HOLDERS = /^(text:(note-body|deletion)|office:annotation|draw:|style:(header|footer))/;

function survey(root: OdfElement): { places: Place[]; pairs: { start: Place; end: Place }[] } {
  const places: Place[] = [];
  const pairs: { start: Place; end: Place }[] = [];
  const waiting = new Map<string, Place[]>();
  const visit = (element: OdfElement, holder: OdfElement | undefined): void => {
    const half = /start$|end$|annotation$/.test(element.name) ? halfOf(element.tag()) : undefined;
    const place = { element, holder, index: places.length };
    if (half || isParagraph(element)) places.push(place);
    if (half) {
      // Deleted text is stored before all else, so an end may come before its start.
      const other = waiting.get(`${!half.isStart} ${half.key}`)?.pop();
      const own = `${half.isStart} ${half.key}`;
      if (other) pairs.push(half.isStart ? { start: place, end: other } : { start: other, end: place });
      else waiting.set(own, [...(waiting.get(own) ?? []), place]);
    }
    for (const child of element.children()) visit(child, HOLDERS.test(element.name) ? element : holder);
  };
  visit(root, undefined);
  return { places, pairs };
}

/** Puts a lost mark back, at the edge of the paragraph nearest to where it was. */
function shrink(places: readonly Place[], lost: Place, kept: Place, isStart: boolean): void {
  const mark = lost.element.toMarkup();
  const isHost = ({ element, holder }: Place): boolean =>
    isParagraph(element) && holder === kept.holder && isAttached(element);
  const host = isStart
    ? places.slice(lost.index, kept.index).find(isHost)
    : places.slice(kept.index, lost.index).findLast(isHost);
  const { element } = kept;

  if (lost.holder !== kept.holder || (isStart && !host))
    element.parent?.add(mark, isStart ? element.node : element.node.nextSibling);
  else if (host) host.element.add(mark, isStart ? host.element.node.firstChild : null);
  else {
    let around = element.parent;
    while (around && !isParagraph(around)) around = around.parent;
    if (around) around.add(mark, null);
    else element.parent?.add(mark, element.node.nextSibling);
  }
}

/**
 * Runs an edit that may remove what `scope` holds. A range that loses one mark shrinks to what is left of it, and
 * the end of a comment goes with the comment.
 */
export function keepingRanges(scope: OdfElement, edit: () => void): void {
  if (looseKeys(scope.toMarkup()).length === 0) {
    edit();
    return;
  }
  const { places, pairs } = survey(scope.part.root);
  edit();
  for (const { start, end } of pairs) {
    const hasStart = isAttached(start.element);
    if (hasStart === isAttached(end.element)) continue;
    if (hasStart) shrink(places, end, start, false);
    else if (start.element.name === COMMENT) end.element.remove();
    else shrink(places, start, end, true);
  }
}
