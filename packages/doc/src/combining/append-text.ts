/** Adds one text to the end of another. */

import type { OdfElement } from "@odfsmith/dom";
import { emitWarning } from "@odfsmith/pkg";
import { childrenOf, elementsIn, type Markup } from "@odfsmith/xml";
import { checkFlag, checkOptions, checkWord, refuseOption } from "../core/options.js";
import { Carrier } from "../embedding/carrier.js";
import { followInCharts } from "../sheet/follow.js";
import { entriesOf, MASTERS, onShelf } from "../styles/shelves.js";
import { trackerOf } from "../text/changes/tracker.js";
import type { StoryHome } from "../text/editing.js";
import { Renumberer } from "../text/renumber.js";
import {
  numberedHeadings,
  numbersHeadings,
  withFreshCaptions,
  withFreshLists,
  withHeadingNumbers,
} from "./counting.js";
import { bringFields, bringRecords, headOf, isDeclaration, withFieldNames } from "./declarations.js";
import { firstMasterOf, type Start, withoutPageAnchors, withStart } from "./first-page.js";
import { differingLayoutSettings, withFixedMetadata } from "./surroundings.js";

/** How one text is added to another. */
export interface AppendOptions {
  /** Whether it starts on a new page, in its own page style. True by default. */
  readonly pageBreak?: boolean;
  /** With "keep", the default, it looks as it did. With "target", the named styles and page styles that are here win. */
  readonly styles?: "keep" | "target";
  /** Whether its pages, headings and captions count on from those before it. By default, only its notes do. */
  readonly continueNumbering?: boolean;
  /** Hears what may not look as it did. By default, Node prints a warning. */
  readonly onWarning?: (message: string) => void;
}

type Settled = { [Key in keyof AppendOptions]-?: NonNullable<AppendOptions[Key]> };

function settle(options: AppendOptions): Settled {
  const given = checkOptions("append", options, ["pageBreak", "styles", "continueNumbering", "onWarning"]);
  const { pageBreak = true, styles = "keep", continueNumbering = false, onWarning = emitWarning } = given;
  if (typeof onWarning !== "function") refuseOption("onWarning", "a function", onWarning);
  return {
    pageBreak: checkFlag("pageBreak", pageBreak),
    styles: checkWord("styles", styles, ["keep", "target"]),
    continueNumbering: checkFlag("continueNumbering", continueNumbering),
    onWarning,
  };
}

const SHOWS_PAGE_NUMBERS = /^(text:page-number|style:(header|footer)-left)$/;

function startOf(source: Markup, from: StoryHome, carrier: Carrier, options: Settled, isFirst: boolean): Start {
  if (!options.pageBreak && !isFirst) return "same-page";
  const { files } = from.styles;
  const masters = entriesOf(files, MASTERS).filter(({ name }) => name === "style:master-page");
  const wanted = [firstMasterOf(source, from.styles), "Standard", masters[0]?.attributes["style:name"]];
  const name = wanted.find((each) => each !== undefined && onShelf(files, MASTERS, each).length > 0);
  if (name === undefined) return isFirst ? "same-page" : "next-page";
  // Starting anew may put an empty page in between, so it is done only where a reader could tell.
  const showsNumbers = [source, ...masters].some((root) =>
    [...elementsIn(root)].some((each) => SHOWS_PAGE_NUMBERS.test(each.name)),
  );
  return {
    master: carrier.styles.masterPage(name),
    restartsNumbers: showsNumbers && !options.continueNumbering && !isFirst,
  };
}

/** By body, what has counted its notes and captions up to a revision. */
const counters = new WeakMap<OdfElement, { revision: number; renumberer: Renumberer }>();

const isCounted = ({ name }: Markup): boolean => name === "text:note" || name === "text:sequence";

/** The story with the numbers that it has at the end of a body, and what has counted them. */
function countedOn(
  story: Markup,
  { element, styles }: StoryHome,
  revision: number,
): { story: Markup; renumberer: Renumberer | undefined } {
  const known = counters.get(element);
  let renumberer = known?.revision === revision ? known.renumberer : undefined;
  if (!renumberer && [...elementsIn(story)].some(isCounted)) {
    renumberer = new Renumberer(styles);
    renumberer.apply(element.checkOut().markup);
  }
  return { story: renumberer?.apply(story) ?? story, renumberer };
}

function withHeadings(
  story: Markup,
  source: Markup,
  from: StoryHome,
  to: StoryHome,
  carrier: Carrier,
  options: Settled,
): Markup {
  if (options.styles === "target" && numbersHeadings(to.styles) && options.continueNumbering) return story;
  const { outline } = from.styles;
  const numbered = numberedHeadings(source, from.styles);
  const countsAlone = outline && numbered.includes(true) && !(options.continueNumbering && numbersHeadings(to.styles));
  const listStyle = countsAlone ? carrier.styles.outlineAsList(outline) : undefined;
  const hasIds = countsAlone && Number(to.styles.version) >= 1.2;
  const listId = hasIds ? carrier.taken?.claim("id", "headings") : undefined;
  return withHeadingNumbers(story, { numbered, listStyle, listId }, to.styles);
}

/** Copies all that the body `from` holds and needs to the end of the body `to`. */
export function appendText(from: StoryHome, to: StoryHome, given: AppendOptions): void {
  const options = settle(given);
  const { element: body, styles } = to;
  const { revision } = body;
  const source = from.element.checkOut().markup;
  let fields: ReadonlyMap<string, string> = new Map();
  const fit = (element: Markup): Markup =>
    withFixedMetadata(withFieldNames(element, fields), from.styles.files, styles.files);
  const carrier = new Carrier(from.styles.files, styles.files, {
    fit,
    onWarning: options.onWarning,
    targetWins: options.styles === "target",
  });
  fields = bringFields(source, body);

  const blocks = { ...source, attributes: {}, children: childrenOf(source).filter((child) => !isDeclaration(child)) };
  const start = startOf(source, from, carrier, options, headOf(body).first === undefined);
  let story = withFreshLists(carrier.styles.adopt(blocks));
  story = withoutPageAnchors(story, styles, options.onWarning);
  story = withHeadings(withStart(story, start, styles), source, from, to, carrier, options);
  const counted = countedOn(options.continueNumbering ? story : withFreshCaptions(story), to, revision);

  bringRecords(source, body, (element) => carrier.styles.adopt(element));
  const added = childrenOf(counted.story).map((block) => body.add(block));
  const [first] = added;
  if (first) trackerOf(first)?.inserted(first, added.at(-1));
  for (const [name, renamed] of carrier.namesOf("table")) {
    if (name !== renamed) followInCharts(carrier.charts, { kind: "rename", sheet: name, to: renamed });
  }
  carrier.taken?.settle();
  const settings = options.styles === "keep" ? differingLayoutSettings(from.styles.files, styles.files) : [];
  if (settings.length > 0)
    options.onWarning(
      `the texts differ in options that hold for a whole document (${settings.join(", ")}), so lines and pages may break elsewhere`,
    );
  if (counted.renumberer) counters.set(body, { revision: body.revision, renumberer: counted.renumberer });
}
