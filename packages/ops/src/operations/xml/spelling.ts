/**
 * Names of automatic styles, prefixes and save times are no difference. But LibreOffice keeps or shows some of
 * them, so a diff that rewrites a document gives it those of its target.
 */

import type { OdfDocument } from "@odfsmith/doc";
import { AutomaticStyles, Parts } from "@odfsmith/doc/inside";
import { CUSTOMARY, findPart, type OdfElement } from "@odfsmith/dom";
import { childrenOf, faultInDeclaration, isNcName, OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { fromXml, toXml } from "../../basics/carried.js";
import { inDocument } from "../line.js";
import type { Operations } from "../operation.js";
import type { Addressed } from "../shapes.js";
import { schemaOf } from "../shapes.js";
import { isViewSettings, SAVE_NOISE } from "./outline.js";

const STYLED_PARTS = ["styles.xml", "content.xml"] as const;

interface OnPart extends Addressed {
  readonly part: (typeof STYLED_PARTS)[number];
}

/** Gives a part these automatic styles, in order and under their names. The part means the same as before. */
export interface SetAutomaticStyles extends OnPart {
  readonly name: "setAutomaticStyles";
  readonly styles: readonly string[];
}

/** Declares those of the prefixes that the part's root leaves free. */
export interface DeclarePrefixes extends OnPart {
  readonly name: "declarePrefixes";
  readonly prefixes: Readonly<Record<string, string>>;
}

/** Replaces the save time, editing counts and statistics in the metadata, and the view settings. */
export interface SetSaveInfo extends Addressed {
  readonly name: "setSaveInfo";
  readonly xml: readonly string[];
}

/** An operation after which the document means the same as before. */
export type SpellingChange = SetAutomaticStyles | DeclarePrefixes | SetSaveInfo;

function saveInfoIn(document: OdfDocument): OdfElement[] {
  const all = findPart(document.package, "meta.xml")?.root.child("office:meta")?.children() ?? [];
  const settings = findPart(document.package, "settings.xml")?.root.child("office:settings")?.children() ?? [];
  return [...all.filter(({ name }) => SAVE_NOISE.has(name)), ...settings.filter(isViewSettings)];
}

const PART = v.picklist(STYLED_PARTS);

/** Only a diff that rewrites a document gives these. */
export const SPELLING_OPERATIONS: Operations<SpellingChange> = {
  setAutomaticStyles: {
    schema: schemaOf("setAutomaticStyles", { part: PART, styles: v.array(v.string()) }),
    appliesTo: "any",
    apply({ part, styles }, document, run) {
      const automatic = AutomaticStyles.of(Parts.ensurePart(document.package, part));
      run.lastSteps.push(automatic.replaceAll(styles.map((xml) => fromXml(xml))));
    },
    line: inDocument("set automatic styles"),
  },

  declarePrefixes: {
    schema: schemaOf("declarePrefixes", { part: PART, prefixes: v.record(v.string(), v.string()) }),
    appliesTo: "any",
    apply(change, document) {
      const part = Parts.ensurePart(document.package, change.part);
      const scope = part.tree.scopeOf(part.tree.root);
      for (const [prefix, uri] of Object.entries(change.prefixes)) {
        const fault = isNcName(prefix) ? faultInDeclaration(prefix, uri) : `${shown(prefix)} cannot be a prefix`;
        if (fault) throw new OdfError("invalid-changes", fault);
        part.touch();
        if (scope.uriOf(prefix) === undefined) scope.bindOnRoot(prefix, storableText(uri));
      }
    },
    line: inDocument("declare prefixes"),
  },

  setSaveInfo: {
    schema: schemaOf("setSaveInfo", { xml: v.array(v.string()) }),
    appliesTo: "any",
    apply({ xml }, document) {
      for (const old of saveInfoIn(document)) old.remove();
      for (const element of xml.map((text) => fromXml(text, [...SAVE_NOISE, "config:config-item-set"]))) {
        const isMeta = SAVE_NOISE.has(element.name);
        const { root } = Parts.ensurePart(document.package, isMeta ? "meta.xml" : "settings.xml");
        const parent: OdfElement = root.ensure(isMeta ? "office:meta" : "office:settings");
        parent.add(element, isMeta ? null : parent.node.firstChild);
      }
    },
    line: inDocument("set save info"),
  },
};

function stylesIn(document: OdfDocument, part: string): string[] {
  return childrenOf(findPart(document.package, part)?.root.child("office:automatic-styles")?.toMarkup()).map(toXml);
}

/** Whether one list only has a few more at its end, as edits leave it, and none that LibreOffice lets show unused. */
function isExtended(a: readonly string[], b: readonly string[], part: string): boolean {
  const shows = part === "styles.xml" ? /^<(text:list|number:)/ : /^<text:list/;
  const short = a.length < b.length ? a : b;
  const long = short === a ? b : a;
  if (long.length > 2 * short.length) return false;
  return long.every((style, index) => (index < short.length ? style === short[index] : !shows.test(style)));
}

/** The operations that give `ours` the automatic styles of `theirs`, where they are not alike already. */
export function styleRespellings(ours: OdfDocument, theirs: OdfDocument): SetAutomaticStyles[] {
  return STYLED_PARTS.flatMap((part) => {
    const styles = stylesIn(theirs, part);
    return isExtended(stylesIn(ours, part), styles, part) ? [] : [{ name: "setAutomaticStyles", part, styles }];
  });
}

function prefixesIn(document: OdfDocument, part: string): ReadonlyMap<string, string> {
  const tree = findPart(document.package, part)?.tree;
  return tree?.scopeOf(tree.root).bindings() ?? new Map();
}

/** The operations that declare the prefixes which only `theirs` has, but for customary ones and their namespaces. */
export function prefixRespellings(ours: OdfDocument, theirs: OdfDocument): DeclarePrefixes[] {
  return STYLED_PARTS.flatMap((part) => {
    const old = prefixesIn(ours, part);
    const missing = [...prefixesIn(theirs, part)].filter(
      ([prefix, uri]) => prefix && !old.has(prefix) && !CUSTOMARY.uriOf(prefix) && !CUSTOMARY.vocabulary.prefixOf(uri),
    );
    return missing.length > 0 ? [{ name: "declarePrefixes", part, prefixes: Object.fromEntries(missing) }] : [];
  });
}

/** The operation that gives `ours` what the last save wrote into `theirs`, or none if it has that already. */
export function saveInfoRespellings(ours: OdfDocument, theirs: OdfDocument): SetSaveInfo[] {
  const xmlIn = (document: OdfDocument): string[] => saveInfoIn(document).map((each) => toXml(each.toMarkup()));
  const xml = xmlIn(theirs);
  return String(xmlIn(ours)) === String(xml) ? [] : [{ name: "setSaveInfo", xml }];
}
