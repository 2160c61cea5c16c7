/** Comparisons with what the ODF Toolkit recorded. */
import fs from "node:fs";
import path from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { unzip } from "./build.js";

export const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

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

/**
 * A saved text as lines, read with xmldom alone: each paragraph with its list level, alignment and runs of
 * direct formatting and links, and each table, row and cell with its spans.
 */
export function outlineOf(bytes) {
  const root = new DOMParser().parseFromString(unzip(bytes)["content.xml"].toString(), "text/xml");
  const styles = new Map(
    [...root.getElementsByTagName("style:style")].map((style) => [style.getAttribute("style:name"), style]),
  );
  const own = (element, set, names) => {
    const properties = styles.get(element.getAttribute("text:style-name"))?.getElementsByTagName(set)[0];
    return Object.fromEntries(
      names.flatMap((name) =>
        properties?.getAttribute(name)
          ? [[name, properties.getAttribute(name).toLowerCase().replace(".0pt", "pt")]]
          : [],
      ),
    );
  };
  const lines = [];
  const characters = (node, look) => {
    const repeat = (text) => [...text].map((character) => [character, JSON.stringify(Object.entries(look).sort())]);
    if (node.nodeType === 3) return repeat(node.data.replace(/[ \n\t\r]+/g, "\0"));
    const fixed = {
      "text:s": " ".repeat(Number(node.getAttribute?.("text:c") || 1)),
      "text:tab": "\t",
      "text:line-break": "\n",
    }[node.nodeName];
    if (fixed) return repeat(fixed);
    if (node.nodeType !== 1) return [];
    if (/^(draw:(?!a$)|office:annotation)/.test(node.nodeName)) return [[`<${node.nodeName}>`, "[]"]];
    const link = node.nodeName === "text:a" ? { link: node.getAttribute("xlink:href") } : {};
    return [...node.childNodes].flatMap((child) =>
      characters(child, { ...look, ...own(node, "style:text-properties", LOOKS), ...link }),
    );
  };
  const visit = (element, level) => {
    const name = element.nodeName;
    if (name === "text:p" || name === "text:h") {
      const all = characters(element, {}).filter(
        ([character], at, list) => character !== "\0" || (at > 0 && list[at - 1][0] !== "\0"),
      );
      const text = all
        .map(([character, look], at) => (look === (all[at - 1]?.[1] ?? "[]") ? "" : look) + character)
        .join("");
      const format = Object.values(own(element, "style:paragraph-properties", ["fo:text-align", "fo:break-before"]));
      lines.push(`${level} ${format} ${text.replaceAll("\0", " ")}`);
      return;
    }
    const count = /table-(row|cell)$/.test(name)
      ? Number(element.getAttribute(`table:number-${name.endsWith("row") ? "rows" : "columns"}-repeated`) || 1)
      : 1;
    for (let left = count; left > 0; left--) {
      if (/^table:table(-row|-cell)?$/.test(name))
        lines.push(
          [name, ...["columns", "rows"].map((axis) => element.getAttribute(`table:number-${axis}-spanned`) || 1)].join(
            " ",
          ),
        );
      for (const child of element.childNodes)
        if (child.nodeType === 1) visit(child, level + Number(name === "text:list"));
    }
  };
  visit(root.getElementsByTagName("office:text")[0], 0);
  return lines;
}

/** By context and position: each character, and each other component, that some operations put there. */
export function placesOf(changes) {
  const places = new Map();
  for (const change of changes) {
    if (!change.start || change.document || !/^add/.test(change.name)) continue;
    const key = (offset) =>
      `${change.context ?? change.target ?? ""}[${change.start.with(-1, change.start.at(-1) + offset)}]`;
    if (change.name !== "addText") places.set(key(0), { what: change.name, attrs: change.attrs });
    else for (const [offset, unit] of change.text.split("").entries()) places.set(key(offset), { what: unit });
  }
  return places;
}

/** For each attribute that both give at one place: its name, such as "paragraph.alignment", and the two values. */
export function* sharedAttributes(ours, theirs) {
  const pairs = function* (a, b, name) {
    const isRecord = (value) => typeof value === "object" && value !== null;
    if (!isRecord(a) || !isRecord(b)) yield [name, a, b];
    else
      for (const key of Object.keys(a))
        if (key in b) yield* pairs(a[key], b[key], Array.isArray(a) ? name : `${name}.${key}`);
  };
  const formatsOf = (changes) => {
    const found = new Map([...placesOf(changes)].map(([place, { attrs }]) => [place, attrs]));
    for (const { name, document, type, styleId, attrs, start, end = start, context, target } of changes) {
      if (document) continue;
      if (name === "addStyle") found.set(`${type} ${styleId}`, attrs);
      if (name === "documentLayout") found.set(name, attrs);
      if (name !== "format" || !attrs) continue;
      for (let at = start.at(-1); at <= end.at(-1); at++) {
        const place = `${context ?? target ?? ""}[${start.with(-1, at)}]`;
        const before = found.get(place);
        found.set(place, { ...before, ...attrs, character: { ...before?.character, ...attrs.character } });
      }
    }
    return found;
  };
  const other = formatsOf(theirs);
  for (const [place, attrs] of formatsOf(ours)) {
    for (const [name, a, b] of pairs(attrs ?? {}, other.get(place) ?? {}, ""))
      yield { place, name: name.slice(1), ours: a, theirs: b };
  }
}
