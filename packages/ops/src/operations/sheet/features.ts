/** The operations on what a workbook has besides values: names, rules, filters, the sheet itself, and what lies in cells. */
import type { OdfDocument } from "@odfsmith/doc";
import { CellContent, SheetEdit } from "@odfsmith/doc/inside";
import type { OdfElement } from "@odfsmith/dom";
import { cellArea, parseAddress, parseArea, quoteSheet } from "@odfsmith/formula";
import { childrenOf, type Markup, withAttributes } from "@odfsmith/xml";
import * as v from "valibot";
import { applyAttrs } from "../../attrs/attrs.js";
import { bagOf, STYLINGS, tagOf } from "../../attrs/bag.js";
import { adopterFor } from "../../basics/formats.js";
import { fromThing, THING, THINGS, type Thing } from "../../basics/things.js";
import { usedValidations, VALIDATION } from "../../basics/validations.js";
import { setting, spellAttrs } from "../line.js";
import type { Operation, Operations } from "../operation.js";
import { type Addressed, schemaOf } from "../shapes.js";
import {
  checksumOfHeld,
  childrenHolder,
  type Holder,
  oneOrNone,
  REPLACING,
  type Replacing,
  replacing,
} from "../things.js";
import { successor } from "../xml/elements.js";
import { FORMATTED, type Formatted, type OnSheet } from "./shapes.js";
import { editing, gridOf, workbookOf } from "./target.js";

/** Defines a named range or expression, or with `null` takes it away. */
interface SetName extends Addressed, Replacing {
  readonly name: "setName";
  readonly label: string;
  /** The sheet that the name belongs to, unless it is the workbook's. */
  readonly scope?: string;
  readonly definition: Thing | null;
}

/** Sets a range's filter, and the order that it was last sorted in. */
interface SetDataRange extends Addressed, Replacing {
  readonly name: "setDataRange";
  readonly label: string;
  readonly definition: Thing | null;
}

/** Gives cells a validation, or none. One that no cell has afterwards goes. */
interface SetValidation extends OnSheet {
  readonly name: "setValidation";
  readonly range: string;
  readonly rule: Thing | null;
}

interface SetConditionalFormats extends OnSheet, Replacing {
  readonly name: "setConditionalFormats";
  /** All that the sheet has. */
  readonly rules: readonly Thing[];
}

/** Changes the sheet's own properties, such as whether it is hidden. */
interface FormatSheet extends OnSheet, Formatted {
  readonly name: "formatSheet";
}

/** Replaces a cell's comment, its shapes and pictures, or its text with formats and links. */
interface SetInCell<Name extends string> extends OnSheet, Replacing {
  readonly name: Name;
  readonly cell: string;
  readonly content: readonly Thing[];
}

/** Replaces the shapes that lie on a sheet, and in no cell. */
interface SetSheetShapes extends OnSheet, Replacing {
  readonly name: "setSheetShapes";
  readonly content: readonly Thing[];
}

/** An operation on a feature of a workbook. */
export type FeatureChange =
  | SetValidation
  | SetConditionalFormats
  | FormatSheet
  | SetSheetShapes
  | SetInCell<"setComment">
  | SetInCell<"setCellShapes">
  | SetInCell<"setRichText">;

/** An operation on what a workbook has by name. */
export type NamedChange = SetName | SetDataRange;

/** The kinds of child that each operation on a cell replaces. */
export const IN_CELL = {
  setComment: /^office:annotation$/,
  setCellShapes: /^(draw|dr3d):/,
  setRichText: /^text:[ph]$/,
};

/** The children of a container in `parent`, which is there only while it has any. */
function listHolder(parent: OdfElement, container: string, isOwn: (child: OdfElement) => boolean = () => true): Holder {
  const find = (): OdfElement | undefined => parent.loadedChildren().find(({ name }) => name === container);
  const make = (): OdfElement => {
    if (parent.name !== "table:table") return parent.ensure(container);
    const next =
      container === "table:named-expressions"
        ? parent.loadedChildren().find(({ name }) => name.startsWith("calcext:"))
        : undefined;
    return parent.add({ name: container, attributes: {}, children: [] }, successor(parent, next, container));
  };
  const holder = childrenHolder(parent.part, find()?.children().filter(isOwn) ?? [], (element) =>
    (find() ?? make()).add(element, null),
  );
  return {
    ...holder,
    put(elements, run) {
      holder.put(elements, run);
      // LibreOffice always writes the workbook's list of names.
      const isKept = parent.name !== "table:table" && container === "table:named-expressions";
      if (!isKept && find()?.children().length === 0) parent.part.unobserved(() => find()?.remove());
    },
  };
}

const hasLabel =
  (label: string) =>
  (child: OdfElement): boolean =>
    (child.getRaw("table:name") ?? "") === label;

function cellHolder(change: SetInCell<keyof typeof IN_CELL>, document: OdfDocument): Holder {
  const grid = gridOf(document, change.sheet);
  const { row, column } = parseAddress(change.cell);
  const isOwn = ({ name }: Markup): boolean => IN_CELL[change.name].test(name);
  return {
    part: grid.element.part,
    elements: childrenOf(grid.cell(row, column)).filter(isOwn),
    put(elements, run) {
      editing(document, run, (book) => {
        if (change.name === "setRichText") book.results.cellsChanged(grid, cellArea(row, column));
        grid.edit(cellArea(row, column), (old, _, inherited) => {
          const cell =
            change.name === "setRichText"
              ? SheetEdit.enter(book, old, { value: " " }, inherited, { keepsStyle: true })
              : old;
          if (change.name === "setComment") return CellContent.withComment(cell, elements[0]);
          const isPlace = (child: Markup): boolean => isOwn(child) || CellContent.isCellText(child);
          const at = childrenOf(cell).findIndex(isPlace);
          const others = childrenOf(cell).filter((child) => !isOwn(child));
          return { ...cell, children: others.toSpliced(at < 0 ? others.length : at, 0, ...elements) };
        });
      });
    },
  };
}

function inCell<Name extends keyof typeof IN_CELL>(name: Name, what: string): Operation<SetInCell<Name>> {
  return replacing<SetInCell<Name>>({
    schema: schemaOf(name, { sheet: v.string(), cell: v.string(), content: THINGS, ...REPLACING }),
    appliesTo: "sheet",
    kinds: IN_CELL[name],
    things: ({ content }) => content,
    holder: cellHolder,
    line: ({ cell }) => setting(cell, what),
  });
}

function validationAt({ sheet, range }: SetValidation, document: OdfDocument): OdfElement | undefined {
  const { row, column } = parseArea(range);
  const name = gridOf(document, sheet).cell(row, column).attributes[VALIDATION];
  return workbookOf(document)
    .body.child("table:content-validations")
    ?.children()
    .find(hasLabel(name ?? "\0"));
}

/** A rule keeps its name unless another has that. */
function setValidation(change: SetValidation, document: OdfDocument): void {
  const book = workbookOf(document);
  const old = validationAt(change, document);
  const rule = change.rule && fromThing(change.rule, /^table:content-validation$/);
  let name = rule ? (rule.attributes["table:name"] ?? "val") : undefined;
  book.content.unobserved(() => {
    if (!rule) return;
    const rules = book.body.ensure("table:content-validations");
    const named = (): Markup => withAttributes(rule, { "table:name": name });
    const holderOf = (): OdfElement | undefined => rules.children().find(hasLabel(name ?? ""));
    const isEqual = (other: OdfElement): boolean =>
      checksumOfHeld({ part: book.content, elements: [other.toMarkup()] }) ===
      checksumOfHeld({ part: book.content, elements: [named()] });
    for (let other = holderOf(); other && !isEqual(other); other = holderOf()) name += "_";
    if (!holderOf()) rules.add(named(), null);
  });
  gridOf(document, change.sheet).edit(parseArea(change.range), (cell) => withAttributes(cell, { [VALIDATION]: name }));

  if (!old || usedValidations(book).has(old.getRaw("table:name") ?? "")) return;
  const gone = old.parent?.children().length === 1 ? old.parent : old;
  book.content.unobserved(() => gone.remove());
}

function formatSheet(change: FormatSheet, document: OdfDocument): void {
  const { element } = gridOf(document, change.sheet);
  const styles = workbookOf(document).styles.automatic;
  const bag = bagOf(element.tag(), STYLINGS.table, styles);
  applyAttrs(bag, change.attrs, adopterFor(element.part, change));
  const { attributes } = tagOf(bag, STYLINGS.table, styles, change.automaticName);
  const keys = Object.keys({ ...element.attributes, ...attributes }).filter(
    (key) => key !== "table:name" && !key.startsWith("xmlns"),
  );
  element.part.unobserved(() => {
    for (const key of keys) if (attributes[key] !== element.getRaw(key)) element.setRaw(key, attributes[key]);
  });
}

/** The entries of the operations on what a workbook has by name. */
export const NAMED_OPERATIONS: Operations<NamedChange> = {
  setName: replacing<SetName>({
    schema: schemaOf("setName", {
      label: v.string(),
      scope: v.optional(v.string()),
      definition: v.nullable(THING),
      ...REPLACING,
    }),
    appliesTo: "workbook",
    kinds: /^table:named-(range|expression)$/,
    things: ({ label, definition }) => oneOrNone(definition && { ...definition, name: label }),
    holder({ label, scope }, document) {
      const parent = scope === undefined ? workbookOf(document).body : gridOf(document, scope).element;
      return listHolder(parent, "table:named-expressions", hasLabel(label));
    },
    line: ({ label, scope }) =>
      setting(`Name ${scope === undefined ? "" : `${quoteSheet(scope)}!`}${label}`, "definition"),
  }),

  setDataRange: replacing<SetDataRange>({
    schema: schemaOf("setDataRange", { label: v.string(), definition: v.nullable(THING), ...REPLACING }),
    appliesTo: "workbook",
    kinds: /^table:database-range$/,
    things: ({ definition }) => oneOrNone(definition),
    holder: ({ label }, document) => listHolder(workbookOf(document).body, "table:database-ranges", hasLabel(label)),
    line: ({ label }) => setting(label.startsWith("__") ? "Filter" : `Data range ${label}`, "definition"),
  }),
};

/** The entries of the operations on the features of one sheet. */
export const FEATURE_OPERATIONS: Operations<FeatureChange> = {
  setValidation: {
    schema: schemaOf("setValidation", { sheet: v.string(), range: v.string(), rule: v.nullable(THING) }),
    since: 2,
    appliesTo: "sheet",
    apply: setValidation,
    line: ({ range }) => setting(range, "validation"),
    subject(change, document) {
      const rule = validationAt(change, document)?.toMarkup();
      const elements = rule
        ? [withAttributes(rule, { "table:name": undefined, "table:base-cell-address": undefined })]
        : [];
      return { part: document.content, elements };
    },
  },

  setConditionalFormats: replacing<SetConditionalFormats>({
    schema: schemaOf("setConditionalFormats", { sheet: v.string(), rules: THINGS, ...REPLACING }),
    appliesTo: "sheet",
    kinds: /^calcext:conditional-format$/,
    things: ({ rules }) => rules,
    holder: ({ sheet }, document) => listHolder(gridOf(document, sheet).element, "calcext:conditional-formats"),
    line: () => setting("", "conditional formats"),
  }),

  formatSheet: {
    schema: schemaOf("formatSheet", { sheet: v.string(), ...FORMATTED }),
    since: 2,
    appliesTo: "sheet",
    apply: formatSheet,
    line: ({ attrs }) => ({ place: "", text: `format: ${spellAttrs(attrs)}`, isVague: true }),
    subject: ({ sheet }, document) => ({ part: document.content, elements: [gridOf(document, sheet).element.tag()] }),
  },

  setSheetShapes: replacing<SetSheetShapes>({
    schema: schemaOf("setSheetShapes", { sheet: v.string(), content: THINGS, ...REPLACING }),
    appliesTo: "sheet",
    kinds: IN_CELL.setCellShapes,
    things: ({ content }) => content,
    holder: ({ sheet }, document) => listHolder(gridOf(document, sheet).element, "table:shapes"),
    line: () => setting("", "shapes"),
  }),

  setComment: inCell("setComment", "comment"),
  setCellShapes: inCell("setCellShapes", "shapes"),
  setRichText: inCell("setRichText", "text"),
};
