/** Merges lists of child elements. */
import { asCount, COLUMNS_REPEATED, isCell, ROW, ROWS_REPEATED, ruleOf, withCount } from "@odfsmith/dom";
import { childrenOf, type Markup, textOf } from "@odfsmith/xml";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness } from "../align/sequence.js";
import { NAMING } from "../diff/xml.js";
import { stepsOf } from "../operations/xml/outline.js";
import { withCommentInside } from "./comments.js";
import { mapSides, type Sides } from "./conflict.js";
import type { ElementMerger as Merger } from "./element-merger.js";

/** Their children are told apart by name, and their order says nothing. */
const UNORDERED =
  /^(office:(document-\w+|body|spreadsheet|styles|master-styles|font-face-decls|meta|settings)|config:config-item-(set|map-entry|map-named)|style:(?!(header|footer)(-left|-first)?$|region-|tab-stops|columns).*|text:(list-style|outline-style|\w+-decls)|table:(named-expressions|content-validations|database-ranges)|a sheet)$/;
/** For `mergeChildren`, in place of "table:table". */
export const SHEET = "a sheet";

const identityOf = ({ name, attributes }: Markup): string =>
  JSON.stringify([name, ...NAMING.map((key) => attributes[key])]);
const summaryOf = (element: Markup | undefined): string | null =>
  element
    ? textOf(element).trim() ||
      [element.name, ...Object.entries(element.attributes).map(([key, value]) => `${key}="${value}"`)].join(" ")
    : null;

/** Merges the children of an element named `parent`: by name where their order says nothing, else in order. */
export function mergeChildren(
  merger: Merger,
  parent: string,
  lists: Sides<readonly Markup[]>,
  place: string,
): Markup[] {
  return UNORDERED.test(parent)
    ? mergeByName(merger, parent, lists, place)
    : mergeInOrder(merger, mapSides(lists, withoutRuns), place);
}

/** One element that a side has deleted. The other side's formatting of it goes with it, if `isText`; any other change is a conflict. */
function afterDeletion(
  merger: Merger,
  elements: Sides<Markup | undefined>,
  place: string,
  isText: boolean,
): Markup | undefined {
  const { base, ours, theirs } = elements;
  const [kept, view] = ours ? [ours, merger.views.ours] : [theirs, merger.views.theirs];
  const measure = isText ? "substance" : "key";
  if (!base || !kept || merger.views.base[measure](base) === view[measure](kept)) return undefined;
  merger.conflicts.add(isText ? "text" : "element", place, mapSides(elements, summaryOf));
  return ours;
}

function mergeByName(merger: Merger, parent: string, lists: Sides<readonly Markup[]>, place: string): Markup[] {
  const byName = mapSides(lists, (list) => {
    const named = new Map<string, Markup>();
    for (const child of list) {
      // A keyword is its own name.
      let name = identityOf(child) + (child.name === "meta:keyword" ? textOf(child) : "");
      while (named.has(name)) name += "+";
      named.set(name, child);
    }
    return named;
  });
  const merged = [...new Set([...byName.ours.keys(), ...byName.theirs.keys()])].flatMap((name) => {
    const { base, ours, theirs } = mapSides(byName, (named) => named.get(name));
    const own = ours ?? theirs;
    const label = NAMING.map((key) => own?.attributes[key]).find(Boolean);
    const inner = `${place}/${own?.name}${label ? `[${label}]` : ""}`;
    if (ours && theirs)
      return merger.element({ base: base ?? { name: ours.name, attributes: {}, children: [] }, ours, theirs }, inner);
    if (!base) return ours ?? (theirs ? merger.adopt(theirs) : []);
    // A set of properties that is gone is one whose properties are all gone.
    if (base.name.endsWith("-properties")) {
      const none = { name: base.name, attributes: {}, children: [] };
      const set = merger.element({ base, ours: ours ?? none, theirs: theirs ?? none }, inner);
      return set.children.length > 0 || Object.keys(set.attributes).length > 0 ? set : [];
    }
    return afterDeletion(merger, { base, ours, theirs }, inner, false) ?? [];
  });
  const rules = ruleOf(parent === SHEET ? "table:table" : parent)?.children;
  // A foreign element stays behind the one before it.
  let order = -1;
  const ranked = merged.map((element) => {
    order = rules?.get(element.name)?.order ?? order;
    return { element, order };
  });
  return ranked.sort((a, b) => a.order - b.order).map(({ element }) => element);
}

/** Longer runs of rows and cells stay runs. */
const MAX_UNROLLED = 1000;

function withoutRuns(list: readonly Markup[]): Markup[] {
  return list.flatMap((element) => {
    const attribute = element.name === ROW ? ROWS_REPEATED : COLUMNS_REPEATED;
    const count = asCount(element.attributes[attribute]);
    return element.name === "text:soft-page-break"
      ? []
      : count > 1 && count <= MAX_UNROLLED
        ? Array.from({ length: count }, () => withCount(element, attribute, 1))
        : element;
  });
}

interface Alignment {
  /** By index in the base: what it has become. */
  readonly partners: Map<number, Markup>;
  /** By index in the base: what has been put before it. */
  readonly added: Map<number, Markup[]>;
}

function align(merger: Merger, base: readonly Markup[], side: "ours" | "theirs", list: readonly Markup[]): Alignment {
  const words = new Map<Markup, Set<string>>();
  const wordsOf = (element: Markup): Set<string> =>
    words.get(element) ??
    words.set(element, new Set(textsIn(element).join(" ").slice(0, 4000).split(/\s+/))).get(element) ??
    new Set();
  const likeness = (from: number, to: number): number => {
    const [a, b] = [base[from], list[to]];
    const kindOf = (name = ""): string => name.replace(/^text:h$/, "text:p").replace("covered-", "");
    if (!a || !b || kindOf(a.name) !== kindOf(b.name)) return -1;
    const common =
      [...wordsOf(a)].filter((word) => wordsOf(b).has(word)).length / Math.max(wordsOf(a).size, wordsOf(b).size);
    return (common + Number(identityOf(a) === identityOf(b))) / 2;
  };
  const whole: Gap = { from: 0, fromEnd: base.length, to: 0, toEnd: list.length };
  // The cells of a row stay in their columns.
  const isFixed = base.length === list.length && base.every(({ name }) => isCell(name));
  const unequal = isFixed
    ? []
    : gapsBetween(
        base.map((each) => merger.views.base.key(each)),
        list.map((each) => merger.views[side].key(each)),
      );
  const gaps = unequal.flatMap((gap) => pairByLikeness(gap, likeness));
  return {
    partners: new Map([...matchesOutside(gaps, whole)].flatMap(([from, to]) => (list[to] ? [[from, list[to]]] : []))),
    added: new Map(gaps.map(({ from, to, toEnd }) => [from, list.slice(to, toEnd)])),
  };
}

const textsIn = (element: Markup): string[] =>
  element.children.some((child) => typeof child === "string" && child.trim())
    ? [textOf(element)]
    : childrenOf(element).flatMap(textsIn);

/** What both sides put in one place: what is equal once, and the rest in an order that does not depend on whose it is. */
function bothAdded(merger: Merger, ours: readonly Markup[], theirs: readonly Markup[]): Markup[] {
  const [own, other] = [
    ours.map((each) => merger.views.ours.key(each)),
    theirs.map((each) => merger.views.theirs.key(each)),
  ];
  const isOursFirst = own.join() <= other.join();
  const result: Markup[] = [];
  let done = 0;
  for (const gap of isOursFirst ? gapsBetween(own, other) : gapsBetween(other, own)) {
    const [from, fromEnd, to, toEnd] = isOursFirst
      ? [gap.from, gap.fromEnd, gap.to, gap.toEnd]
      : [gap.to, gap.toEnd, gap.from, gap.fromEnd];
    const blocks = [ours.slice(from, fromEnd), theirs.slice(to, toEnd).map((each) => merger.adopt(each))];
    for (const element of [ours.slice(done, from), ...(isOursFirst ? blocks : blocks.reverse())].flat())
      result.push(element);
    done = fromEnd;
  }
  return result.concat(ours.slice(done));
}

/** Rows that one side added would be too short or too long for the columns that the other made. */
function reshapesBothWays(lists: Sides<readonly Markup[]>, alignments: Record<"ours" | "theirs", Alignment>): boolean {
  const widths = mapSides(lists, (list) => withoutRuns(childrenOf(list.find(({ name }) => name === ROW))).length);
  const addsRows = (side: "ours" | "theirs"): boolean =>
    [...alignments[side].added.values()].flat().some(({ name }) => name === ROW);
  return (
    widths.ours !== widths.theirs &&
    ((widths.ours !== widths.base && addsRows("theirs")) || (widths.theirs !== widths.base && addsRows("ours")))
  );
}

function mergeInOrder(merger: Merger, lists: Sides<readonly Markup[]>, place: string): Markup[] {
  const { conflicts } = merger;
  const [ours, theirs] = [
    align(merger, lists.base, "ours", lists.ours),
    align(merger, lists.base, "theirs", lists.theirs),
  ];
  const steps = stepsOf(lists.base);
  const result: Markup[] = [];
  /** Shows the conflicts since `count` in the last element that has a paragraph. */
  const show = (count: number): void => {
    for (let index = result.length - 1; merger.commentsInText && conflicts.count > count && index >= 0; index--) {
      const commented = withCommentInside(result[index] as Markup, () => conflicts.comment(count));
      if (commented) return void result.splice(index, 1, commented);
    }
  };
  if (reshapesBothWays(lists, { ours, theirs })) {
    const count = conflicts.count;
    conflicts.add(
      "text",
      place,
      mapSides(lists, (list) =>
        list
          .map((row) => textsIn(row).join(" | "))
          .filter(Boolean)
          .join("\n"),
      ),
    );
    result.push(...lists.ours);
    show(count);
    return result;
  }
  for (let index = 0; index <= lists.base.length; index++) {
    for (const added of bothAdded(merger, ours.added.get(index) ?? [], theirs.added.get(index) ?? []))
      result.push(added);
    const [base, own, other, count] = [
      lists.base[index],
      ours.partners.get(index),
      theirs.partners.get(index),
      conflicts.count,
    ];
    const inner = place + steps[index];
    const merged =
      base && own && other
        ? merger.element({ base, ours: own, theirs: other }, inner)
        : afterDeletion(merger, { base, ours: own, theirs: other }, inner, true);
    if (merged) result.push(merged);
    show(count);
  }
  return result;
}
