import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { textOf } from "@odfsmith/xml";
import { editsBetween } from "../diff/diff.js";
import type { Change } from "../operations/change.js";
import type { SheetChange } from "../operations/sheet/changes.js";
import { visibleChildren } from "../operations/xml/outline.js";
import type { Note, Section, State } from "./section.js";
import { reviewSheet } from "./sheet.js";
import { redlinesOf } from "./text.js";
import { counted, countsOf, isNoise, spellAttrs } from "./words.js";

/** Operations on a text whose effect the redline cannot show. */
const TOLD: Readonly<Record<string, string>> = {
  setXml: "bookmarks, notes or other marks changed",
  addColumn: "column added",
  deleteColumns: "columns deleted",
};

function sheetSections(a: Spreadsheet, b: Spreadsheet, changes: readonly SheetChange[]): Section[] {
  const deleted = changes.flatMap((change) =>
    change.name === "deleteSheet" ? reviewSheet(a.workbook.grid(change.sheet), undefined, [change]) : [],
  );
  const kept = b.workbook.grids.flatMap((grid) => {
    const own = changes.filter(
      (change) =>
        change.name !== "deleteSheet" && (change.name === "renameSheet" ? change.to : change.sheet) === grid.name,
    );
    const oldName = own.find(({ name }) => name === "renameSheet")?.sheet ?? grid.name;
    const isNew = own.some(({ name }) => name === "addSheet");
    return own.length > 0 ? reviewSheet(isNew ? undefined : a.workbook.grid(oldName), grid, own) : [];
  });
  return [...deleted, ...kept];
}

function textSection(a: OdfDocument, b: OdfDocument, changes: readonly Change[]): Section {
  const redlines = redlinesOf(a, b);
  const notes = changes.flatMap((change): Note[] => {
    if (!("start" in change)) return [];
    const place = ("context" in change && change.context) || `¶${change.start[0]}`;
    const format = change.name === "format" ? spellAttrs(change.attrs) : "";
    const words = change.name === "format" && change.end && change.was ? ` of ${JSON.stringify(change.was)}` : "";
    const text = format && !isNoise(format) ? `format${words}: ${format}` : TOLD[change.name];
    return text ? [{ place, text }] : [];
  });
  if (redlines.length + notes.length === 0 && changes.length > 0)
    notes.push({ place: "Text", text: "changed, but not in its words" });
  const wordsThatAre = (wanted: State): number =>
    redlines
      .flatMap(({ pieces }) => pieces.filter(({ state }) => state === wanted))
      .reduce((sum, { text }) => sum + (text.match(/\S+/g)?.length ?? 0), 0);
  const counts = countsOf([
    [redlines.length, "paragraph", "changed"],
    [wordsThatAre("added"), "word", "added"],
    [wordsThatAre("removed"), "word", "removed"],
    [notes.length, "other change"],
  ]);
  return { title: "Text", counts, notes, cells: [], redlines };
}

function metadataOf(document: OdfDocument): Map<string, string[]> {
  const meta = findPart(document.package, "meta.xml")?.root.child("office:meta");
  const fields = new Map<string, string[]>();
  for (const field of meta ? visibleChildren(meta).map((each) => each.toMarkup()) : []) {
    const name = field.attributes["meta:name"] ?? field.name.replace(/^\w+:/, "");
    fields.set(name, [...(fields.get(name) ?? []), JSON.stringify(textOf(field))]);
  }
  return fields;
}

function metadataNotes(a: OdfDocument, b: OdfDocument): Note[] {
  const [old, now] = [metadataOf(a), metadataOf(b)];
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((name) => {
    const [was, is] = [old, now].map((fields) => fields.get(name)?.join(", ") ?? "(none)");
    return was === is ? [] : { place: "Metadata", text: `${name}: ${was} → ${is}` };
  });
}

function noteOn(change: Change): Note {
  switch (change.name) {
    case "setFile":
      return { place: change.path, text: change.was ? "file changed" : "file added" };
    case "removeFile":
      return { place: change.path, text: "removed" };
    case "addDocument":
      return { place: change.path, text: "sub-document added" };
    case "setDocumentType":
      return { place: "Type", text: `now ${change.mediaType} ${change.version ?? ""}`.trim() };
    case "addStyle":
    case "deleteStyle":
      return { place: `Style ${change.styleId}`, text: change.name === "addStyle" ? "added" : "deleted" };
    case "changeStyle":
      return { place: `Style ${change.styleId}`, text: spellAttrs(change.attrs) || "changed" };
    case "documentLayout":
      return { place: "Page", text: spellAttrs(change.attrs) };
    case "replaceXml":
    case "setXmlAttributes":
      return { place: change.part, text: `changed in ${change.path.split("/").slice(0, 4).join("/")}` };
    default:
      return { place: "Document", text: change.name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) };
  }
}

/** Equal notes are told once. */
function otherSection(a: OdfDocument, b: OdfDocument, changes: readonly Change[]): Section {
  const isMeta = (change: Change): boolean => "part" in change && change.part === "meta.xml";
  const notes = changes.some(isMeta) ? metadataNotes(a, b) : [];
  const repeats = new Map<string, Note & { count: number }>();
  for (const note of changes.filter((change) => notes.length === 0 || !isMeta(change)).map(noteOn)) {
    const key = JSON.stringify(note);
    repeats.set(key, { ...note, count: (repeats.get(key)?.count ?? 0) + 1 });
  }
  for (const { place, text, count } of repeats.values())
    notes.push({ place, text: count > 1 ? `${text} (${counted(count, "time")})` : text });
  return { title: "Other", counts: countsOf([[notes.length, "change"]]), notes, cells: [], redlines: [] };
}

function inside(path: string, section: Section): Section {
  const within = <T extends { place: string }>(entries: readonly T[]): T[] =>
    entries.map((entry) => ({ ...entry, place: `${path}: ${entry.place}` }));
  const { title, notes, cells, redlines } = section;
  return {
    ...section,
    title: `${path}: ${title}`,
    notes: within(notes),
    cells: within(cells),
    redlines: within(redlines),
  };
}

/** What differs between two documents, for people. It is empty just if they have no difference. */
export function review(a: OdfDocument, b: OdfDocument): Section[] {
  const { changes } = editsBetween(a, b);
  const added = changes.flatMap(({ document, ...change }) =>
    change.name === "addDocument" ? `${document ? `${document}/` : ""}${change.path}/` : [],
  );
  const paths = [...new Set(["", ...changes.map(({ document = "" }) => document)])];
  return paths
    .filter((path) => !added.some((folder) => `${path}/`.startsWith(folder)))
    .flatMap((path) => {
      const [old, now] = path ? [a.subDocument(path), b.subDocument(path)] : [a, b];
      const own = changes.filter(({ document = "" }) => document === path);
      const onSheets = own.filter((change): change is SheetChange => "sheet" in change);
      const rest = own.filter((change) => !("sheet" in change));
      const sections = [
        ...(old instanceof Spreadsheet && now instanceof Spreadsheet
          ? sheetSections(old, now, onSheets)
          : own.length > 0
            ? [
                textSection(
                  old,
                  now,
                  rest.filter((change) => "start" in change),
                ),
              ]
            : []),
        otherSection(
          old,
          now,
          rest.filter((change) => !("start" in change)),
        ),
      ];
      return sections
        .filter(({ counts }) => counts.length > 0)
        .map((section) => (path ? inside(path, section) : section));
    });
}
