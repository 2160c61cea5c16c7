/** Layouts, which say what frames a slide has, and the new slides that follow them. */
import type { OdfElement } from "@odfsmith/dom";
import { childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { findByName } from "../core/find-by-name.js";
import { withProperties } from "../styles/properties.js";
import { entriesOf, onShelf, STYLES, shelve } from "../styles/shelves.js";
import type { TextStyles } from "../text/text-styles.js";
import { type Box, boxAttributes, boxOf } from "./geometry.js";
import { MASTER, masterOrFirst, pageBoxOf } from "./masters.js";
import { neighboursOf } from "./pages.js";
import { emptyLike, framesOf, masterBox, newPlaceholder, ROLE } from "./placeholders.js";

/** The attribute by which a slide names its layout. */
export const LAYOUT = "presentation:presentation-page-layout-name";

/** The roles of the frames that a slide has. */
export interface Layout {
  readonly name: string;
  readonly roles: readonly string[];
}

const USUAL: readonly Layout[] = [
  { name: "title", roles: ["title", "subtitle"] },
  { name: "content", roles: ["title", "outline"] },
  { name: "two-content", roles: ["title", "outline", "outline"] },
  { name: "title-only", roles: ["title"] },
  { name: "blank", roles: [] },
];
const TEXT_ROLES = ["title", "subtitle", "outline"];
const ELEMENT = "style:presentation-page-layout";
const GAP = 6;

const rolesOf = (layout: Markup): string[] =>
  childrenOf(layout).map(({ attributes }) => attributes["presentation:object"] ?? "");
const definitionsIn = ({ files }: TextStyles): Markup[] =>
  entriesOf(files, STYLES).filter((each) => each.name === ELEMENT && !rolesOf(each).includes("handout"));
const usualWith = (roles: readonly string[]): Layout | undefined =>
  USUAL.find((each) => String(each.roles) === String(roles));

/** The usual five, and then those of the file that are none of them, by their stored names. */
export function layoutsOf(styles: TextStyles): Layout[] {
  const own = definitionsIn(styles).map((each) => ({
    name: each.attributes["style:name"] ?? "",
    roles: rolesOf(each),
  }));
  return [...USUAL, ...own.filter(({ roles }) => !usualWith(roles))].map((layout) => ({
    ...layout,
    roles: [...layout.roles],
  }));
}

const textRolesOn = (page: OdfElement): string[] => {
  const roles = page.children().map((shape) => shape.getRaw(ROLE));
  return TEXT_ROLES.flatMap((role) => roles.filter((each) => each === role).map(() => role));
};

/** The name that `layoutsOf` has for a slide's layout, if it has any. */
export function layoutNameOf(page: OdfElement, styles: TextStyles): string | undefined {
  const definition = definitionsIn(styles).find(({ attributes }) => attributes["style:name"] === page.getRaw(LAYOUT));
  return usualWith(definition ? rolesOf(definition) : textRolesOn(page))?.name ?? definition?.attributes["style:name"];
}

/** The stored name of a layout, which is added if the file has none like it. */
function ensureLayout({ name, roles }: Layout, frames: readonly Markup[], styles: TextStyles): string | undefined {
  if (roles.length === 0) return undefined;
  const alike = definitionsIn(styles).filter((each) => String(rolesOf(each)) === String(roles));
  // Two outlines may also lie one above the other, which is another layout.
  const isSideBySide = (each: Markup): boolean =>
    roles.length < 3 ||
    new Set(
      childrenOf(each)
        .slice(1)
        .map(({ attributes }) => attributes["svg:y"]),
    ).size === 1;
  const known = alike.find(({ attributes }) => attributes["style:name"] === name) ?? alike.find(isSideBySide);
  if (known) return known.attributes["style:name"];

  let stored = `AL-${name}`;
  while (onShelf(styles.files, STYLES, stored).length > 0) stored += "_";
  const places = frames.map((frame) =>
    markup("presentation:placeholder", {
      "presentation:object": frame.attributes[ROLE],
      ...boxAttributes(boxOf(frame)),
    }),
  );
  shelve(styles.files, STYLES, markup(ELEMENT, { "style:name": stored }, places));
  return stored;
}

/** Whether a slide has a subtitle, or its title so far down that there is no room for content. */
function isTitleSlide(page: OdfElement, { files }: TextStyles): boolean {
  const title = page.children().find((shape) => shape.getRaw(ROLE) === "title");
  const { y, height } = title ? boxOf(title.tag()) : { y: 0, height: 0 };
  return (
    textRolesOn(page).includes("subtitle") ||
    y + height / 2 > pageBoxOf(files, masterOrFirst(files, page.getRaw(MASTER))).height / 3
  );
}

/** The nearest slide with the same frames, or else the nearest that is, like the new one, a title slide or none. */
function modelFor(
  roles: readonly string[],
  master: string | undefined,
  pages: Iterable<OdfElement>,
  styles: TextStyles,
): { page: OdfElement | undefined; isAkin: boolean } {
  let akin: OdfElement | undefined;
  let nearest: OdfElement | undefined;
  for (const page of pages) {
    if (master !== undefined && page.getRaw(MASTER) !== master) continue;
    const own = textRolesOn(page);
    const isAkin = isTitleSlide(page, styles) === roles.includes("subtitle");
    if (isAkin && String(own) === String(roles)) return { page, isAkin };
    if (isAkin && own.includes("title")) akin ??= page;
    nearest ??= page;
  }
  return { page: akin ?? nearest, isAkin: akin !== undefined };
}

/** The `index`th of `count` boxes that fill one, in two columns. */
function shareOf(box: Box, index: number, count: number): Box {
  const columns = Math.min(count, 2);
  const rows = Math.ceil(count / columns);
  const width = (box.width - GAP * (columns - 1)) / columns;
  const height = (box.height - GAP * (rows - 1)) / rows;
  return {
    width,
    height,
    x: box.x + (index % columns) * (width + GAP),
    y: box.y + Math.floor(index / columns) * (height + GAP),
  };
}

/** A page that looks like another but is shown, and has none of its content. */
export function pageLike(model: Markup | undefined, master: Markup | undefined, styles: TextStyles): Markup {
  const kept = Object.entries(model?.attributes ?? {}).filter(([key]) => key.startsWith("presentation:use-"));
  const own = styles.findAutomatic("drawing-page", model?.attributes["draw:style-name"]);
  const shown =
    own && styles.automatic.share(withProperties(own, "drawing-page", { "presentation:visibility": undefined }), "dp");
  return markup("draw:page", {
    "draw:style-name": shown,
    [MASTER]: master?.attributes["style:name"] ?? "Default",
    ...Object.fromEntries(kept),
  });
}

/** A new slide with empty frames, and for each frame the one whose text it is to look like. */
export function newSlide(
  { layout: name, master: wanted }: { readonly layout: string; readonly master: string | undefined },
  place: { readonly body: OdfElement; readonly next: OdfElement | undefined },
  styles: TextStyles,
): { page: Markup; model: Markup | undefined } {
  const stored = definitionsIn(styles).map((each) => ({
    name: each.attributes["style:name"] ?? "",
    roles: rolesOf(each),
  }));
  const layout = stored.find((each) => each.name === name) ?? findByName("layout", layoutsOf(styles), name);
  // Any other role is a place for content, as an outline is.
  const roles = layout.roles.map((role) =>
    TEXT_ROLES.includes(role) ? role : role.replace(/^(?:vertical_(title)|.+)$/, (_, title) => title ?? "outline"),
  );
  const { page: nearest, isAkin } = modelFor(roles, wanted, neighboursOf(place.body, place.next), styles);
  const model = nearest?.toMarkup();
  const master = masterOrFirst(styles.files, wanted ?? model?.attributes[MASTER]);

  // The frames of a slide that has others may lie where those of the master go.
  const hasAllFrames = isAkin && roles.every((role) => framesOf(model, role).length > 0);
  const frames = roles.map((role, position) => {
    const count = roles.filter((each) => each === role).length;
    const index = roles.slice(0, position).filter((each) => each === role).length;
    const models = framesOf(model, role).filter((frame) => frame.name === "draw:frame");
    const like = hasAllFrames && models.length === count ? models[index] : undefined;
    if (like) return emptyLike(like);
    const frame = newPlaceholder(role, master, styles, shareOf(masterBox(role, master, styles), index, count));
    return count > 1 ? withAttributes(frame, { "presentation:user-transformed": true }) : frame;
  });
  const page = withAttributes(pageLike(model, master, styles), { [LAYOUT]: ensureLayout(layout, frames, styles) });
  return { page: { ...page, children: frames }, model: isAkin ? model : undefined };
}
