/** Makes the edits that fill a document, once all of them are known to succeed. */
import { findPart, type OdfElement, openPart, type XmlPart } from "@odfsmith/dom";
import type { DocumentKind, OdfPackage } from "@odfsmith/pkg";
import { elementsIn, isMarkup, type Markup } from "@odfsmith/xml";
import { calculate } from "../calculation/calculate.js";
import { type CellInput, type TextOptions, toValue } from "../core/value.js";
import { removePreviews } from "../embedding/links.js";
import { type Rename, TakenNames } from "../embedding/names.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { renameGrid } from "../sheet/sheet-list.js";
import type { Workbook } from "../sheet/workbook.js";
import { renumberPages } from "../slides/pages.js";
import type { FieldAccess } from "../text/fields/controls.js";
import { renumber } from "../text/renumber.js";
import type { TextStyles } from "../text/text-styles.js";
import type { Filling } from "./binding.js";
import { lookUp, MISSING } from "./data.js";
import { type DocumentPlan, isBare, type Part, partsIn, type SheetPlan } from "./plan.js";
import type { Problems } from "./problems.js";
import { layOutSheets, sheetNames } from "./sheet-checks.js";
import { SheetFiller } from "./sheet-rows.js";
import { withWholeRanges } from "./tidying.js";
import { type Target, Writer } from "./writer.js";

/** What filling needs of a document. */
export interface Fillable {
  readonly package: OdfPackage;
  readonly kind: DocumentKind;
  readonly context: { readonly options: TextOptions };
  readonly workbook?: Workbook;
  subDocument(path: string): Fillable;
  textStyles(part?: XmlPart): TextStyles;
  userFields?(): FieldAccess[];
  refreshContents?(): number;
}

/** The element with the text of a file: the body, the master pages or the metadata. */
export function storyIn({ package: files }: Fillable, file: string): OdfElement | undefined {
  const root = (file === "content.xml" ? openPart(files, file) : findPart(files, file))?.root;
  if (file === "content.xml") return root?.child("office:body")?.children()[0];
  return root?.child(file === "styles.xml" ? "office:master-styles" : "office:meta");
}

const rootsOf = ({ stories, sheets }: DocumentPlan): Part[] => [
  ...stories.map(({ root }) => root),
  ...sheets.flatMap(({ rows, shapes }) => [rows ?? [], shapes ?? []].flat()),
];

const namesIn = new WeakMap<object, ReadonlySet<string>>();

/** The names of all the elements in some parts. A picture that is to be swapped counts as "picture", and a section as "section". */
function elementNames(owner: object, parts: readonly Part[]): ReadonlySet<string> {
  const known = namesIn.get(owner);
  if (known) return known;
  const names = new Set<string>();
  for (const part of parts.flatMap((each) => [...partsIn(each)])) {
    if (part.kind === "section") names.add("section");
    if (part.kind === "branch") names.add(part.picture ? "picture" : part.element.name);
    if (part.kind === "branch" && part.document?.isChartOfSheet) names.add("chart");
    if (part.kind === "fixed" && isMarkup(part.content))
      for (const { name } of elementsIn(part.content)) names.add(name);
  }
  namesIn.set(owner, names);
  return names;
}

/** The copies of these would all be tied to the first one's value or cells. */
function checkRepeats({ copies }: Filling, problems: Problems): void {
  for (const [section, fillings] of copies) {
    const names = elementNames(section, section.parts);
    if (fillings.length > 1 && names.has("draw:control"))
      problems.add(section.tag, "a form control cannot be repeated", "unsupported");
    if (fillings.length > 1 && names.has("chart"))
      problems.add(section.tag, "a chart of cells cannot be repeated", "unsupported");
    if (names.has("section")) for (const filling of fillings) checkRepeats(filling, problems);
  }
}

/** Whether a section that is left out has a picture or a sub-document. */
function omitsFiles({ copies }: Filling): boolean {
  return [...copies].some(([section, fillings]) => {
    const names = elementNames(section, section.parts);
    const hasFiles = names.has("draw:image") || names.has("draw:object");
    return hasFiles && (fillings.length === 0 || fillings.some(omitsFiles));
  });
}

/** A sub-document, and the values for it. */
interface Shown {
  readonly plan: DocumentPlan;
  readonly filling: Filling;
}

/** The sub-documents in some parts, once for each copy of the sections around them. */
function* objectsIn(parts: readonly Part[], filling: Filling): Generator<Shown> {
  for (const part of parts) {
    if (part.kind === "section" && elementNames(part, part.parts).has("draw:object"))
      for (const copy of filling.copies.get(part) ?? []) yield* objectsIn(part.parts, copy);
    if (part.kind !== "branch") continue;
    if (part.document) yield { plan: part.document, filling };
    yield* objectsIn(part.parts, filling);
  }
}

function fillShapes(book: Workbook, plans: readonly SheetPlan[], filling: Filling, writer: Writer): void {
  for (const { index, shapes } of plans) {
    const element = book.grid(index).element.child("table:shapes");
    const [filled] = shapes ? writer.write(shapes, filling) : [];
    if (isMarkup(filled)) element?.become(filled);
    if (element?.children().length === 0) element.remove();
  }
}

function prepareFields(document: Fillable, names: readonly string[], data: unknown, problems: Problems): () => void {
  const writes = names.flatMap((name) => {
    const given = lookUp({ data, outer: undefined }, name);
    try {
      return given === MISSING ? [] : { name, value: toValue((given ?? null) as CellInput, document.context.options) };
    } catch (error) {
      problems.caught({ place: "a user field", source: name }, error);
      return [];
    }
  });
  return () => {
    for (const { name, value } of writes)
      document
        .userFields?.()
        .find((field) => field.name === name)
        ?.write(value);
  };
}

/** A sheet is too large to be searched for names, and its shapes need no unique ones. */
function claimerFor({ package: files, workbook }: Fillable): Rename {
  let count = 1;
  let names: TakenNames | undefined;
  return (kind, name) => {
    if (workbook) return `${name}_${++count}`;
    names ??= TakenNames.of(files);
    return names.claim(kind, name);
  };
}

function fillStories(
  document: Fillable,
  plan: DocumentPlan,
  filling: Filling,
  writerFor: (file: string) => Writer,
): void {
  const { package: files } = document;
  const written = plan.stories.map(({ file, root, mould }) => {
    const writer = writerFor(file === "meta.xml" ? "content.xml" : file);
    const filled = writer.write(root, filling)[0] as Markup;
    const names = elementNames(root, [root]);
    const hasRanges = [...names].some((name) => /-(start|end)$|^text:change$/.test(name));
    const hasNumbers = writer.hasMadeBlocks || names.has("text:note") || names.has("text:sequence");
    return {
      file,
      mould,
      names,
      hasNumbers,
      filled: names.has("section") && hasRanges ? withWholeRanges(filled) : filled,
    };
  });
  for (const { file, mould, names, hasNumbers, filled } of written) {
    const story = (): OdfElement => storyIn(document, file) as OdfElement;
    if (mould && !files.live(file)) files.put(file, mould.cast(filled));
    else {
      if (document.kind !== "text") story().part.expand(story().node);
      story().become(filled);
    }
    if (names.has("draw:page")) renumberPages(story());
    if (filled.name === "office:text" && hasNumbers) renumber(document.textStyles());
  }
}

/** Adds to `problems` whatever stands in the way, and gives the function that fills the document. `data` is for user fields. */
export function prepareFilling(
  document: Fillable,
  plan: DocumentPlan,
  filling: Filling,
  problems: Problems,
  data?: unknown,
): () => Promise<void> {
  const { package: files, workbook } = document;
  const kinds = elementNames(plan, rootsOf(plan));
  checkRepeats(filling, problems);
  const prepareObject = (name: string, own: Shown): (() => Promise<void>) =>
    prepareFilling(document.subDocument(name), own.plan, own.filling, problems, data);
  const objects = kinds.has("draw:object") ? [...objectsIn(rootsOf(plan), filling)] : [];
  for (const own of objects) prepareObject(own.plan.name, own);
  const sheets = workbook ? layOutSheets(workbook, plan.sheets, filling, problems) : [];
  const names = workbook ? sheetNames(workbook, plan.sheets, filling, problems) : [];
  const fillFields = prepareFields(document, plan.fields, data, problems);

  const shown = new Map<string, Shown>();
  const show: Target["show"] = (own, values) => {
    const name = shown.has(own.name) ? files.insert(files.subDocument(own.name)).name : own.name;
    shown.set(name, { plan: own, filling: values });
    return name;
  };
  const claim = claimerFor(document);
  const writerFor = (file: string): Writer =>
    new Writer({
      styles: () => document.textStyles(openPart(files, file)),
      isSheet: workbook !== undefined,
      claim,
      show,
    });
  const edit = (): void => {
    if (workbook) {
      const writer = writerFor("content.xml");
      fillShapes(workbook, plan.sheets, filling, writer);
      new SheetFiller(workbook, sheets, writer, claim).fill();
      for (const [grid, name] of names) renameGrid(workbook, grid, name);
    }
    fillStories(document, plan, filling, writerFor);
  };

  return async () => {
    // A chart is filled while its ranges are still those of the template.
    for (const own of objects) if (own.plan.isChartOfSheet) await prepareObject(own.plan.name, own)();
    if (kinds.has("picture") || omitsFiles(filling)) withoutOrphans(files, edit);
    else edit();
    fillFields();
    if (plan.hasTaggedIndex) document.refreshContents?.();

    const changed = [...shown].filter(([name, own]) => name !== own.plan.name || !isBare(own.plan));
    if (changed.length > 0) removePreviews(files, new Set(changed.map(([name]) => name)));
    for (const [name, own] of shown) if (!own.plan.isChartOfSheet) await prepareObject(name, own)();
    if (workbook && plan.sheets.length > 0) await calculate(workbook, {});
  };
}
