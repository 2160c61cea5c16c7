/** Compares two parts element by element, but for the cells of sheets and the body of a text. */

import { AutomaticStyles, Meaning } from "@odfsmith/doc/inside";
import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { isElement, markup } from "@odfsmith/xml";
import { type Gap, gapsBetween, matchesOutside } from "../align/sequence.js";
import { toXml } from "../basics/carried.js";
import { stylesFor } from "../basics/formats.js";
import { NAMING } from "../derived/blocks.js";
import { checksumOfAttributes, checksumOfElements } from "../operations/xml/elements.js";
import {
  isSheet,
  isTextBody,
  stepsOf,
  visibleChildren,
  visibleMarkup,
  visibleMeaning,
} from "../operations/xml/outline.js";
import type { Recorder } from "./recorder.js";

/** The operations for the smallest subtrees that differ. Sheets must already be the same in number and order. */
export function diffXml(recorder: Recorder, ours: XmlPart, theirs: XmlPart): void {
  compareElements(recorder, ours.root, theirs.root, "");
}

/** Children are replaced first, from the first to the last, so all positions and paths are those of the wanted part. */
function compareElements(recorder: Recorder, ours: OdfElement, theirs: OdfElement, path: string): void {
  const where = { part: ours.part.path, path: path || "/" };
  const old = visibleChildren(ours);
  const wanted = visibleChildren(theirs);
  const { pairs, replaced } = alignChildren(old, wanted);

  for (const { from, fromEnd, to, toEnd } of replaced) {
    const removed = old.slice(from, fromEnd);
    const added = wanted.slice(to, toEnd).map(visibleMarkup);
    recorder.note({
      name: "replaceXml",
      ...where,
      at: to + 1,
      ...(removed.length > 0 && { count: removed.length, was: checksumOfElements(removed) }),
      ...(added.length > 0 && { xml: added.map(toXml), ...stylesFor(theirs.part, added) }),
    });
  }

  const steps = stepsOf(wanted);
  for (const [from, to] of pairs) {
    const oldChild = old[from];
    const wantedChild = wanted[to];
    if (oldChild && wantedChild) compareElements(recorder, oldChild, wantedChild, path + steps[to]);
  }
  compareAttributes(recorder, ours, theirs, where);
}

function attributeMeanings({ attributes, part }: OdfElement): Map<string, string> {
  const meanings = new Map<string, string>();
  for (const [name, value] of Object.entries(attributes)) {
    meanings.set(name, Meaning.meaningOfAttribute(name, value, AutomaticStyles.of(part).meaning));
  }
  return meanings;
}

function compareAttributes(
  recorder: Recorder,
  ours: OdfElement,
  theirs: OdfElement,
  where: { part: string; path: string },
): void {
  const old = attributeMeanings(ours);
  const wanted = attributeMeanings(theirs);
  const names = [...new Set([...old.keys(), ...wanted.keys()])].filter((name) => old.get(name) !== wanted.get(name));
  if (names.length === 0) return;

  const attributes = Object.fromEntries(names.map((name) => [name, theirs.getRaw(name) ?? null]));
  const tag = markup(theirs.name, Object.fromEntries(names.map((name) => [name, theirs.getRaw(name)])));
  recorder.note({
    name: "setXmlAttributes",
    ...where,
    attributes,
    ...stylesFor(theirs.part, [tag]),
    was: checksumOfAttributes(ours, names),
  });
}

/** Children that are in neither list are equal. */
interface Alignment {
  /** The indexes of children that are the same thing, but may differ within. */
  readonly pairs: [from: number, to: number][];
  readonly replaced: Gap[];
}

/** Sheets are paired in order. Between them, equal children are matched first, and then those of one name. */
function alignChildren(old: readonly OdfElement[], wanted: readonly OdfElement[]): Alignment {
  const oldKeys = old.map(keyOf);
  const wantedKeys = wanted.map(keyOf);
  const oldIds = old.map(identityOf);
  const wantedIds = wanted.map(identityOf);

  const stretches = betweenSheets(old, wanted);
  const pairs: Alignment["pairs"] = stretches.slice(0, -1).map(({ fromEnd, toEnd }) => [fromEnd, toEnd]);
  const replaced: Gap[] = [];
  for (const stretch of stretches) {
    for (const gap of gapsBetween(oldKeys, wantedKeys, stretch)) {
      const rest = gapsBetween(oldIds, wantedIds, gap);
      replaced.push(...rest);
      pairs.push(...matchesOutside(rest, gap));
    }
  }
  return { pairs, replaced };
}

function keyOf(element: OdfElement): string {
  return isSheet(element) ? "" : visibleMeaning(element);
}

/** An element with text is replaced whole, so its identity is one that nothing else has: itself. */
function identityOf(element: OdfElement): string | OdfElement {
  if (hasOwnText(element)) return element;
  return JSON.stringify([element.name, ...NAMING.map((name) => element.getRaw(name))]);
}

function hasOwnText(element: OdfElement): boolean {
  if (isTextBody(element) || isSheet(element) || element.name === "office:spreadsheet") return false;
  const shallow = element.part.tree.markupOf(element.node, (node) => (isElement(node) ? markup("") : undefined));
  return Meaning.holdsText(shallow);
}

/** The stretch of other children before each pair of sheets, and then that after the last. */
function betweenSheets(old: readonly OdfElement[], wanted: readonly OdfElement[]): Gap[] {
  const sheetsIn = (list: readonly OdfElement[]): number[] =>
    list.flatMap((child, index) => (isSheet(child) ? [index] : []));
  const theirSheets = sheetsIn(wanted);

  const stretches: Gap[] = [];
  let from = 0;
  let to = 0;
  for (const [index, fromEnd] of [...sheetsIn(old), old.length].entries()) {
    const toEnd = theirSheets[index] ?? wanted.length;
    stretches.push({ from, fromEnd, to, toEnd });
    from = fromEnd + 1;
    to = toEnd + 1;
  }
  return stretches;
}
