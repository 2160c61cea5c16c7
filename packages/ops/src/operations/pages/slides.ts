/** The operations on the slides of a presentation, or the pages of a drawing, and on their shapes. All count from 1. */
import type { OdfDocument } from "@odfsmith/doc";
import type { OdfElement } from "@odfsmith/dom";
import { type Markup, OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { adoptThings, type WithFormats } from "../../basics/formats.js";
import { pageAt, pagesOf, renumberPages, shapesOf } from "../../basics/pages.js";
import { FORMATS, THING, type Thing } from "../../basics/things.js";
import { type Line, setting } from "../line.js";
import { mismatch, type Operation, type Operations, type Subject } from "../operation.js";
import { type Addressed, POSITIVE, schemaOf } from "../shapes.js";
import { checksumOfHeld, type Holder, REPLACING, type Replacing, replacing, tagHolderOf } from "../things.js";

interface OnSlide extends Addressed {
  readonly slide: number;
}

interface OnShape extends OnSlide {
  /** Counted from the back. */
  readonly shape: number;
  /** Whether it lies on the page with the slide's notes. */
  readonly inNotes?: boolean;
}

type Named<Name extends string, Fields> = Fields & { readonly name: Name };
type Adding = WithFormats & { readonly content: Thing };
type Formatting = Replacing & { readonly properties: Thing };

/** An operation on a slide or on one of its shapes. Their text has the operations of texts. */
export type SlideChange =
  | Named<"addSlide", OnSlide & Adding>
  | Named<"removeSlide", OnSlide & { readonly was?: string }>
  | Named<"moveSlide", OnSlide & { readonly to: number }>
  | Named<"formatSlide", OnSlide & Formatting>
  | Named<"addShape", OnShape & Adding>
  | Named<"removeShape", OnShape & { readonly was?: string }>
  | Named<"moveShape", OnShape & { readonly to: number }>
  | Named<"formatShape", OnShape & Formatting>;

type Own<Name> = Extract<SlideChange, { name: Name }>;
type Target = OnSlide & Partial<OnShape>;

const SHAPES = /^(draw|dr3d):(?!page$)/;

/** The slides, or the shapes of one, and the index that an operation has among them. */
function siblingsOf(
  { slide, shape, inNotes }: Target,
  document: OdfDocument,
): { parent: OdfElement; all: OdfElement[]; index: number } {
  if (shape === undefined) return { ...pagesOf(document), index: slide - 1 };
  const page = pageAt(document, slide);
  const parent = inNotes ? page.ensure("presentation:notes") : page;
  return { parent, all: shapesOf(parent), index: shape - 1 };
}

function elementAt(change: Target, document: OdfDocument): OdfElement {
  const { all, index } = siblingsOf(change, document);
  const found = all[index];
  if (found) return found;
  throw new OdfError(
    "not-found",
    `there is no ${change.shape === undefined ? "slide" : "shape"} ${index + 1}; the last is ${all.length}`,
  );
}

function insert(change: Target, document: OdfDocument, element: Markup): void {
  const { parent, all, index } = siblingsOf(change, document);
  if (index > all.length)
    throw new OdfError("invalid-address", `the place ${index + 1} is past the end, which is at ${all.length + 1}`);
  const last = all.at(-1);
  const beyond = parent
    .children()
    .find(({ name }) => /^(presentation:(notes|animations|settings)|anim:|office:annotation)/.test(name));
  parent.add(element, all[index]?.node ?? (last ? last.node.nextSibling : (beyond?.node ?? null)));
}

function heldAt(change: Target, document: OdfDocument): Pick<Holder, "part" | "elements"> {
  return { part: document.content, elements: [elementAt(change, document).toMarkup()] };
}

function remove(change: Target & { readonly was?: string }, document: OdfDocument): void {
  if (change.was !== undefined && change.was !== checksumOfHeld(heldAt(change, document)))
    throw mismatch("what it removes is not as expected");
  elementAt(change, document).remove();
}

const placeOf = ({ slide, inNotes }: Target): string => `Slide ${slide}${inNotes ? " notes" : ""}`;
const nothingIn = (document: OdfDocument): Subject => ({ part: document.content, elements: [] });

/** Runs an edit, after which the slides that are named by their numbers have their new ones. */
function renumbering(change: Target, document: OdfDocument, edit: () => void): void {
  edit();
  if (change.shape === undefined) renumberPages(document);
}

function adding<Change extends Target & Adding>(
  schema: v.GenericSchema<Change>,
  kinds: RegExp,
  line: (change: Change) => Line,
): Operation<Change> {
  return {
    schema,
    since: 2,
    appliesTo: "pages",
    apply(change, document) {
      const [element] = adoptThings(pagesOf(document).parent.part, change, [change.content], kinds);
      renumbering(change, document, () => insert(change, document, element as Markup));
    },
    line,
    subject: (change, document, { isAfter }) => (isAfter ? heldAt(change, document) : nothingIn(document)),
  };
}

function removing<Change extends Target>(
  schema: v.GenericSchema<Change>,
  line: (change: Change) => Line,
): Operation<Change> {
  return {
    schema,
    since: 2,
    appliesTo: "pages",
    apply: (change, document) => renumbering(change, document, () => remove(change, document)),
    line,
    subject: (change, document, { isAfter }) => (isAfter ? nothingIn(document) : heldAt(change, document)),
    withContext: (change, document) => ({ ...change, was: checksumOfHeld(heldAt(change, document)) }),
  };
}

function move(change: Target, to: Target, document: OdfDocument): void {
  const element = elementAt(change, document);
  const own = element.toMarkup();
  renumbering(change, document, () => {
    element.remove();
    insert(to, document, own);
  });
}

const tagHolder = (change: Target, document: OdfDocument): Holder => tagHolderOf(elementAt(change, document));

const ON_SHAPE = { slide: POSITIVE, shape: POSITIVE, inNotes: v.optional(v.boolean()) };
const WAS = { was: v.optional(v.string()) };
const inSlides = () => ({ kind: "slides" }) as const;

/** The entries of the operations on slides and shapes. */
export const SLIDE_OPERATIONS: Operations<SlideChange> = {
  addSlide: {
    ...adding<Own<"addSlide">>(
      schemaOf("addSlide", { slide: POSITIVE, content: THING, ...FORMATS }),
      /^draw:page$/,
      (change) => ({ place: placeOf(change), text: "slide added", isVague: true }),
    ),
    inverse: ({ slide }) => ({ name: "removeSlide", slide }),
    effect: inSlides,
  },

  removeSlide: {
    ...removing<Own<"removeSlide">>(schemaOf("removeSlide", { slide: POSITIVE, ...WAS }), (change) => ({
      place: placeOf(change),
      text: "slide removed",
      isVague: true,
    })),
    effect: inSlides,
  },

  moveSlide: {
    schema: schemaOf("moveSlide", { slide: POSITIVE, to: POSITIVE }),
    since: 2,
    appliesTo: "pages",
    apply: (change, document) => move(change, { slide: change.to }, document),
    inverse: ({ slide, to }) => ({ name: "moveSlide", slide: to, to: slide }),
    line: (change) => ({ place: placeOf(change), text: `moved, and is now slide ${change.to}` }),
    effect: inSlides,
  },

  formatSlide: replacing<Own<"formatSlide">>({
    schema: schemaOf("formatSlide", { slide: POSITIVE, properties: THING, ...REPLACING }),
    appliesTo: "pages",
    kinds: /^draw:page$/,
    things: ({ properties }) => [properties],
    holder: tagHolder,
    line: (change) => setting(placeOf(change), "properties"),
  }),

  addShape: adding<Own<"addShape">>(
    schemaOf("addShape", { ...ON_SHAPE, content: THING, ...FORMATS }),
    SHAPES,
    (change) => ({ place: placeOf(change), text: "shape added", isVague: true }),
  ),

  removeShape: removing<Own<"removeShape">>(schemaOf("removeShape", { ...ON_SHAPE, ...WAS }), (change) => ({
    place: placeOf(change),
    text: "shape removed",
    isVague: true,
  })),

  moveShape: {
    schema: schemaOf("moveShape", { ...ON_SHAPE, to: POSITIVE }),
    since: 2,
    appliesTo: "pages",
    apply: (change, document) => move(change, { ...change, shape: change.to }, document),
    inverse: (change) => ({ ...change, shape: change.to, to: change.shape }),
    line: (change) => ({
      place: placeOf(change),
      text: `shape ${change.shape} from the back is now shape ${change.to}`,
    }),
  },

  formatShape: replacing<Own<"formatShape">>({
    schema: schemaOf("formatShape", { ...ON_SHAPE, properties: THING, ...REPLACING }),
    appliesTo: "pages",
    kinds: SHAPES,
    things: ({ properties }) => [properties],
    holder: tagHolder,
    line: (change) => setting(`${placeOf(change)}, shape ${change.shape}`, "properties"),
  }),
};
