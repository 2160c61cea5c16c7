/** Compares two text documents. What this leaves in styles.xml is then compared as XML. */
import { type AutomaticStyles, type Item, mastersOf, type OdfDocument } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import { difference } from "../../attrs/attrs.js";
import { type Bag, bagOfStyle, STYLE_ID } from "../../attrs/bag.js";
import { LENGTH } from "../../attrs/codecs.js";
import { SHORT_NAMES } from "../../attrs/short-names.js";
import { defaultStyleId, FONT_ATTRIBUTES, mainLayout, STYLE_TYPES } from "../../operations/text/definitions.js";
import { findHeader, HEADER_TYPES, TextSession } from "../../operations/text/session.js";
import type { Recorder } from "../recorder.js";
import { compareBlocks } from "./blocks.js";
import { compareInline } from "./inline.js";
import { PartDiff, type Path, StoryDiff } from "./story.js";

const NO_STYLES = (): undefined => undefined;
const STYLE_FAMILIES = Object.keys(SHORT_NAMES).filter((family) => family !== "field" && family !== "page");
const DISPLAY_NAME = "style/style:display-name";

function compareChildren(story: StoryDiff, path: Path, wanted: Item): void {
  if (wanted.kind === "paragraph") compareInline(story, path, wanted);
  else compareBlocks(story, path, wanted);
}

function fontsOf(document: OdfDocument): Map<string | undefined, Markup> {
  return new Map(
    childrenOf(document.content.root.child("office:font-face-decls")?.toMarkup()).map((face) => [
      face.attributes["style:name"],
      face,
    ]),
  );
}

function diffFonts(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const old = fontsOf(ours);
  for (const [fontName, { attributes }] of fontsOf(theirs)) {
    if (fontName === undefined || old.has(fontName)) continue;
    const short = (name: string): string =>
      Object.entries(FONT_ATTRIBUTES).find(([, own]) => own === name)?.[0] ?? name;
    const entries = Object.entries(attributes).filter(([name]) => name !== "style:name" && !name.startsWith("xmlns"));
    recorder.make({
      name: "addFontDecl",
      fontName,
      attrs: Object.fromEntries(entries.map(([name, value]) => [short(name), value])),
    });
  }
}

function namedStylesOf(document: OdfDocument): Map<string, { type: string; styleId: string; bag: Bag }> {
  const all = childrenOf(findPart(document.package, "styles.xml")?.root.child("office:styles")?.toMarkup()).flatMap(
    (style) => {
      const type = Object.keys(STYLE_TYPES).find((key) => STYLE_TYPES[key] === style.attributes["style:family"]);
      const styleId =
        type &&
        (style.name === "style:default-style"
          ? defaultStyleId(type)
          : style.name === "style:style" && style.attributes["style:name"]);
      return type && styleId ? [[`${type} ${styleId}`, { type, styleId, bag: bagOfStyle(style) }] as const] : [];
    },
  );
  return new Map(all);
}

function diffNamedStyles(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const [old, wanted] = [namedStylesOf(ours), namedStylesOf(theirs)];
  for (const [key, { type, styleId }] of old)
    if (!wanted.has(key)) recorder.make({ name: "deleteStyle", type, styleId });
  const withoutNames = (bag: Bag): Bag => new Map([...bag].filter(([key]) => key !== STYLE_ID && key !== DISPLAY_NAME));
  for (const [key, { type, styleId, bag }] of wanted) {
    const before = old.get(key)?.bag ?? new Map();
    const attrs = difference(withoutNames(before), withoutNames(bag), NO_STYLES, NO_STYLES, STYLE_FAMILIES)?.attrs;
    const changed = (field: string, own: string) =>
      before.get(own) === bag.get(own) ? {} : { [field]: bag.get(own) ?? null };
    const fields = { ...changed("styleName", DISPLAY_NAME), ...changed("parent", STYLE_ID), ...(attrs && { attrs }) };
    if (!old.has(key))
      recorder.make({
        name: "addStyle",
        type,
        styleId,
        ...(styleId === defaultStyleId(type) && { default: true }),
        ...fields,
      });
    else if (Object.keys(fields).length > 0) recorder.make({ name: "changeStyle", type, styleId, ...fields });
  }
}

function diffLayout(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const [old, wanted] = [mainLayout(ours), mainLayout(theirs)];
  if (!wanted || (old?.master.getRaw("style:name") ?? "Standard") !== wanted.master.getRaw("style:name")) return;
  const pageOf = (layout: Markup | undefined): Bag =>
    new Map([...bagOfStyle(layout ?? markup("style:page-layout"))].filter(([key]) => key.startsWith("page/")));
  const attrs = difference(pageOf(old?.layout), pageOf(wanted.layout), NO_STYLES, NO_STYLES, ["page"])?.attrs;
  const distance = namedStylesOf(theirs)
    .get(`paragraph ${defaultStyleId("paragraph")}`)
    ?.bag.get("paragraph/style:tab-stop-distance");
  const defaultTabStop = old ? undefined : LENGTH.read(String(distance));
  if (attrs)
    recorder.make({
      name: "documentLayout",
      attrs: { ...(defaultTabStop !== undefined && { document: { defaultTabStop } }), ...attrs },
    });
}

export function diffText(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  diffFonts(recorder, ours, theirs);
  diffNamedStyles(recorder, ours, theirs);
  diffLayout(recorder, ours, theirs);
  const [work, target] = [recorder.text(), new TextSession(theirs)];
  const parts = new Map<AutomaticStyles, PartDiff>();
  const compare = (context: string): void => {
    const [own, other] = [work.story(context), target.story(context)];
    const part = parts.get(own.styles) ?? new PartDiff(recorder, own.styles, other.styles);
    parts.set(own.styles, part);
    new StoryDiff(part, context, () => work.story(context).root, compareChildren).compareChildren([], other.root);
  };
  try {
    for (const master of mastersOf(theirs)) {
      for (const { type, element } of HEADER_TYPES) {
        const id = `${type}_${master.getRaw("style:name")}`;
        if (master.child(element) && !findHeader(ours, id)) recorder.make({ name: "addHeaderFooter", id, type });
        if (master.child(element)) compare(id);
        else if (findHeader(ours, id)) recorder.make({ name: "deleteHeaderFooterContent", id });
      }
    }
    compare("");
    work.dropBody();
  } finally {
    target.flush();
  }
}
