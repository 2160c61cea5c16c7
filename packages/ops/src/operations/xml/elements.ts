/** Operations on the XML of a part, for what has no operation of its own. */

import type { OdfDocument } from "@odfsmith/doc";
import { AutomaticStyles, Meaning, Parts } from "@odfsmith/doc/inside";
import type { OdfElement } from "@odfsmith/dom";
import { isElement, markup, type Node, OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import { fromXml } from "../../basics/carried.js";
import { checksum } from "../../basics/checksum.js";
import type { Styled } from "../../basics/formats.js";
import { adopterFor } from "../../basics/formats.js";
import type { Line } from "../line.js";
import { mismatch, type Operations, type Run } from "../operation.js";
import type { Addressed } from "../shapes.js";
import { POSITIVE, STYLES, schemaOf } from "../shapes.js";
import { findByPath, isGridElement, isSheet, visibleChildren, visibleMarkup, visibleMeaning } from "./outline.js";

interface InPart extends Addressed, Styled {
  readonly part: string;
  /** From the root, such as "/office:body/office:spreadsheet/table:table[2]". */
  readonly path: string;
}

/** Replaces child elements. */
interface ReplaceXml extends InPart {
  readonly name: "replaceXml";
  /** The first child concerned, counted from 1. */
  readonly at: number;
  /** How many go. */
  readonly count?: number;
  readonly xml?: readonly string[];
  /** A checksum of those that go. */
  readonly was?: string;
}

interface SetXmlAttributes extends InPart {
  readonly name: "setXmlAttributes";
  /** `null` removes one. */
  readonly attributes: Readonly<Record<string, string | null>>;
  /** A checksum of the values that they had. */
  readonly was?: string;
}

/** An operation on the elements or attributes at a path in a part. */
export type XmlChange = ReplaceXml | SetXmlAttributes;

/** The `was` of a `replaceXml` that removes these elements. */
export function checksumOfElements(elements: readonly OdfElement[]): string {
  return checksum(elements.map(visibleMeaning).join(""));
}

/** The `was` of a `setXmlAttributes` that sets these attributes, in whatever order. */
export function checksumOfAttributes(element: OdfElement, names: readonly string[]): string {
  const styles = AutomaticStyles.of(element.part).meaning;
  const entries = names.toSorted().map((name) => {
    const value = element.getRaw(name);
    return `${name}=${value === undefined ? "" : Meaning.meaningOfAttribute(name, value, styles)}`;
  });
  return checksum(entries.join(" "));
}

const BEFORE_AUTOMATIC_STYLES = /^office:(scripts|font-face-decls|styles)$/;
const BEFORE_CELLS = /^(table:(?!named-expressions)|office:|loext:table-protection)/;

/** The first node of a sheet that holds columns or rows, which may still be bytes. */
function firstGridNode({ node: sheet, part }: OdfElement): Node | null {
  for (let node = sheet.firstChild; node; node = node.nextSibling) {
    const isGrid = isElement(node) ? isGridElement(part.tree.nameOf(node)) : part.deferred.rowsIn(node);
    if (isGrid) return node;
  }
  return null;
}

/**
 * The node before which a new element of that name goes, to be just before the visible child `next`, or last.
 * Automatic styles, and a sheet's columns and rows, are not visible, so the name tells which side of them it is on.
 */
export function successor(parent: OdfElement, next: OdfElement | undefined, name: string): Node | null {
  if (!parent.parent && BEFORE_AUTOMATIC_STYLES.test(name)) {
    const all = parent.children();
    const index = next ? all.indexOf(next) : all.length;
    const previous = all[index - 1];
    if (previous?.name === "office:automatic-styles") return previous.node;
  }

  const isLastBeforeCells = isSheet(parent) && BEFORE_CELLS.test(name) && !(next && BEFORE_CELLS.test(next.name));
  return isLastBeforeCells ? firstGridNode(parent) : (next?.node ?? null);
}

/** A standard part that the document lacks is added. */
function targetOf(document: OdfDocument, { part, path }: InPart): OdfElement {
  const standard = Parts.STANDARD_PARTS.find((each) => each === part);
  const { root } = standard ? Parts.ensurePart(document.package, standard) : document.part(part);
  return findByPath(root, path);
}

/** An edit of names or settings drops formula results, unless the run knows the right ones. */
function editing({ part }: OdfElement, run: Run, edit: () => void): void {
  if (run.results === "exact") part.unobserved(edit);
  else edit();
}

const PART_NAMES: Readonly<Record<string, string>> = {
  "settings.xml": "Settings",
  "meta.xml": "Metadata",
  "styles.xml": "Styles",
};

function lineInPart({ part, path }: InPart): Line {
  return { place: part, text: `XML set in ${path}`, isVague: true };
}

/** The slide, sheet or style that an element is or lies in, or else its part. */
function placeOf(element: OdfElement): string {
  for (let own: OdfElement | undefined = element; own; own = own.parent) {
    if (own.name === "draw:page")
      return `Slide ${
        (own.parent
          ?.children()
          .filter(({ name }) => name === "draw:page")
          .indexOf(own) ?? 0) + 1
      }`;
    if (isSheet(own)) return own.getRaw("table:name") ?? "";
    if (own.name === "style:master-page") return `Page style ${own.getRaw("style:name")}`;
    if (own.parent?.name === "office:styles")
      return `Style ${own.getRaw("style:name") ?? own.getRaw("style:family") ?? own.name}`;
  }
  return PART_NAMES[element.part.path] ?? "Document";
}

const IN_PART = { part: v.string(), path: v.string(), styles: STYLES, was: v.optional(v.string()) };

/** Their paths and positions count only what outline.ts lets them see. */
export const XML_OPERATIONS: Operations<XmlChange> = {
  replaceXml: {
    schema: schemaOf("replaceXml", {
      ...IN_PART,
      at: POSITIVE,
      count: v.optional(POSITIVE),
      xml: v.optional(v.array(v.string())),
    }),
    appliesTo: "any",
    apply(change, document, run) {
      const { at, count = 0, xml = [], was } = change;
      const parent = targetOf(document, change);
      const children = visibleChildren(parent);
      const end = at - 1 + count;
      if (end > children.length)
        throw new OdfError("not-found", `${shown(change.path)} has only ${children.length} children`);
      const old = children.slice(at - 1, end);
      if (was !== undefined && was !== checksumOfElements(old))
        throw mismatch(`the XML in ${change.part} at ${change.path} is not as expected`);

      const added = xml.map((text) => fromXml(text)).map(adopterFor(parent.part, change));
      editing(parent, run, () => {
        for (const element of added) parent.add(element, successor(parent, children[end], element.name));
        for (const element of old) element.remove();
      });
    },
    subject(change, document, { isAfter }) {
      const parent = targetOf(document, change);
      const count = (isAfter ? change.xml?.length : change.count) ?? 0;
      const elements = visibleChildren(parent)
        .slice(change.at - 1, change.at - 1 + count)
        .map(visibleMarkup);
      return { part: parent.part, elements, place: placeOf(parent) };
    },
    line: lineInPart,
  },

  setXmlAttributes: {
    schema: schemaOf("setXmlAttributes", { ...IN_PART, attributes: v.record(v.string(), v.nullable(v.string())) }),
    appliesTo: "any",
    apply(change, document, run) {
      const element = targetOf(document, change);
      const names = Object.keys(change.attributes);
      if (change.was !== undefined && change.was !== checksumOfAttributes(element, names)) {
        throw mismatch(`the attributes in ${change.part} at ${change.path} are not as expected`);
      }

      const given = markup(
        element.name,
        Object.fromEntries(names.map((name) => [name, change.attributes[name] ?? undefined])),
      );
      const { attributes } = adopterFor(element.part, change)(given);
      editing(element, run, () => {
        for (const name of names) element.setRaw(name, Object.hasOwn(attributes, name) ? attributes[name] : undefined);
      });
    },
    subject(change, document) {
      const element = targetOf(document, change);
      return { part: element.part, elements: [element.tag()], place: placeOf(element) };
    },
    line: lineInPart,
  },
};
