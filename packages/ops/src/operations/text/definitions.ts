/** The operations on styles, fonts, pages, headers and footers. */

import type { OdfDocument } from "@odfsmith/doc";
import { AutomaticStyles, Parts } from "@odfsmith/doc/inside";
import { findPart, type OdfElement } from "@odfsmith/dom";
import { isNcName, type Markup, markup, OdfError, shown, storableText, withAttributes } from "@odfsmith/xml";
import * as v from "valibot";
import { ATTRS, type Attrs, applyAttrs, familyIn } from "../../attrs/attrs.js";
import { type Bag, bagOfStyle, STYLE_ID, styleOf } from "../../attrs/bag.js";
import { LENGTH } from "../../attrs/codecs.js";
import { fromXml } from "../../basics/carried.js";
import type { Styled } from "../../basics/formats.js";
import { FORMATS, fromThing, THING, type Thing } from "../../basics/things.js";
import { spellAttrs } from "../line.js";
import type { Operations } from "../operation.js";
import type { Addressed } from "../shapes.js";
import { STYLES } from "../shapes.js";
import { listStyleOf } from "./list-styles.js";
import { findHeader, HEADER_TYPES } from "./session.js";
import type { Named } from "./shapes.js";
import { textSchema } from "./shapes.js";
import { sessionOf } from "./site.js";

interface OfStyle extends Addressed {
  readonly type: string;
  readonly styleId: string;
  readonly styleName?: string | null;
  readonly parent?: string | null;
  readonly attrs?: Attrs | null;
  readonly default?: boolean;
}

/** An operation on something that the content of a text refers to, or that stands around it. */
export type DefinitionChange =
  | Named<"addStyle" | "changeStyle" | "deleteStyle", OfStyle>
  | Named<"addFontDecl", Addressed & { readonly fontName: string; readonly attrs?: Attrs }>
  | Named<"documentLayout", Addressed & { readonly attrs: Attrs }>
  | Named<"addHeaderFooter", Addressed & { readonly id: string; readonly type: string }>
  | Named<"deleteHeaderFooterContent", Addressed & { readonly id: string }>
  | Named<
      "addListStyle",
      Addressed &
        Styled & {
          readonly listStyleId: string;
          readonly listDefinition?: Readonly<Record<string, unknown>>;
          /** The whole style. It is then automatic, and its id holds only for the operations that follow. */
          readonly xml?: string;
          /** The same as a thing. */
          readonly definition?: Thing;
          readonly context?: string;
        }
    >
  | Named<"deleteListStyle", Addressed & { readonly listStyleId: string }>
  | Named<"noOp", Addressed>;

/** By the Toolkit's type: ODF's family. */
export const STYLE_TYPES: Readonly<Record<string, string>> = {
  paragraph: "paragraph",
  character: "text",
  table: "table",
  column: "table-column",
  row: "table-row",
  cell: "table-cell",
  drawing: "graphic",
};

/** By the Toolkit's name: the attribute of a font's declaration. */
export const FONT_ATTRIBUTES = {
  family: "svg:font-family",
  familyGeneric: "style:font-family-generic",
  pitch: "style:font-pitch",
};

/** The Toolkit's id for the default style of a type, which has no name in ODF. */
export const defaultStyleId = (type: string): string => `default_${type}_style`;

const TAB_DISTANCE = "paragraph/style:tab-stop-distance";

type StyleChange = Extract<DefinitionChange, { styleId: string }>;

const keep = (element: Markup): Markup => element;
const namedStyles = (document: OdfDocument): OdfElement =>
  Parts.ensurePart(document.package, "styles.xml").root.ensure("office:styles");

function checkName(name: string): string {
  if (isNcName(name)) return name;
  throw new OdfError("invalid-changes", `${shown(name)} cannot be the id of a style`);
}

function findStyle(
  document: OdfDocument,
  { type, styleId }: Pick<StyleChange, "type" | "styleId">,
): OdfElement | undefined {
  if (!Object.hasOwn(STYLE_TYPES, type)) throw new OdfError("invalid-changes", `${shown(type)} is not a type of style`);
  const isDefault = styleId === defaultStyleId(type);
  const all = findPart(document.package, "styles.xml")
    ?.root.child("office:styles")
    ?.children(isDefault ? "style:default-style" : "style:style");
  return all?.find(
    (each) => (isDefault || each.getRaw("style:name") === styleId) && each.getRaw("style:family") === STYLE_TYPES[type],
  );
}

/** Puts the change on top of the properties in `bag`, and stores the style in the place of any that has its id. */
function writeStyle(document: OdfDocument, change: StyleChange, bag: Bag): void {
  const { type, styleId, styleName, parent } = change;
  const old = findStyle(document, change);
  const isDefault = styleId === defaultStyleId(type);

  applyAttrs(bag, change.attrs ?? undefined, keep);
  if (parent && parent !== defaultStyleId(type)) bag.set(STYLE_ID, storableText(parent));
  else if (parent !== undefined) bag.delete(STYLE_ID);
  if (styleName && styleName !== styleId && !isDefault) bag.set("style/style:display-name", storableText(styleName));
  else if (styleName === null) bag.delete("style/style:display-name");

  const body = styleOf(bag, isDefault ? "style:default-style" : "style:style");
  const style = markup(
    body.name,
    {
      "style:name": isDefault ? undefined : storableText(styleId),
      "style:family": STYLE_TYPES[type],
      ...body.attributes,
    },
    body.children,
  );
  if (old) old.become(style);
  else namedStyles(document).add(style, null);
}

function existing(document: OdfDocument, change: StyleChange): OdfElement {
  const style = findStyle(document, change);
  if (style) return style;
  throw new OdfError("not-found", `there is no ${change.type} style ${shown(change.styleId)}`);
}

function listStyles(document: OdfDocument, name: string): OdfElement[] {
  const containers: (OdfElement | undefined)[] = [
    document.content.root.child("office:automatic-styles"),
    findPart(document.package, "styles.xml")?.root.child("office:styles"),
  ];
  return containers.flatMap(
    (container) => container?.children("text:list-style").filter((each) => each.getRaw("style:name") === name) ?? [],
  );
}

/** The page layout of the "Standard" master page, or else of the first. */
export function mainLayout(document: OdfDocument): { master: OdfElement; layout: Markup | undefined } | undefined {
  const master = Parts.mainMaster(document);
  if (!master) return undefined;
  const [layout] = AutomaticStyles.of(master.part).named(master.getRaw("style:page-layout-name") ?? "");
  return { master, layout };
}

/** ODF keeps the distance of tab stops in the default style of paragraphs. */
function setTabDistance(document: OdfDocument, distance: number): void {
  const target = { name: "changeStyle", type: "paragraph", styleId: defaultStyleId("paragraph") } as const;
  const defaults = new Map(bagOfStyle(findStyle(document, target)?.toMarkup() ?? markup("style:default-style")));
  if (LENGTH.read(String(defaults.get(TAB_DISTANCE))) === distance) return;
  defaults.set(TAB_DISTANCE, LENGTH.write(distance) ?? "");
  writeStyle(document, target, defaults);
}

function setLayout(document: OdfDocument, attrs: Attrs): void {
  const { defaultTabStop } = familyIn(attrs, "document");
  if (typeof defaultTabStop === "number") setTabDistance(document, defaultTabStop);
  if (attrs.page === undefined) return;

  const main = mainLayout(document);
  const master = main?.master ?? Parts.ensureMaster(document, "Standard");
  const bag = new Map(bagOfStyle(main?.layout ?? markup("style:page-layout")));
  applyAttrs(bag, { page: attrs.page }, keep);
  const name = AutomaticStyles.of(master.part).share(styleOf(bag, "style:page-layout"), "pm");
  master.setRaw("style:page-layout-name", name);
}

/** A diff never gives "panose1", but the Toolkit's files have it. */
const FONT_NAMES = new Map([...Object.entries(FONT_ATTRIBUTES), ["panose1", "svg:panose-1"]]);

/** Declares a font in both parts, in the place of any that has its name. Unknown short names are passed over. */
function declareFont(document: OdfDocument, fontName: string, attrs: Attrs): void {
  const attributes: Record<string, string> = { "style:name": fontName };
  for (const [key, value] of Object.entries(attrs)) {
    const name = FONT_NAMES.get(key) ?? key;
    if (name.includes(":") && value !== null) attributes[name] = Array.isArray(value) ? value.join(" ") : String(value);
  }

  const face = markup("style:font-face", attributes);
  for (const part of [document.content, Parts.ensurePart(document.package, "styles.xml")]) {
    const container = part.root.ensure("office:font-face-decls");
    const old = container.children().find((each) => each.getRaw("style:name") === fontName);
    container.add(face, old?.node ?? null);
    old?.remove();
  }
}

const TEXT = v.optional(v.nullable(v.string()));
const STYLE = {
  type: v.string(),
  styleId: v.string(),
  styleName: TEXT,
  parent: TEXT,
  attrs: v.optional(v.nullable(ATTRS)),
  default: v.optional(v.boolean()),
};

/** Only the diff of texts gives these, but those that touch nothing but styles and fonts work on any document. */
export const DEFINITION_OPERATIONS: Operations<DefinitionChange> = {
  addStyle: {
    schema: textSchema("addStyle", STYLE),
    appliesTo: "any",
    apply: (change, document) => writeStyle(document, change, new Map()),
    line: ({ styleId, attrs }) => ({
      place: `Style ${styleId}`,
      text: ["added", spellAttrs(attrs)].filter(Boolean).join(": "),
    }),
  },

  changeStyle: {
    schema: textSchema("changeStyle", STYLE),
    appliesTo: "any",
    apply: (change, document) =>
      writeStyle(document, change, new Map(bagOfStyle(existing(document, change).toMarkup()))),
    line: ({ styleId, attrs }) => ({
      place: `Style ${styleId}`,
      text: spellAttrs(attrs) || "name or parent set",
      isVague: true,
    }),
    subject: (change, document) => ({
      part: existing(document, change).part,
      elements: [existing(document, change).toMarkup()],
    }),
  },

  deleteStyle: {
    schema: textSchema("deleteStyle", STYLE),
    appliesTo: "any",
    apply: (change, document) => existing(document, change).remove(),
    line: ({ styleId }) => ({ place: `Style ${styleId}`, text: "deleted" }),
  },

  addFontDecl: {
    schema: textSchema("addFontDecl", { fontName: v.string(), attrs: v.optional(ATTRS) }),
    appliesTo: "any",
    apply: ({ fontName, attrs = {} }, document) => declareFont(document, fontName, attrs),
    line: ({ fontName }) => ({ place: "Fonts", text: `${fontName} declared` }),
  },

  documentLayout: {
    schema: textSchema("documentLayout", { attrs: ATTRS }),
    appliesTo: "any",
    apply: ({ attrs }, document) => setLayout(document, attrs),
    line: ({ attrs }) => ({ place: "Page", text: spellAttrs(attrs), isVague: true }),
    subject(_, document) {
      const master = mainLayout(document)?.master;
      return { part: master?.part ?? document.content, elements: master ? [master.tag()] : [] };
    },
  },

  addHeaderFooter: {
    schema: textSchema("addHeaderFooter", { id: v.string(), type: v.picklist(HEADER_TYPES.map(({ type }) => type)) }),
    appliesTo: "text",
    apply({ id, type }, document, run) {
      const name = HEADER_TYPES.find((each) => each.type === type)?.element ?? "";
      const master = id.startsWith(`${type}_`)
        ? Parts.ensureMaster(document, id.slice(type.length + 1))
        : (mainLayout(document)?.master ?? Parts.ensureMaster(document, "Standard"));
      master.child(name)?.remove();
      sessionOf(document, run).headers.set(id, master.add(markup(name)));
    },
    line: ({ id }) => ({ place: "Page", text: `${id.replaceAll("_", " ")} added` }),
  },

  deleteHeaderFooterContent: {
    schema: textSchema("deleteHeaderFooterContent", { id: v.string() }),
    appliesTo: "text",
    apply({ id }, document, run) {
      const { headers } = sessionOf(document, run);
      const header = headers.get(id) ?? findHeader(document, id);
      if (!header) throw new OdfError("not-found", `there is no header or footer ${shown(id)}`);
      header.remove();
      headers.delete(id);
    },
    line: ({ id }) => ({ place: "Page", text: `${id.replaceAll("_", " ")} removed` }),
  },

  addListStyle: {
    schema: textSchema("addListStyle", {
      listStyleId: v.string(),
      listDefinition: v.optional(v.record(v.string(), v.unknown())),
      xml: v.optional(v.string()),
      context: v.optional(v.string()),
      styles: STYLES,
      definition: v.optional(THING),
      ...FORMATS,
    }),
    appliesTo: "text",
    keepsSessions: true,
    apply(change, document, run) {
      const { listStyleId, listDefinition = {}, xml, definition } = change;
      const session = sessionOf(document, run);
      if (xml === undefined && !definition) {
        const style = withAttributes(listStyleOf(listDefinition), { "style:name": checkName(listStyleId) });
        const [old] = listStyles(document, listStyleId);
        if (old) old.become(style);
        else namedStyles(document).add(style, null);
        return;
      }
      session.attempt(() => {
        const story = session.story(change.context);
        const style = session.adopter(
          story,
          change,
        )(definition ? fromThing(definition, /^text:list-style$/) : fromXml(xml ?? "", ["text:list-style"]));
        session.aliasesIn(story.part).set(listStyleId, story.styles.share(style, "L", listStyleId));
      });
    },
    line: ({ listStyleId }) => ({ place: `List style ${listStyleId}`, text: "defined" }),
  },

  deleteListStyle: {
    schema: textSchema("deleteListStyle", { listStyleId: v.string() }),
    appliesTo: "any",
    apply: ({ listStyleId }, document) => listStyles(document, listStyleId)[0]?.remove(),
    line: ({ listStyleId }) => ({ place: `List style ${listStyleId}`, text: "deleted" }),
  },

  noOp: {
    schema: textSchema("noOp", {}),
    appliesTo: "any",
    keepsSessions: true,
    apply() {},
    line: () => undefined,
  },
};
