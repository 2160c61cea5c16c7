/** Comparisons with what the ODF Toolkit recorded. */

import fs from "node:fs";
import path from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { unzip } from "./build.js";

/** The value in a JSON file. */
export const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

/** Each edit in a folder: its name, its `source` in the corpus, its changes, and the path of the Toolkit's result. */
export function recordedEdits(folder) {
  return fs
    .readdirSync(folder)
    .filter((name) => name.endsWith("_EDIT_OPS.json"))
    .map((name) => ({
      name: name.replace("_EDIT_OPS.json", ""),
      source: `${name.slice(0, name.indexOf(".odt-"))}.odt`,
      changes: readJson(path.join(folder, name)),
      result: path.join(folder, name.replace("_EDIT_OPS.json", "-OUT-org.odt")),
    }));
}

const LOOKS = ["fo:font-weight", "fo:font-style", "fo:color", "fo:font-size", "style:text-underline-style"];

/** Stands for white space that collapses, so that it differs from the spaces of text:s. */
const COLLAPSIBLE = "\0";
const NO_LOOK = "[]";

/** Those of the named properties that an element's own automatic style sets. */
function ownProperties(element, styles, set, names) {
  const properties = styles.get(element.getAttribute("text:style-name"))?.getElementsByTagName(set)[0];
  const found = {};
  for (const name of names) {
    const value = properties?.getAttribute(name);
    if (value) found[name] = value.toLowerCase().replace(".0pt", "pt");
  }
  return found;
}

/** The text that a node stands for by itself, if it does. */
function ownText(node) {
  if (node.nodeType === node.TEXT_NODE) return node.data.replace(/[ \n\t\r]+/g, COLLAPSIBLE);
  if (node.nodeName === "text:s") return " ".repeat(Number(node.getAttribute("text:c") || 1));
  return { "text:tab": "\t", "text:line-break": "\n" }[node.nodeName];
}

/** Each character in a node, with its look as JSON. A drawing or a comment counts as one character. */
function charactersOf(node, styles, outerLook) {
  const text = ownText(node);
  if (text !== undefined) {
    const look = JSON.stringify(Object.entries(outerLook).sort());
    return [...text].map((character) => ({ character, look }));
  }
  if (node.nodeType !== node.ELEMENT_NODE) return [];
  if (/^(draw:(?!a$)|office:annotation)/.test(node.nodeName))
    return [{ character: `<${node.nodeName}>`, look: NO_LOOK }];

  const look = { ...outerLook, ...ownProperties(node, styles, "style:text-properties", LOOKS) };
  if (node.nodeName === "text:a") look.link = node.getAttribute("xlink:href");
  return [...node.childNodes].flatMap((child) => charactersOf(child, styles, look));
}

/** A paragraph's format and text, with the look spelled out wherever it changes. */
function paragraphLine(element, styles) {
  let text = "";
  // The start counts as white space, so that leading white space is dropped.
  let last = { character: COLLAPSIBLE, look: NO_LOOK };
  for (const { character, look } of charactersOf(element, styles, {})) {
    if (character === COLLAPSIBLE && last.character === COLLAPSIBLE) continue;
    if (look !== last.look) text += look;
    text += character === COLLAPSIBLE ? " " : character;
    last = { character, look };
  }

  const format = ownProperties(element, styles, "style:paragraph-properties", ["fo:text-align", "fo:break-before"]);
  return `${Object.values(format)} ${text}`;
}

const REPEATS = {
  "table:table-row": "table:number-rows-repeated",
  "table:table-cell": "table:number-columns-repeated",
  "table:covered-table-cell": "table:number-columns-repeated",
};

function* linesOf(element, styles, level) {
  const name = element.nodeName;
  if (name === "text:p" || name === "text:h") {
    yield `${level} ${paragraphLine(element, styles)}`;
    return;
  }

  const countOf = (attribute) => Number(element.getAttribute(attribute) || 1);
  const repeats = name in REPEATS ? countOf(REPEATS[name]) : 1;
  const innerLevel = name === "text:list" ? level + 1 : level;
  for (let count = 0; count < repeats; count++) {
    if (/^table:table(-row|-cell)?$/.test(name)) {
      yield `${name} ${countOf("table:number-columns-spanned")} ${countOf("table:number-rows-spanned")}`;
    }
    for (const child of element.childNodes) {
      if (child.nodeType === child.ELEMENT_NODE) yield* linesOf(child, styles, innerLevel);
    }
  }
}

/**
 * A saved text as lines, read with xmldom alone: each paragraph with its list level, alignment and runs of
 * direct formatting and links, and each table, row and cell with its spans.
 */
export function outlineOf(bytes) {
  const root = new DOMParser().parseFromString(unzip(bytes)["content.xml"].toString(), "text/xml");
  const styles = new Map(
    [...root.getElementsByTagName("style:style")].map((style) => [style.getAttribute("style:name"), style]),
  );
  return [...linesOf(root.getElementsByTagName("office:text")[0], styles, 0)];
}

/** Names a position in the paragraph, or other parent, at which a change starts. */
const placeIn = ({ context, target, start }, index) => `${context ?? target ?? ""}[${start.with(-1, index)}]`;

/** By context and position: each character, and each other component, that some operations put there. */
export function placesOf(changes) {
  const places = new Map();
  for (const change of changes) {
    if (!change.start || change.document || !change.name.startsWith("add")) continue;
    const first = change.start.at(-1);
    if (change.name === "addText") {
      const units = change.text.split("");
      for (const [offset, unit] of units.entries()) places.set(placeIn(change, first + offset), { what: unit });
    } else {
      places.set(placeIn(change, first), { what: change.name, attrs: change.attrs });
    }
  }
  return places;
}

/** The attributes that some operations leave at each place, on each style, and on the page. */
function formatsOf(changes) {
  const found = new Map([...placesOf(changes)].map(([place, { attrs }]) => [place, attrs]));
  for (const change of changes) {
    const { name, attrs, start, end = start } = change;
    if (change.document) continue;
    if (name === "addStyle") found.set(`${change.type} ${change.styleId}`, attrs);
    if (name === "documentLayout") found.set(name, attrs);
    if (name !== "format" || !attrs) continue;

    for (let index = start.at(-1); index <= end.at(-1); index++) {
      const place = placeIn(change, index);
      const before = found.get(place);
      found.set(place, { ...before, ...attrs, character: { ...before?.character, ...attrs.character } });
    }
  }
  return found;
}

const isRecord = (value) => typeof value === "object" && value !== null;

/** The plain values that two trees both have, each named by the keys that lead to it, without indexes. */
function* sharedLeaves(ours, theirs, keys) {
  if (!isRecord(ours) || !isRecord(theirs)) {
    yield { name: keys.join("."), ours, theirs };
    return;
  }
  for (const key of Object.keys(ours)) {
    if (key in theirs) yield* sharedLeaves(ours[key], theirs[key], Array.isArray(ours) ? keys : [...keys, key]);
  }
}

/** For each attribute that both give at one place: its name, such as "paragraph.alignment", and the two values. */
export function* sharedAttributes(ours, theirs) {
  const theirFormats = formatsOf(theirs);
  for (const [place, attrs] of formatsOf(ours)) {
    for (const leaf of sharedLeaves(attrs ?? {}, theirFormats.get(place) ?? {}, [])) yield { place, ...leaf };
  }
}
