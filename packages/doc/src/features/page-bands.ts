/** The header and footer that a sheet prints with. */

import type { OdfElement } from "@odfsmith/dom";
import { childOf, childrenOf, type Markup, markup } from "@odfsmith/xml";
import { prepareRichText, type RichText, readRichText, toParagraphs } from "../content/rich-text.js";
import { checkOptions } from "../core/options.js";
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

/** The page layout with a height for a header or footer, and a gap beside the cells, unless it has a style for it. */
export function withRoomFor(name: BandName, layout: Markup): Markup {
  if (childOf(layout, `style:${name}-style`)) return layout;

  const gapSide = name === "header" ? "fo:margin-bottom" : "fo:margin-top";
  const properties = markup("style:header-footer-properties", { "fo:min-height": "0.75cm", [gapSide]: "0.25cm" });
  const children = [...layout.children, markup(`style:${name}-style`, {}, [properties])];
  // An empty change puts the children in the schema's order.
  return withProperties({ ...layout, children }, "page-layout", {});
}
