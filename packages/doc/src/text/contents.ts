/** Tables of contents. Their entries have no page numbers, which only a program that lays pages out can know. */
import type { OdfElement } from "@odfsmith/dom";
import { type Content, childOf, childrenOf, elementsIn, isMarkup, type Markup, markup, textOf } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { inlineContent } from "../core/paragraphs.js";
import { textBetween } from "./bookmarks.js";
import { hasInlineDeletions } from "./changes/concealing.js";
import { accepted } from "./changes/resolve.js";
import { MAX_LEVEL } from "./list-levels.js";
import { labelsIn } from "./numbering.js";
import type { TextStyles } from "./text-styles.js";
import { Visibility, visibleText } from "./visibility.js";

/** The element of a table of contents. */
export const CONTENTS = "text:table-of-content";

const LEVEL = "text:outline-level";
/** LibreOffice keeps bookmarks that start like this out of sight. */
const HEADING_MARK = "__RefHeading__";

interface Entry {
  readonly level: number;
  readonly label: string;
  readonly text: string;
  readonly paragraph: Markup;
}

const entryStyle = (level: number, styles: TextStyles): string =>
  styles.builtIn(`Contents ${level}`, { indent: `${(level - 1) / 2}cm` });

function newTemplate(level: number, styles: TextStyles): Markup {
  const parts = ["link-start", "chapter", "text"].map((name) => markup(`text:index-entry-${name}`));
  return markup(`${CONTENTS}-entry-template`, { [LEVEL]: level, "text:style-name": entryStyle(level, styles) }, [
    ...parts,
    markup("text:index-entry-tab-stop", { "style:type": "right", "style:leader-char": "." }),
    markup("text:index-entry-page-number"),
    markup("text:index-entry-link-end"),
  ]);
}

/** A table of contents that has no entries yet. */
export function newContents(name: string, title: string, levels: number, styles: TextStyles): Markup {
  const style = title
    ? styles.builtIn("Contents Heading", { bold: true, fontSize: 16, spaceAfter: "0.2cm" })
    : undefined;
  const templates = Array.from({ length: levels }, (_, index) => newTemplate(index + 1, styles));
  const source = markup(`${CONTENTS}-source`, { [LEVEL]: levels }, [
    title !== "" && markup("text:index-title-template", { "text:style-name": style }, [title]),
    ...templates,
  ]);
  const heading = markup("text:p", { "text:style-name": style }, inlineContent(title));
  const body = markup("text:index-body", {}, [
    title !== "" && markup("text:index-title", { "text:name": `${name}_Head` }, [heading]),
  ]);
  return markup(CONTENTS, { "text:name": name, "text:protected": true }, [source, body]);
}

/** The paragraphs that a reader sees, without those of indexes, notes and comments. */
function* paragraphsIn(parent: Markup, visibility: Visibility): Generator<Markup> {
  for (const child of childrenOf(parent)) {
    if (/^(text:(index-body|note|tracked-changes)|office:annotation)$/.test(child.name) || visibility.hides(child))
      continue;
    if (isParagraph(child)) yield child;
    yield* paragraphsIn(child, visibility);
  }
}

/** The level at which a paragraph is listed, as a heading or by its style. */
function levelOf(paragraph: Markup, source: Markup, styles: TextStyles): number | undefined {
  const isOn = (name: string, usually: boolean): boolean => (source.attributes[name] ?? String(usually)) === "true";
  const level = Number(paragraph.attributes[LEVEL] ?? 1);
  const deepest = Number(source.attributes[LEVEL] ?? MAX_LEVEL);
  if (paragraph.name === "text:h" && isOn("text:use-outline-level", true) && level <= deepest) return level;
  if (!isOn("text:use-index-source-styles", false)) return undefined;
  const own = paragraph.attributes["text:style-name"];
  const style = styles.findAutomatic("paragraph", own)?.attributes["style:parent-style-name"] ?? own;
  const listing = childrenOf(source, "text:index-source-styles").find((each) =>
    childrenOf(each).some(({ attributes }) => attributes["text:style-name"] === style),
  );
  return listing && Number(listing.attributes[LEVEL]);
}

function markedEntries(paragraph: Markup): Entry[] {
  return [...elementsIn(paragraph)].flatMap((mark) => {
    if (!/^text:toc-mark(-start)?$/.test(mark.name)) return [];
    const isEnd = ({ name, attributes }: Markup): boolean =>
      name === "text:toc-mark-end" && attributes["text:id"] === mark.attributes["text:id"];
    const text =
      mark.attributes["text:string-value"] ??
      textBetween(markup("office:text", {}, [paragraph]), (each) => each === mark, isEnd);
    return { level: Number(mark.attributes[LEVEL] ?? 1), label: "", text, paragraph };
  });
}

function entriesOf(body: Markup, source: Markup, styles: TextStyles): Entry[] {
  const labels = labelsIn(body, styles);
  const visibility = new Visibility(styles, body);
  return [...paragraphsIn(body, visibility)].flatMap((paragraph) => {
    const level = levelOf(paragraph, source, styles);
    const label = labels.get(paragraph);
    const text = level === undefined ? "" : visibleText(paragraph, visibility).replace(/\s+/g, " ").trim();
    const own =
      level !== undefined && text
        ? [{ level, label: label?.isBullet === false ? label.text : "", text, paragraph }]
        : [];
    return source.attributes["text:use-index-marks"] === "false" ? own : [...own, ...markedEntries(paragraph)];
  });
}

/** An entry as its template has it, up to the tab that leads to the page number. */
function lineOf({ level, label, text }: Entry, target: string, source: Markup, styles: TextStyles): Markup {
  const templates = childrenOf(source, `${CONTENTS}-entry-template`);
  const template =
    templates.find(({ attributes }) => Number(attributes[LEVEL]) === level) ?? newTemplate(level, styles);
  const parts = childrenOf(template);
  const pieces = parts.map(({ name, children }, index): string => {
    if (name === "text:index-entry-text") return text;
    if (name === "text:index-entry-chapter" && label)
      return parts[index + 1]?.name === "text:index-entry-text" ? `${label} ` : label;
    if (name === "text:index-entry-tab-stop") return "\t";
    return name === "text:index-entry-span" ? children.map(textOf).join("") : "";
  });
  const link = markup(
    "text:a",
    { "xlink:type": "simple", "xlink:href": `#${encodeURI(target)}` },
    inlineContent(pieces.join("").trim()),
  );
  return markup("text:p", { "text:style-name": template.attributes["text:style-name"] }, [link]);
}

const headingMarkIn = (paragraph: Markup): string | undefined =>
  [...elementsIn(paragraph)].find(
    ({ name, attributes }) =>
      /^text:bookmark(-start)?$/.test(name) && attributes["text:name"]?.startsWith(HEADING_MARK),
  )?.attributes["text:name"];

/** Lists the headings anew in every table of contents, gives them bookmarks to link to, and returns the number of tables. */
export function refreshContents(body: OdfElement, styles: TextStyles): number {
  const { markup: old, checkIn } = body.checkOut();
  const shown = hasInlineDeletions(old) ? accepted(old, styles) : old;
  const taken = new Set([...elementsIn(old)].map(({ attributes }) => attributes["text:name"]));
  // By the attributes of its paragraph, which the copies of that paragraph share.
  const newMarks = new Map<object, string>();
  const targetOf = (paragraph: Markup): string => {
    let name = headingMarkIn(paragraph) ?? newMarks.get(paragraph.attributes);
    if (name !== undefined) return name;
    for (let count = newMarks.size + 1; name === undefined || taken.has(name); count++)
      name = `${HEADING_MARK}_Toc${count}`;
    taken.add(name);
    newMarks.set(paragraph.attributes, name);
    return name;
  };

  const lines = new Map<object, Markup[]>();
  for (const table of [...elementsIn(shown)].filter(({ name }) => name === CONTENTS)) {
    const source = childOf(table, `${CONTENTS}-source`) ?? markup("source");
    lines.set(
      table.attributes,
      entriesOf(shown, source, styles).map((entry) => lineOf(entry, targetOf(entry.paragraph), source, styles)),
    );
  }

  const rewrite = (element: Markup): Markup => {
    const own = lines.get(element.attributes);
    if (own) return withEntries(element, own);
    const name = newMarks.get(element.attributes);
    const children: Content[] = element.children.map((child) => (isMarkup(child) ? rewrite(child) : child));
    if (name !== undefined) children.unshift(markup("text:bookmark", { "text:name": name }));
    return name === undefined && children.every((child, index) => child === element.children[index])
      ? element
      : { ...element, children };
  };
  if (lines.size > 0) checkIn(rewrite(old));
  return lines.size;
}

/** An index needs a paragraph, even with nothing to list. */
function withEntries(table: Markup, lines: readonly Markup[]): Markup {
  const titles = childrenOf(childOf(table, "text:index-body"), "text:index-title");
  const blocks = [...titles, ...lines];
  const body = markup("text:index-body", {}, blocks.length > 0 ? blocks : [markup("text:p")]);
  return { ...table, children: [...childrenOf(table, `${CONTENTS}-source`), body] };
}
