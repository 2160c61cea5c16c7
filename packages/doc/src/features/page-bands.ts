/** The header and footer that a sheet prints with. */

import type { OdfElement } from "@odfsmith/dom";
import { childOf, childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { prepareRichText, type RichText, readRichText, toParagraphs } from "../content/rich-text.js";
import { checkLength, type Length } from "../core/length.js";
import { checkOptions, withoutUndefined } from "../core/options.js";
import type { Workbook } from "../sheet/workbook.js";
import { AutomaticStyles } from "../styles/automatic.js";
import { withProperties } from "../styles/properties.js";

const REGIONS = ["left", "center", "right"] as const;

type BandName = "header" | "footer";

/** One centred text, or up to three side by side. */
export type HeaderOrFooter =
  RichText | { readonly left?: RichText; readonly center?: RichText; readonly right?: RichText };

/** Null if it is missing or switched off. Regions without text are left out. */
export function readBand(book: Workbook, master: OdfElement | undefined, name: BandName): HeaderOrFooter | null {
  const element = childOf(master?.toMarkup(), `style:${name}`);
  if (!master || !element || element.attributes["style:display"] === "false") return null;

  const propertiesOf = (style: string | undefined) =>
    AutomaticStyles.of(master.part)
      .named(style ?? "")
      .map((each) => book.styles.propertiesOf(each));
  const textIn = (holder: Markup): RichText => {
    const runs = readRichText(childrenOf(holder, "text:p"), propertiesOf);
    return runs.every((run) => typeof run === "string") ? runs.join("") : runs;
  };

  const regions = REGIONS.flatMap((region) =>
    childrenOf(element, `style:region-${region}`).map((holder) => [region, textIn(holder)]),
  );
  if (regions.length === 0) return textIn(element);
  return Object.fromEntries(regions.filter(([, text]) => text !== ""));
}

/** Checks a header or footer, and returns what makes its element, which adds styles. `null` switches it off. */
export function prepareBand(
  { options }: Workbook,
  name: BandName,
  given: HeaderOrFooter | null,
): (styles: AutomaticStyles) => Markup {
  if (given === null) return () => markup(`style:${name}`, { "style:display": false });
  if (typeof given === "string" || Array.isArray(given)) {
    const build = prepareRichText(given as RichText, options);
    return (styles) => markup(`style:${name}`, {}, toParagraphs(build(styles)));
  }

  const texts = checkOptions(name, given as Exclude<HeaderOrFooter, RichText>, REGIONS);
  const builds = REGIONS.map((region) => ({ region, build: prepareRichText(texts[region] ?? "", options) }));
  return (styles) => {
    const regions = builds.map(({ region, build }) =>
      markup(`style:region-${region}`, {}, toParagraphs(build(styles))),
    );
    return markup(`style:${name}`, {}, regions);
  };
}

/** The room that a header or footer takes. */
export interface BandLayout {
  /** Its least height, with the spacing. It grows with its text. */
  readonly height?: Length;
  /** The gap between it and the cells. */
  readonly spacing?: Length;
  /** How far it stands in from the margins of the page. */
  readonly left?: Length;
  readonly right?: Length;
}

const PROPERTIES = "style:header-footer-properties";

function attributesOf(name: BandName): Record<keyof BandLayout, string> {
  const spacing = name === "header" ? "fo:margin-bottom" : "fo:margin-top";
  return { height: "fo:min-height", spacing, left: "fo:margin-left", right: "fo:margin-right" };
}

/** What a page layout says of a header or footer, or undefined if it says nothing. */
export function readBandLayout(name: BandName, layout: Markup | undefined): BandLayout | undefined {
  const attributes = childOf(childOf(layout, `style:${name}-style`), PROPERTIES)?.attributes;
  if (!attributes) return undefined;
  const read = Object.entries(attributesOf(name)).map(([key, attribute]) => [key, attributes[attribute]]);
  return withoutUndefined({
    ...Object.fromEntries(read),
    height: attributes["fo:min-height"] ?? attributes["svg:height"],
  });
}

/** Checks the room for a header or footer, and returns what puts it into a page layout that may have none yet. */
export function prepareBandLayout(name: BandName, given: BandLayout): (layout: Markup) => Markup {
  const names = attributesOf(name);
  const checked = Object.entries(
    withoutUndefined(checkOptions(`${name}Layout`, given, Object.keys(names) as (keyof BandLayout)[])),
  );
  const changes = Object.fromEntries(
    checked.map(([key, length]) => [names[key as keyof BandLayout], checkLength(`${name}Layout.${key}`, length, true)]),
  );
  return (layout) => {
    const old = childOf(layout, `style:${name}-style`);
    const usual = markup(PROPERTIES, { [names.height]: "0.75cm", [names.spacing]: "0.25cm" });
    const properties = withAttributes(
      childOf(old, PROPERTIES) ?? usual,
      given.height ? { ...changes, "svg:height": undefined } : changes,
    );
    const children = [
      ...layout.children.filter((child) => child !== old),
      markup(`style:${name}-style`, {}, [properties]),
    ];
    // An empty change puts the children in the schema's order.
    return withProperties({ ...layout, children }, "page-layout", {});
  };
}
