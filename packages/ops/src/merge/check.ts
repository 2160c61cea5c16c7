/** Checks a merged text, presentation or drawing against what each side had, by other means than those that made it. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import { findPart } from "@odfsmith/dom";
import { isStyleReference, resolveLink } from "@odfsmith/pkg";
import { elementsIn, type Markup } from "@odfsmith/xml";
import { textIn } from "../derived/blocks.js";
import type { Conflicts } from "./conflict.js";
import { EDITORS, mapSides, type Sides } from "./sides.js";

/** What a document has, as far as the check goes. */
export interface Census {
  /** How often it has each word. */
  readonly words: ReadonlyMap<string, number>;
  /** What in it leads nowhere, or is there twice. */
  readonly faults: ReadonlySet<string>;
}

const RANGE = /^(text:(?:bookmark|change|reference-mark)|office:annotation)(-start|-end)?$/;
const ID_REFERENCES = ["text:change-id", "draw:start-shape", "draw:end-shape", "smil:targetElement"];

/** For each element: what it defines, and what it needs. A range's start needs its end, and the other way round. */
function linksOf({ name, attributes }: Markup): { has: string[]; needs: string[] } {
  const has = ["xml:id", "text:id", "draw:id"].flatMap((key) => (key in attributes ? `the id ${attributes[key]}` : []));
  const needs = ID_REFERENCES.flatMap((key) => (key in attributes ? `the id ${attributes[key]}` : []));
  const [, kind, end] = RANGE.exec(name) ?? [];
  const label = attributes["text:name"] ?? attributes["text:change-id"] ?? attributes["office:name"];
  if (kind && label !== undefined) {
    has.push(`the ${end === "-end" ? "end" : "start"} of ${kind} ${label}`);
    if (end) needs.push(`the ${end === "-end" ? "start" : "end"} of ${kind} ${label}`);
  }
  if (/^text:(bookmark|reference)-ref$/.test(name))
    needs.push(
      `the start of ${name === "text:bookmark-ref" ? "text:bookmark" : "text:reference-mark"} ${attributes["text:ref-name"]}`,
    );
  if ("style:name" in attributes) has.push(`the style ${attributes["style:name"]}`);
  for (const [key, value] of Object.entries(attributes))
    if (value && (key === "draw:master-page-name" || (isStyleReference(key) && key.endsWith("name"))))
      needs.push(`the style ${value}`);
  return { has: [...new Set(has)], needs };
}

function faultsOf(document: OdfDocument, body: Markup): Set<string> {
  const { package: files, content } = document;
  const styles = [findPart(files, "styles.xml")?.root, content.root.child("office:automatic-styles")];
  const elements = [body, ...styles.flatMap((each) => each?.toMarkup() ?? [])].flatMap((root) => [...elementsIn(root)]);
  const links = elements.map(linksOf);
  const faults = new Set<string>();
  const had = new Set<string>();
  for (const thing of links.flatMap(({ has }) => has)) {
    if (had.has(thing) && !thing.startsWith("the style")) faults.add(`${thing} is there twice`);
    had.add(thing);
  }
  for (const thing of links.flatMap(({ needs }) => needs)) if (!had.has(thing)) faults.add(`${thing} is missing`);
  for (const { name, attributes } of elements) {
    const path = /^draw:(image|object)/.test(name) ? resolveLink("", attributes["xlink:href"] ?? "#") : undefined;
    if (path && !files.has(path) && !files.has(`${path}/`)) faults.add(`the file ${path} is missing`);
  }
  return faults;
}

/** Undefined for the kinds of document that are checked otherwise. */
export function censusOf(document: OdfDocument): Census | undefined {
  if (!["text", "presentation", "drawing"].includes(document.kind)) return undefined;
  const body = Parts.bodyOf(document.content, document.kind).checkOut().markup;
  const words = new Map<string, number>();
  for (const word of textIn(body).match(/[\p{L}\p{N}]+/gu) ?? []) words.set(word, (words.get(word) ?? 0) + 1);
  return { words, faults: faultsOf(document, body) };
}

/** Only a word that no version has twice is sure to be the same word in all. */
function isMiscounted({ base, ours, theirs }: Sides<number>, merged: number): boolean {
  if (base === 0) return merged < Math.max(ours, theirs);
  return base === 1 && ours <= 1 && theirs <= 1 && merged !== Math.min(ours, theirs);
}

/** Adds a conflict for each word that the merge has lost or doubled, and each fault that neither side had. */
export function checkCensus(given: Sides<Census>, merged: Census, conflicts: Conflicts): void {
  const words = new Set(EDITORS.flatMap((side) => [...given[side].words.keys()]));
  const countsOf = (word: string): Sides<number> => mapSides(given, (census) => census.words.get(word) ?? 0);
  const miscounted = [...words].filter((word) => isMiscounted(countsOf(word), merged.words.get(word) ?? 0));
  if (miscounted.length > 0) {
    const values = mapSides(given, (census) => miscounted.filter((word) => census.words.has(word)).join(" ") || null);
    conflicts.add("text", "content.xml", values, "the merge could not keep what both sides did to these words");
  }
  for (const fault of merged.faults) {
    if (!EDITORS.some((side) => given[side].faults.has(fault)))
      conflicts.add(
        "element",
        "content.xml",
        { base: null, ours: null, theirs: null },
        `with both sides' edits, ${fault}`,
      );
  }
}
