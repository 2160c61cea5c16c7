/** Copies a slide or a drawing's page, within its document or into another. */
import type { OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { childrenOf, elementsIn, type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { lengthOf } from "../core/length.js";
import { ensurePart } from "../core/parts.js";
import { Carrier, type CarrierOptions } from "../embedding/carrier.js";
import { type NameKind, TakenNames } from "../embedding/names.js";
import { AutomaticStyles } from "../styles/automatic.js";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import { entriesOf, MASTERS, shelve } from "../styles/shelves.js";
import type { StoryHome } from "../text/editing.js";
import type { TextStyles } from "../text/text-styles.js";
import { bringMaster, namesFor } from "./copy-master.js";
import { type Box, mappingBetween } from "./geometry.js";
import { MASTER, masterOrFirst, PAGE_LAYOUT, pageBoxOf, WIDE_SCREEN } from "./masters.js";
import { insertPage, neighboursOf, shareDeclaration } from "./pages.js";
import { mappingOnto, withMappedShapes, withScaledLengths } from "./scaling.js";

const USES = /^presentation:use-(header|footer|date-time)-name$/;

/** By target and source: the names that pages have in the target or are to get there, and those that have arrived. */
const pageNames = new WeakMap<OdfPackage, WeakMap<OdfPackage, { names: Map<string, string>; arrived: Set<string> }>>();

/** A link to another slide leads to that slide's copy, even if it is made later. In one deck, it stays as it is. */
function pageRenamer(from: OdfPackage, to: OdfPackage, own: string | undefined): CarrierOptions["rename"] {
  const bySource = pageNames.get(to) ?? new WeakMap();
  const known = bySource.get(from) ?? { names: new Map<string, string>(), arrived: new Set<string>() };
  pageNames.set(to, bySource.set(from, known));
  if (own !== undefined && known.arrived.has(own)) known.names.delete(own);
  if (own !== undefined) known.arrived.add(own);

  const taken = TakenNames.of(to);
  return (kind: NameKind, name: string) => {
    // Only ids and the names of pages need to be unique in a deck.
    if (kind !== "page") return kind === "id" ? undefined : name;
    if (from === to && name !== own) return name;
    if (!known.names.has(name)) known.names.set(name, taken.claim(kind, name));
    return known.names.get(name);
  };
}

/** A new deck takes the size of the first slide that is copied into it. */
function resize({ styles }: StoryHome, size: Box): void {
  const part = ensurePart(styles.files, "styles.xml");
  const automatic = AutomaticStyles.of(part);
  const page = {
    "fo:page-width": lengthOf(size.width),
    "fo:page-height": lengthOf(size.height),
    "style:print-orientation": size.width > size.height ? "landscape" : "portrait",
  };
  for (const master of part.root.child("office:master-styles")?.children("style:master-page") ?? []) {
    const [layout] = automatic.named(master.getRaw(PAGE_LAYOUT) ?? "");
    const resized = layout && automatic.share(withProperties(layout, "page-layout", page), "PM");
    master.become(
      withAttributes(withMappedShapes(master.toMarkup(), mappingBetween(WIDE_SCREEN, size)), {
        [PAGE_LAYOUT]: resized,
      }),
    );
  }
}

function bringLayers(page: Markup, master: Markup | undefined, from: OdfPackage, to: OdfPackage): void {
  const setIn = (files: OdfPackage): Markup | undefined =>
    entriesOf(files, MASTERS).find(({ name }) => name === "draw:layer-set");
  const used = new Set(
    [...elementsIn(page), ...(master ? elementsIn(master) : [])].map(({ attributes }) => attributes["draw:layer"]),
  );
  for (const { attributes } of childrenOf(setIn(to))) used.delete(attributes["draw:name"]);
  const missing = childrenOf(setIn(from)).filter(({ attributes }) => used.has(attributes["draw:name"]));
  if (missing.length === 0) return;
  if (!setIn(to)) shelve(to, MASTERS, { name: "draw:layer-set", attributes: {}, children: [] });
  const set = ensurePart(to, "styles.xml").root.ensure("office:master-styles").ensure("draw:layer-set");
  for (const layer of missing) set.add(layer);
}

/** The page with the names that its header, footer and date have in the other deck. */
function withDeclarations(page: Markup, from: OdfElement, to: OdfElement, carrier: Carrier): Markup {
  return mapElements(page, (element) => {
    let result = element;
    for (const [key, name] of Object.entries(element.attributes)) {
      const kind = USES.exec(key)?.[1];
      if (!kind) continue;
      const declaration = from
        .children(`presentation:${kind}-decl`)
        .find((each) => each.getRaw("presentation:name") === name);
      result = withAttributes(result, {
        [key]: declaration && shareDeclaration(to, carrier.styles.adopt(declaration.toMarkup())),
      });
    }
    return result;
  });
}

/** LibreOffice fills and outlines a frame as its style says, unless that style is the one called "standard". */
function withBareFrames(page: Markup, styles: TextStyles): Markup {
  return mapElements(page, (element) => {
    const name = element.name === "draw:frame" ? element.attributes["draw:style-name"] : undefined;
    const own = styles.findAutomatic("graphic", name);
    if (!/^standard_20_\d+$/.test(own?.attributes["style:parent-style-name"] ?? name ?? "")) return element;
    const bare = (style: Markup): Markup =>
      withProperties(style, "graphic", {
        "draw:fill": "none",
        "draw:stroke": "none",
        ...propertySetsOf(style).graphic,
      });
    return withAttributes(element, { "draw:style-name": styles.derive("graphic", name, bare) });
  });
}

/** Where a copy goes, and whose master it gets. */
export interface CopyPlace {
  readonly next: OdfElement | undefined;
  /** The stored name of one of the target's masters to use. By default, the page's own comes along. */
  readonly master: string | undefined;
  readonly onWarning: (message: string) => void;
}

/** `from` and `to` have the bodies. Returns the copy. */
export function copyPage(
  element: OdfElement,
  from: StoryHome,
  to: StoryHome,
  { next, master: wanted, onWarning }: CopyPlace,
): OdfElement {
  const source = from.styles.files;
  const target = to.styles.files;
  const page = element.toMarkup();
  const master = masterOrFirst(source, page.attributes[MASTER]);
  const size = pageBoxOf(source, master);
  const [neighbour] = neighboursOf(to.element, next);
  const usual = (): Markup | undefined => masterOrFirst(target, wanted ?? neighbour?.getRaw(MASTER));
  const isNewDeck = !neighbour && wanted === undefined && !mappingOnto(pageBoxOf(target, usual()), WIDE_SCREEN);
  if (isNewDeck && mappingOnto(size, WIDE_SCREEN)) resize(to, size);

  const mapping = source === target || !usual() ? undefined : mappingOnto(size, pageBoxOf(target, usual()));
  const mapped = (root: Markup): Markup => (mapping ? withMappedShapes(root, mapping) : root);
  const fit = (each: Markup): Markup => withScaledLengths(each, mapping?.scaleX ?? 1);
  const rename = pageRenamer(source, target, page.attributes["draw:name"]);
  const carrierFor = (settled: CarrierOptions["settled"]): Carrier =>
    new Carrier(source, target, { fit, rename, onWarning, settled, targetWins: source === target });
  const finish = (adopted: Markup): Markup =>
    mapping ? withAttributes(mapped(adopted), { [PAGE_LAYOUT]: usual()?.attributes[PAGE_LAYOUT] }) : adopted;

  const name = master?.attributes["style:name"] ?? "";
  const given = wanted ?? (source === target ? name : undefined);
  const carrier =
    master && given === undefined
      ? bringMaster(master, source, target, carrierFor, finish)
      : carrierFor(namesFor(name, given ?? name));
  const own = withAttributes(page, { [MASTER]: master ? name : page.attributes[MASTER] });
  const copy = withDeclarations(mapped(carrier.styles.adopt(own)), from.element, to.element, carrier);
  bringLayers(page, master, source, target);
  const added = insertPage(to.element, source === target ? copy : withBareFrames(copy, to.styles), next);
  carrier.taken?.settle();
  return added;
}
