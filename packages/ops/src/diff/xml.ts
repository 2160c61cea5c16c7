import { AutomaticStyles, holdsText, meaningOfAttribute } from "@odfsmith/doc";
import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { isElement, markup } from "@odfsmith/xml";
import { type Gap, gapsBetween, matchesOutside } from "../align/sequence.js";
import { stylesFor, toXml } from "../basics/carried.js";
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

/** Elements that are equal in these are the same thing, and are compared within. */
export const NAMING = [
  "style:name",
  "style:family",
  "table:name",
  "config:name",
  "draw:name",
  "meta:name",
  "text:name",
  "text:level",
];

function isWhole(element: OdfElement): boolean {
  if (isTextBody(element)) return false;
  const shallow = element.part.tree.markupOf(element.node, (node) => (isElement(node) ? markup("") : undefined));
  return !isSheet(element) && element.name !== "office:spreadsheet" && holdsText(shallow);
}

function identityOf(element: OdfElement): string {
  return JSON.stringify([element.name, ...NAMING.map((name) => element.getRaw(name))]);
}

/** The operations for the smallest subtrees that differ. Sheets must already be the same in number and order. */
export function diffXml(recorder: Recorder, ours: XmlPart, theirs: XmlPart): void {
  const where = (path: string) => ({ part: ours.path, path: path || "/" });

  function compareAttributes(a: OdfElement, b: OdfElement, path: string): void {
    const [old, wanted] = [a.attributes, b.attributes];
    const meaning = (element: OdfElement, name: string, all: Record<string, string>): string | undefined =>
      Object.hasOwn(all, name)
        ? meaningOfAttribute(name, all[name] ?? "", AutomaticStyles.of(element.part).meaning)
        : undefined;
    const names = Object.keys({ ...old, ...wanted }).filter(
      (name) => meaning(a, name, old) !== meaning(b, name, wanted),
    );
    if (names.length === 0) return;
    const attributes = Object.fromEntries(names.map((name) => [name, b.getRaw(name) ?? null]));
    const styles = stylesFor(theirs, [markup(b.name, Object.fromEntries(names.map((name) => [name, b.getRaw(name)])))]);
    recorder.note({
      name: "setXmlAttributes",
      ...where(path),
      attributes,
      ...styles,
      was: checksumOfAttributes(a, names),
    });
  }

  function compare(a: OdfElement, b: OdfElement, path: string): void {
    const [old, wanted] = [visibleChildren(a), visibleChildren(b)];
    const pairs: [number, number][] = [];
    const replaced: Gap[] = [];
    const [oldKeys, wantedKeys] = [old, wanted].map((list) =>
      list.map((child) => (isSheet(child) ? "" : visibleMeaning(child))),
    );
    // An element with text is replaced whole, so its key is one that nothing else has.
    const idOf = (child: OdfElement): unknown => (isWhole(child) ? child : identityOf(child));
    const [oldIds, wantedIds] = [old, wanted].map((list) => list.map(idOf));
    for (const stretch of betweenSheets(old, wanted, pairs)) {
      for (const gap of gapsBetween(oldKeys ?? [], wantedKeys ?? [], stretch)) {
        const rest = gapsBetween(oldIds ?? [], wantedIds ?? [], gap);
        replaced.push(...rest);
        pairs.push(...matchesOutside(rest, gap));
      }
    }
    for (const { from, fromEnd, to, toEnd } of replaced) {
      const added = wanted.slice(to, toEnd).map(visibleMarkup);
      recorder.note({
        name: "replaceXml",
        ...where(path),
        at: to + 1,
        ...(fromEnd > from && { count: fromEnd - from, was: checksumOfElements(old.slice(from, fromEnd)) }),
        ...(added.length > 0 && { xml: added.map(toXml), ...stylesFor(theirs, added) }),
      });
    }
    const steps = stepsOf(wanted);
    for (const [from, to] of pairs) {
      const [oldChild, wantedChild] = [old[from], wanted[to]];
      if (oldChild && wantedChild) compare(oldChild, wantedChild, path + steps[to]);
    }
    compareAttributes(a, b, path);
  }

  compare(ours.root, theirs.root, "");
}

/** Pairs the sheets, and gives the stretches of other children between them. */
function betweenSheets(old: readonly OdfElement[], wanted: readonly OdfElement[], pairs: [number, number][]): Gap[] {
  const placesIn = (list: readonly OdfElement[]): number[] => [
    ...list.flatMap((child, index) => (isSheet(child) ? [index] : [])),
    list.length,
  ];
  const theirs = placesIn(wanted);
  let [from, to] = [0, 0];
  return placesIn(old).map((fromEnd, index) => {
    const gap = { from, fromEnd, to, toEnd: theirs[index] ?? wanted.length };
    pairs.push([fromEnd, gap.toEnd]);
    [from, to] = [fromEnd + 1, gap.toEnd + 1];
    return gap;
  });
}
