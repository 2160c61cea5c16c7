/** How a sheet prints. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import { addressOfArea, parseArea, splitAddresses } from "@odfsmith/formula";
import { type AttributeChanges, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { NO_BANDS } from "../core/blank.js";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { checkOptions, checkWord, refuseOption, withoutUndefined } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { type OnSheet, readAddress, storedAddress } from "../sheet/place.js";
import { AutomaticStyles } from "../styles/automatic.js";
import { propertySetsOf, SIDES, withProperties } from "../styles/properties.js";
import { storedStyleName } from "../styles/rename.js";
import {
  type BandLayout,
  type HeaderOrFooter,
  prepareBand,
  prepareBandLayout,
  readBand,
  readBandLayout,
} from "./page-bands.js";

const PAPERS = {
  A3: ["29.7cm", "42cm"],
  A4: ["21cm", "29.7cm"],
  A5: ["14.8cm", "21cm"],
  B5: ["17.6cm", "25cm"],
  Letter: ["8.5in", "11in"],
  Legal: ["8.5in", "14in"],
  Tabloid: ["11in", "17in"],
} as const;

type PaperName = keyof typeof PAPERS;
type PageProperties = Readonly<Record<string, string | undefined>>;

const PAPER_NAMES = Object.keys(PAPERS) as PaperName[];
const KEYS = [
  "paper",
  "orientation",
  "margins",
  "scale",
  "center",
  "printRanges",
  "header",
  "footer",
  "headerLayout",
  "footerLayout",
] as const;
const SCALE_ATTRIBUTES = [
  "style:scale-to",
  "style:scale-to-pages",
  "style:scale-to-X",
  "style:scale-to-Y",
  "loext:scale-to-X",
  "loext:scale-to-Y",
];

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
  /** The height and margins of the header. */
  readonly headerLayout?: BandLayout;
  readonly footerLayout?: BandLayout;
}

/** The stored name of the master page that a sheet prints with. */
export function masterNameOf({ book, grid }: OnSheet): string {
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

/** The name of a paper size, to within a millimetre, or else the size itself. The sides are those of an upright page. */
function paperOf(width: Length | undefined, height: Length | undefined): PageSetup["paper"] {
  if (!width || !height) return undefined;
  const isNear = (a: string, b: string): boolean => Math.abs(millimetres(a) - millimetres(b)) < 1;
  const name = PAPER_NAMES.find((each) => isNear(width, PAPERS[each][0]) && isNear(height, PAPERS[each][1]));
  return name ?? { width, height };
}

function scaleOf(page: PageProperties): PageSetup["scale"] {
  const number = (name: string): number | undefined =>
    Number.parseFloat(page[`style:${name}`] ?? page[`loext:${name}`] ?? "") || undefined;

  const pages = number("scale-to-pages");
  if (pages) return { pages };
  const fit = withoutUndefined({ across: number("scale-to-X"), down: number("scale-to-Y") });
  if (Object.keys(fit).length > 0) return fit;
  return number("scale-to") ?? 100;
}

/** The setup that a sheet has through its master page. The paper, and any margin, is absent if the file gives none. */
export function pageOf(sheet: OnSheet): PageSetup {
  const { master, layout } = findMaster(sheet);
  const page = (layout && propertySetsOf(layout)["page-layout"]) ?? {};
  const width = page["fo:page-width"] as Length | undefined;
  const height = page["fo:page-height"] as Length | undefined;
  const stated = page["style:print-orientation"];
  const isLandscape = stated === undefined ? millimetres(width) > millimetres(height) : stated === "landscape";
  const margins = SIDES.map((side) => [side, page[`fo:margin-${side}`] ?? page["fo:margin"]]);

  return withoutUndefined({
    paper: isLandscape ? paperOf(height, width) : paperOf(width, height),
    orientation: isLandscape ? "landscape" : "portrait",
    margins: withoutUndefined(Object.fromEntries(margins)),
    scale: scaleOf(page),
    center: (page["style:table-centering"] ?? "none") as "none",
    printRanges: splitAddresses(sheet.grid.element.getRaw("table:print-ranges") ?? "")
      .flatMap((stored) => readAddress(stored) ?? [])
      .map(({ area }) => addressOfArea(area)),
    header: readBand(sheet.book, master, "header"),
    footer: readBand(sheet.book, master, "footer"),
    headerLayout: readBandLayout("header", layout),
    footerLayout: readBandLayout("footer", layout),
  });
}

function uprightSize(paper: NonNullable<PageSetup["paper"]>): { width: string; height: string } {
  if (typeof paper === "object") {
    return { width: checkLength("paper.width", paper.width), height: checkLength("paper.height", paper.height) };
  }
  const [width, height] = PAPERS[checkWord("paper", paper, PAPER_NAMES)];
  return { width, height };
}

function sizeChanges(setup: PageSetup, present: PageSetup): AttributeChanges {
  const { paper = present.paper ?? "A4", orientation = present.orientation } = setup;
  const { width, height } = uprightSize(paper);
  const isLandscape = checkWord("orientation", orientation, ["portrait", "landscape"]) === "landscape";
  return {
    "fo:page-width": isLandscape ? height : width,
    "fo:page-height": isLandscape ? width : height,
    "style:print-orientation": orientation,
  };
}

function scaleChanges(scale: NonNullable<PageSetup["scale"]>, version: string | undefined): AttributeChanges {
  const cleared = Object.fromEntries(SCALE_ATTRIBUTES.map((name) => [name, undefined]));
  if (typeof scale !== "object") {
    if (!(scale >= 10 && scale <= 400)) refuseOption("scale", "a percentage from 10 to 400", scale);
    return { ...cleared, "style:scale-to": `${scale}%` };
  }

  const counts: { pages?: number; across?: number; down?: number } = scale;
  checkOptions("scale", counts, ["pages", "across", "down"]);
  for (const [key, count] of Object.entries(counts)) {
    if (!(Number.isInteger(count) && count > 0)) refuseOption(`scale.${key}`, "a number of pages", count);
  }
  // Fitting across and down came with ODF 1.3; LibreOffice had its own spelling before.
  const prefix = Number(version) >= 1.3 ? "style" : "loext";
  return {
    ...cleared,
    "style:scale-to-pages": counts.pages,
    [`${prefix}:scale-to-X`]: counts.across,
    [`${prefix}:scale-to-Y`]: counts.down,
  };
}

function marginChanges(margins: NonNullable<PageSetup["margins"]>): AttributeChanges {
  const sides =
    typeof margins === "string"
      ? SIDES.map((side) => [side, margins])
      : Object.entries(checkOptions("margins", margins, SIDES));
  return Object.fromEntries(
    sides.map(([side, length]) => [`fo:margin-${side}`, checkLength(`margins.${side}`, length ?? "", true)]),
  );
}

/** Checks what a setup says of the page layout, and gives the changes to its properties. */
function layoutChanges(sheet: OnSheet, setup: PageSetup): AttributeChanges {
  const { paper, orientation, margins = {}, scale, center } = setup;
  const changes: Record<string, AttributeChanges[string]> = {};
  if ((paper ?? orientation) !== undefined) Object.assign(changes, sizeChanges(setup, pageOf(sheet)));
  Object.assign(changes, marginChanges(margins));
  if (scale !== undefined) Object.assign(changes, scaleChanges(scale, sheet.book.styles.version));
  if (center !== undefined) {
    changes["style:table-centering"] = checkWord("center", center, ["none", "horizontal", "vertical", "both"]);
  }
  return changes;
}

function setPrintRanges({ grid }: OnSheet, ranges: readonly string[]): void {
  if (!Array.isArray(ranges)) refuseOption("printRanges", "an array of ranges", ranges);
  const stored = ranges.map((range) => storedAddress({ grid, area: parseArea(range) }));
  grid.element.setRaw("table:print-ranges", stored.join(" ") || undefined);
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
  return container.add(withAttributes(master?.toMarkup() ?? markup("style:master-page", {}, NO_BANDS), names));
}

/** Changes what is given, for this sheet alone. */
export function setPage(sheet: OnSheet, setup: PageSetup): void {
  sheet.grid.checkPresent();
  checkOptions("the page", setup, KEYS);
  const changes = layoutChanges(sheet, setup);
  const bands = (["header", "footer"] as const).flatMap((name) =>
    setup[name] === undefined ? [] : [{ name, build: prepareBand(sheet.book, name, setup[name]) }],
  );
  const rooms = (["header", "footer"] as const).flatMap((name) => {
    const given = setup[`${name}Layout`];
    return given === undefined && setup[name] === undefined ? [] : prepareBandLayout(name, given ?? {});
  });

  if (setup.printRanges !== undefined) setPrintRanges(sheet, setup.printRanges);
  if (rooms.length === 0 && Object.keys(changes).length === 0) return;

  let layout = withProperties(findMaster(sheet).layout ?? markup("style:page-layout"), "page-layout", changes);
  const master = ownMaster(sheet);
  const styles = AutomaticStyles.of(master.part);
  for (const { name, build } of bands) {
    for (const old of master.children()) if (old.name.startsWith(`style:${name}`)) old.remove();
    master.add(build(styles));
  }
  for (const withRoom of rooms) layout = withRoom(layout);
  master.setRaw("style:page-layout-name", styles.share(layout, "pm"));
}
