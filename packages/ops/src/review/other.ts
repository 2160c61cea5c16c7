/** Tells what changed outside the sheets and the text: metadata, styles, other XML and files. */
import type { OdfDocument } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { textOf } from "@odfsmith/xml";
import type { Change } from "../operations/change.js";
import { counted } from "../operations/line.js";
import { visibleChildren } from "../operations/xml/outline.js";
import type { Teller } from "./rehearsal.js";
import type { Note, Section } from "./section.js";
import { tally } from "./words.js";

/** By the name of each field, its quoted values. Keywords have several. */
function metadataOf(document: OdfDocument): Map<string, string> {
  const fields = new Map<string, string>();
  const meta = findPart(document.package, "meta.xml")?.root.child("office:meta");
  if (!meta) return fields;

  for (const element of visibleChildren(meta)) {
    const field = element.toMarkup();
    const name = field.attributes["meta:name"] ?? field.name.replace(/^\w+:/, "");
    const value = JSON.stringify(textOf(field));
    fields.set(name, fields.has(name) ? `${fields.get(name)}, ${value}` : value);
  }
  return fields;
}

function metadataNotes(a: OdfDocument, b: OdfDocument): Note[] {
  const old = metadataOf(a);
  const now = metadataOf(b);
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((name) => {
    const was = old.get(name) ?? "(none)";
    const is = now.get(name) ?? "(none)";
    return was === is ? [] : { place: "Metadata", text: `${name}: ${was} → ${is}` };
  });
}

/** Equal notes are told once, with their number. */
function withoutRepeats(notes: readonly Note[]): Note[] {
  const repeats = new Map<string, Note & { count: number }>();
  for (const note of notes) {
    const key = JSON.stringify(note);
    repeats.set(key, { ...note, count: (repeats.get(key)?.count ?? 0) + 1 });
  }
  return [...repeats.values()].map(({ place, text, count }) => ({
    place,
    text: count > 1 ? `${text} (${counted(count, "time")})` : text,
  }));
}

const isInMetadata = (change: Change): boolean => "part" in change && change.part === "meta.xml";

/** Where fields of the metadata differ, their old and new values stand for the operations on meta.xml. */
export function otherSection(a: OdfDocument, b: OdfDocument, changes: readonly Change[], tell: Teller): Section {
  const fields = changes.some(isInMetadata) ? metadataNotes(a, b) : [];
  const untold = fields.length > 0 ? changes.filter((change) => !isInMetadata(change)) : changes;
  const notes = [...fields, ...withoutRepeats(untold.flatMap(tell))];
  return { title: "Other", counts: tally(notes.length, "change"), notes, cells: [], redlines: [] };
}
