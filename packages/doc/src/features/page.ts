/** How a sheet prints. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import { type AttributeChanges, childOf, childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { prepareRichText, type RichText, readRichText, toParagraphs } from "../content/rich-text.js";
import { addressOfArea, parseArea } from "../core/address.js";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { checkOptions, checkWord, refuseOption, withoutUndefined } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { splitAddresses } from "../formula/reference.js";
import { type OnSheet, readAddress, storedAddress } from "../sheet/place.js";
import { AutomaticStyles } from "../styles/automatic.js";
import { propertySetsOf, SIDES, withProperties } from "../styles/properties.js";
import { storedStyleName } from "../styles/rename.js";

const PAPERS = {
  A3: ["29.7cm", "42cm"],
  A4: ["21cm", "29.7cm"],
  A5: ["14.8cm", "21cm"],
  B5: ["17.6cm", "25cm"],
  Letter: ["8.5in", "11in"],
  Legal: ["8.5in", "14in"],
  Tabloid: ["11in", "17in"],
} as const;
const REGIONS = ["left", "center", "right"] as const;

/** One centred text, or up to three side by side. */
export type HeaderOrFooter =
  RichText | { readonly left?: RichText; readonly center?: RichText; readonly right?: RichText };

/** The paper, margins, scale, header and footer that a sheet prints with. */
export interface PageSetup {
  /** A size of one's own is given upright. */
  readonly paper?: keyof typeof PAPERS | { readonly width: Length; readonly height: Length };
  readonly orientation?: "portrait" | "landscape";
  readonly margins?:
    | Length
    | { readonly top?: Length; readonly bottom?: Length; readonly left?: Length; readonly right?: Length };
  /** A percentage; or the number of pages to fit on, across and down or in all. */
  readonly scale?: number | { readonly across?: number; readonly down?: number } | { readonly pages: number };
  readonly center?: "none" | "horizontal" | "vertical" | "both";
  /** Such as "A1:F40". With none, all that is used prints. */
  readonly printRanges?: readonly string[];
  readonly header?: HeaderOrFooter | null;
  readonly footer?: HeaderOrFooter | null;
}

function masterNameOf({ book, grid }: OnSheet): string {
  return (
    book.styles.find("table", grid.element.getRaw("table:style-name"))?.attributes["style:master-page-name"] ||
    "Default"
  );
}

function findMaster(sheet: OnSheet): { master: OdfElement | undefined; layout: Markup | undefined } {
  const part = findPart(sheet.book.files, "styles.xml");
  const master = part?.root
    .child("office:master-styles")
    ?.children("style:master-page")
    .find((each) => each.getRaw("style:name") === masterNameOf(sheet));
  const layouts = part && AutomaticStyles.of(part).named(master?.getRaw("style:page-layout-name") ?? "");
  return { master, layout: layouts?.find(({ name }) => name === "style:page-layout") };
}

function readBand(sheet: OnSheet, master: OdfElement | undefined, name: string): HeaderOrFooter | null {
  const element = childOf(master?.toMarkup(), `style:${name}`);
  if (!master || !element || element.attributes["style:display"] === "false") return null;
  const textIn = (holder: Markup): RichText => {
    const runs = readRichText(childrenOf(holder, "text:p"), (style) =>
      AutomaticStyles.of(master.part)
        .named(style ?? "")
        .map((each) => sheet.book.styles.propertiesOf(each)),
    );
    return runs.every((run) => typeof run === "string") ? runs.join("") : runs;
  };
  const regions = REGIONS.flatMap((region) =>
    childrenOf(element, `style:region-${region}`).map((holder) => [region, textIn(holder)]),
  );
  return regions.length > 0 ? Object.fromEntries(regions.filter(([, text]) => text !== "")) : textIn(element);
}

export function pageOf(sheet: OnSheet): PageSetup {
  const { master, layout } = findMaster(sheet);
  const page = (layout && propertySetsOf(layout)["page-layout"]) ?? {};
  const sides = [page["fo:page-width"], page["fo:page-height"]] as (Length | undefined)[];
  const isLandscape =
    (page["style:print-orientation"] ?? (millimetres(sides[0]) > millimetres(sides[1]) && "landscape")) === "landscape";
  const [width, height] = isLandscape ? sides.reverse() : sides;
  const isNear = (a: string | undefined, b: string): boolean => Math.abs(millimetres(a) - millimetres(b)) < 1;
  const paper = (Object.keys(PAPERS) as (keyof typeof PAPERS)[]).find(
    (name) => isNear(width, PAPERS[name][0]) && isNear(height, PAPERS[name][1]),
  );
  const count = (name: string): number | undefined =>
    Number.parseFloat(page[`style:scale-to${name}`] ?? page[`loext:scale-to${name}`] ?? "") || undefined;
  const [pages, fit] = [count("-pages"), withoutUndefined({ across: count("-X"), down: count("-Y") })];
  return withoutUndefined({
    paper: paper ?? (width && height && { width, height }),
    orientation: isLandscape ? "landscape" : "portrait",
    margins: withoutUndefined(
      Object.fromEntries(SIDES.map((side) => [side, page[`fo:margin-${side}`] ?? page["fo:margin"]])),
    ),
    scale: pages ? { pages } : Object.keys(fit).length > 0 ? fit : (count("") ?? 100),
    center: (page["style:table-centering"] ?? "none") as "none",
    printRanges: splitAddresses(sheet.grid.element.getRaw("table:print-ranges") ?? "")
      .flatMap((stored) => readAddress(stored) ?? [])
      .map(({ area }) => addressOfArea(area)),
    header: readBand(sheet, master, "header"),
    footer: readBand(sheet, master, "footer"),
  });
}

function sizeChanges(setup: PageSetup, present: PageSetup): AttributeChanges {
  const { paper = present.paper ?? "A4", orientation = present.orientation } = setup;
  const [width, height] =
    typeof paper === "object"
      ? [checkLength("paper.width", paper.width), checkLength("paper.height", paper.height)]
      : PAPERS[checkWord("paper", paper, Object.keys(PAPERS) as (keyof typeof PAPERS)[])];
  const isLandscape = checkWord("orientation", orientation, ["portrait", "landscape"]) === "landscape";
  return {
    "fo:page-width": isLandscape ? height : width,
    "fo:page-height": isLandscape ? width : height,
    "style:print-orientation": orientation,
  };
}

function scaleChanges(scale: NonNullable<PageSetup["scale"]>, version: string | undefined): AttributeChanges {
  const names = [
    "style:scale-to",
    "style:scale-to-pages",
    ...["style", "loext"].flatMap((prefix) => [`${prefix}:scale-to-X`, `${prefix}:scale-to-Y`]),
  ];
  const cleared = Object.fromEntries(names.map((name) => [name, undefined]));
  if (typeof scale !== "object")
    return {
      ...cleared,
      "style:scale-to":
        scale >= 10 && scale <= 400 ? `${scale}%` : refuseOption("scale", "a percentage from 10 to 400", scale),
    };
  const counts: { pages?: number; across?: number; down?: number } = checkOptions("scale", scale, [
    "pages",
    "across",
    "down",
  ] as never[]);
  for (const [key, count] of Object.entries(counts))
    if (!(Number.isInteger(count) && count > 0)) refuseOption(`scale.${key}`, "a number of pages", count);
  // Fitting across and down came with ODF 1.3; LibreOffice had its own spelling before.
  const prefix = Number(version) >= 1.3 ? "style" : "loext";
  return {
    ...cleared,
    "style:scale-to-pages": counts.pages,
    [`${prefix}:scale-to-X`]: counts.across,
    [`${prefix}:scale-to-Y`]: counts.down,
  };
}

function prepareBand(sheet: OnSheet, name: string, given: HeaderOrFooter | null): (styles: AutomaticStyles) => Markup {
  if (given === null) return () => markup(`style:${name}`, { "style:display": false });
  const { options } = sheet.book;
  if (typeof given === "string" || Array.isArray(given)) {
    const build = prepareRichText(given as RichText, options);
    return (styles) => markup(`style:${name}`, {}, toParagraphs(build(styles)));
  }
  const texts = checkOptions(name, given as Exclude<HeaderOrFooter, RichText>, REGIONS);
  const builds = REGIONS.map((region) => [region, prepareRichText(texts[region] ?? "", options)] as const);
  return (styles) =>
    markup(
      `style:${name}`,
      {},
      builds.map(([region, build]) => markup(`style:region-${region}`, {}, toParagraphs(build(styles)))),
    );
}

/** The sheet's master page, which is first copied if it is "Default" or another sheet has it too. */
function ownMaster(sheet: OnSheet): OdfElement {
  const { book, grid } = sheet;
  const { master } = findMaster(sheet);
  const isShared =
    masterNameOf(sheet) === "Default" ||
    book.grids.some((other) => other !== grid && masterNameOf({ book, grid: other }) === masterNameOf(sheet));
  if (master && !isShared) return master;
  const container: OdfElement = ensurePart(book.files, "styles.xml").root.ensure("office:master-styles");
  let name = `Page ${grid.name}`;
  while (container.children().some((each) => each.getRaw("style:name") === storedStyleName(name))) name += "+";
  const names = { "style:name": storedStyleName(name), "style:display-name": name };
  const style = book.styles.derive("table", grid.element.getRaw("table:style-name"), (base) =>
    withAttributes(base, { "style:master-page-name": names["style:name"] }),
  );
  grid.element.setRaw("table:style-name", style);
  return container.add(withAttributes(master?.toMarkup() ?? markup("style:master-page"), names));
}

/** Changes what is given, for this sheet alone. */
export function setPage(sheet: OnSheet, setup: PageSetup): void {
  const { book, grid } = sheet;
  grid.checkPresent();
  const keys = ["paper", "orientation", "margins", "scale", "center", "printRanges", "header", "footer"] as const;
  const { paper, orientation, margins = {}, scale, center, printRanges } = checkOptions("the page", setup, keys);
  const sides =
    typeof margins === "string"
      ? SIDES.map((side) => [side, margins])
      : Object.entries(checkOptions("margins", margins, SIDES));
  const changes: AttributeChanges = {
    ...((paper ?? orientation) !== undefined && sizeChanges(setup, pageOf(sheet))),
    ...Object.fromEntries(
      sides.map(([side, length]) => [`fo:margin-${side}`, checkLength(`margins.${side}`, length ?? "", true)]),
    ),
    ...(scale !== undefined && scaleChanges(scale, book.styles.version)),
    ...(center !== undefined && {
      "style:table-centering": checkWord("center", center, ["none", "horizontal", "vertical", "both"]),
    }),
  };
  const bands = (["header", "footer"] as const).flatMap((name) =>
    setup[name] === undefined ? [] : [{ name, build: prepareBand(sheet, name, setup[name]) }],
  );
  if (printRanges !== undefined) {
    if (!Array.isArray(printRanges)) refuseOption("printRanges", "an array of ranges", printRanges);
    grid.element.setRaw(
      "table:print-ranges",
      printRanges.map((range) => storedAddress({ grid, area: parseArea(range) })).join(" ") || undefined,
    );
  }
  if (bands.length === 0 && Object.keys(changes).length === 0) return;

  let layout = withProperties(findMaster(sheet).layout ?? markup("style:page-layout"), "page-layout", changes);
  const master = ownMaster(sheet);
  const styles = AutomaticStyles.of(master.part);
  for (const { name, build } of bands) {
    for (const old of master.children()) if (old.name.startsWith(`style:${name}`)) old.remove();
    master.add(build(styles));
    const gap = { "fo:min-height": "0.75cm", [name === "header" ? "fo:margin-bottom" : "fo:margin-top"]: "0.25cm" };
    const space = markup(`style:${name}-style`, {}, [markup("style:header-footer-properties", gap)]);
    if (!childOf(layout, space.name))
      layout = withProperties({ ...layout, children: [...layout.children, space] }, "page-layout", {});
  }
  master.setRaw("style:page-layout-name", styles.share(layout, "pm"));
}
