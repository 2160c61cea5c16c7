/** What a text takes from its document as a whole, and would get otherwise from another. */
import { findPart } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { type Markup, withAttributes } from "@odfsmith/xml";
import { getSetting } from "../core/settings.js";

/** By field, the element of meta.xml that it shows. */
const METADATA = new Map([
  ...["title", "subject", "description", "creator"].map((name) => [`text:${name}`, `dc:${name}`] as const),
  ...["initial-creator", "printed-by", "user-defined"].map((name) => [`text:${name}`, `meta:${name}`] as const),
  ["text:keywords", "meta:keyword"],
  ["text:creation-date", "meta:creation-date"],
  ["text:creation-time", "meta:creation-date"],
]);

/** The options with which LibreOffice lays a whole text out as an older or another program did. */
const LAYOUT_SETTINGS = [
  "AddExternalLeading",
  "AddParaSpacingToTableCells",
  "AddParaTableSpacing",
  "AddParaTableSpacingAtStart",
  "ConsiderTextWrapOnObjPos",
  "TabsRelativeToIndent",
  "UseFormerLineSpacing",
  "UseFormerObjectPositioning",
  "UseFormerTextWrapping",
  "UseOldNumbering",
];

/** A field that shows its document's title, author or the like keeps its text, where the other document has another. */
export function withFixedMetadata(field: Markup, from: OdfPackage, to: OdfPackage): Markup {
  const name = METADATA.get(field.name);
  if (name === undefined) return field;
  const valueIn = (files: OdfPackage): string => {
    const entries = findPart(files, "meta.xml")?.root.child("office:meta")?.children() ?? [];
    const own = entries.filter(
      (entry) => entry.name === name && entry.getRaw("meta:name") === field.attributes["text:name"],
    );
    return own.map(({ text }) => text).join();
  };
  return valueIn(from) === valueIn(to) ? field : withAttributes(field, { "text:fixed": true });
}

/** The names of the options of layout that two texts both store, and differently. */
export function differingLayoutSettings(from: OdfPackage, to: OdfPackage): string[] {
  return LAYOUT_SETTINGS.filter((name) => {
    const values = [from, to].map((files) => getSetting(files, [["set", "ooo:configuration-settings"]], name));
    return !values.includes(undefined) && values[0] !== values[1];
  });
}
