/** The frames of a slide that have a role, such as its title, and what they take from their neighbours and master. */
import type { OdfElement } from "@odfsmith/dom";
import {
  type Content,
  childOf,
  childrenOf,
  elementsIn,
  isMarkup,
  type Markup,
  markup,
  withAttributes,
} from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { Item } from "../text/model/item.js";
import { plainText } from "../text/model/runs.js";
import type { TextStyles } from "../text/text-styles.js";
import { type Box, boxAttributes, boxOf } from "./geometry.js";
import { pageBoxOf } from "./masters.js";

/** The attribute that gives a frame its role. */
export const ROLE = "presentation:class";
/** The attribute that says that a frame still waits for its content. */
export const IS_EMPTY = "presentation:placeholder";

const STYLE = "text:style-name";

/** As shares of the page: left, top, width and height. */
const USUAL_PLACES: Readonly<Record<string, Box>> = {
  title: { x: 0.05, y: 0.04, width: 0.9, height: 0.17 },
  outline: { x: 0.05, y: 0.235, width: 0.9, height: 0.655 },
  footer: { x: 0.25, y: 0.915, width: 0.5, height: 0.06 },
  "page-number": { x: 0.8, y: 0.915, width: 0.15, height: 0.06 },
  notes: { x: 0.1, y: 0.475, width: 0.8, height: 0.45 },
  page: { x: 0.05, y: 0.075, width: 0.9, height: 0.36 },
};
const NOTES_PAGE: Box = { x: 0, y: 0, width: 210, height: 297 };

/** Where a frame lies if its master does not say. */
export function usualBox(role: string, page: Box): Box {
  const { x, y, width, height } = USUAL_PLACES[role] ?? (USUAL_PLACES.outline as Box);
  return { x: x * page.width, y: y * page.height, width: width * page.width, height: height * page.height };
}

/** The frames of one role on a page, a master or a page of notes. */
export const framesOf = (page: Markup | undefined, role: string): Markup[] =>
  childrenOf(page).filter(({ attributes }) => attributes[ROLE] === role);

/** The box that a master has for a role. A subtitle takes that of the outline. */
export function masterBox(role: string, master: Markup | undefined, styles: TextStyles): Box {
  const isNotes = role === "notes" || role === "page";
  const holder = isNotes ? childOf(master, "presentation:notes") : master;
  const frame = framesOf(holder, role)[0] ?? (role === "subtitle" ? framesOf(master, "outline")[0] : undefined);
  if (frame) return boxOf(frame);
  const usual = usualBox(role, isNotes ? NOTES_PAGE : pageBoxOf(styles.files, master));
  const [title] = isNotes ? [] : framesOf(master, "title").map(boxOf);
  const lost = title ? Math.min(Math.max(title.y + title.height - usual.y, 0), usual.height * 0.75) : 0;
  return { ...usual, y: usual.y + lost, height: usual.height - lost };
}

/** An empty frame in the master's style for its role. */
export function newPlaceholder(
  role: string,
  master: Markup | undefined,
  styles: TextStyles,
  box = masterBox(role, master, styles),
): Markup {
  const parent = `${master?.attributes["style:name"]}-${role === "outline" ? "outline1" : role}`;
  // A frame that grows with its text would otherwise shrink to it.
  const properties = markup("style:graphic-properties", {
    "fo:min-height": `${Math.max(Math.round(box.height - 3), 1)}mm`,
  });
  const base = {
    "style:family": "presentation",
    "style:parent-style-name": styles.findNamed("presentation", parent) && parent,
  };
  const style = styles.automatic.share(markup("style:style", base, [properties]), "pr");
  const attributes = {
    "presentation:style-name": style,
    "draw:layer": "layout",
    ...boxAttributes(box),
    [ROLE]: role,
    [IS_EMPTY]: true,
  };
  return markup("draw:frame", attributes, [markup("draw:text-box")]);
}

/** An empty frame with the place and the styles of another. */
export function emptyLike(frame: Markup): Markup {
  const isLook = (key: string): boolean =>
    /style-name$|^svg:|^draw:(layer|transform)$|^presentation:(class|user-transformed)$/.test(key);
  const attributes = Object.fromEntries(Object.entries(frame.attributes).filter(([key]) => isLook(key)));
  return markup("draw:frame", { ...attributes, [IS_EMPTY]: true }, [markup("draw:text-box")]);
}

/** The element that holds a shape's paragraphs, if it can have any. */
export function textHolderOf(shape: OdfElement): OdfElement | undefined {
  if (shape.name === "draw:frame")
    return shape.child("table:table")
      ? undefined
      : (shape.child("draw:text-box") ?? (shape.child("draw:object") ? undefined : shape.child("draw:image")));
  return /^(draw:(g|control|page-thumbnail)|dr3d:scene)$/.test(shape.name) ? undefined : shape;
}

/** One paragraph of a shape. The level counts from 0. */
export interface Line<Text> {
  readonly level: number;
  readonly text: Text;
}

function paragraphsIn(parent: Markup | undefined, depth = 0): Line<Markup>[] {
  return childrenOf(parent).flatMap((child) => {
    if (isParagraph(child)) return { level: Math.max(depth - 1, 0), text: child };
    return /^(text:list|draw:text-box)/.test(child.name)
      ? paragraphsIn(child, depth + Number(child.name === "text:list"))
      : [];
  });
}

/** The paragraphs of a frame. The prompt in an empty one is no text. */
export function linesOf(frame: Markup | undefined): Line<string>[] {
  if (frame?.attributes[IS_EMPTY] === "true") return [];
  return paragraphsIn(frame).map(({ level, text }) => ({ level, text: plainText(new Item("paragraph", text)) }));
}

/** A paragraph in the formats that the first words of its model have. */
function paragraphLike(model: Markup | undefined, content: readonly Content[]): Markup {
  const [first] = model?.children ?? [];
  const span = isMarkup(first) && first.name === "text:span" ? first.attributes[STYLE] : undefined;
  const isPlain = span === undefined || content.length === 0;
  const wrapped = content.map((piece) =>
    isMarkup(piece) && piece.name === "text:a" ? piece : markup("text:span", { [STYLE]: span }, [piece]),
  );
  const hasLinks = content.some((piece) => isMarkup(piece) && piece.name === "text:a");
  const spanned = hasLinks ? wrapped : [markup("text:span", { [STYLE]: span }, content)];
  return markup("text:p", { [STYLE]: model?.attributes[STYLE] }, isPlain ? content : spanned);
}

function nested(lines: readonly Line<Markup>[], level: number): Markup {
  const items: { paragraph: Markup | undefined; below: Line<Markup>[] }[] = [];
  for (const line of lines) {
    if (line.level <= level || items.length === 0)
      items.push({ paragraph: line.level <= level ? line.text : undefined, below: [] });
    if (line.level > level) items.at(-1)?.below.push(line);
  }
  const entries = items.map(({ paragraph, below }) =>
    markup("text:list-item", {}, [paragraph, below.length > 0 && nested(below, level + 1)]),
  );
  return markup("text:list", {}, entries);
}

/** LibreOffice takes the bullets of an outline from its style only where a list names a copy of them. */
function bulletsOf(frame: OdfElement, styles: TextStyles): string {
  const lineage = styles.lineage("presentation", frame.getRaw("presentation:style-name"));
  const own = lineage
    .map((style) => childOf(childOf(style, "style:graphic-properties"), "text:list-style"))
    .find(Boolean);
  return own ? styles.automatic.share(markup(own.name, {}, own.children), "L") : styles.list(false);
}

/** Replaces the text of a frame. Each level is formatted like its first paragraph in `model`. An outline is a list. */
export function refill(
  frame: OdfElement,
  lines: readonly Line<readonly Content[]>[],
  styles: TextStyles,
  model: Markup = frame.toMarkup(),
): void {
  const models = paragraphsIn(model);
  const paragraphs = lines.map(({ level, text }) => ({
    level,
    text: paragraphLike(models.find((each) => each.level === level)?.text, text),
  }));
  const list = [...elementsIn(model)].find(({ name }) => name === "text:list");
  const isList = frame.getRaw(ROLE) === "outline" && lines.length > 0;
  const blocks = isList
    ? [withAttributes(nested(paragraphs, 0), { [STYLE]: list?.attributes[STYLE] ?? bulletsOf(frame, styles) })]
    : paragraphs.map(({ text }) => text);

  const holder = textHolderOf(frame) ?? frame;
  const old = holder.children().filter(({ name }) => name.startsWith("text:"));
  for (const block of blocks) holder.add(block, old[0]?.node);
  for (const block of old) block.remove();
  if (frame.getRaw(ROLE) && frame.name === "draw:frame")
    frame.setRaw(IS_EMPTY, lines.length === 0 ? "true" : undefined);
}
