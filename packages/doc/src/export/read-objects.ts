/** What the frames of a document show besides text: pictures, formulas and charts. */
import { findPart } from "@odfsmith/dom";
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { childOf, childrenOf, elementsIn, fromBase64, type Markup, textOf } from "@odfsmith/xml";
import { chartElementOf, dataOfChart, lookOfChart } from "../content/chart-content.js";
import { readLink } from "../content/rich-text.js";
import { isSafeLink } from "../content/safe-link.js";
import { pathOfLink } from "../embedding/links.js";
import { type Block, type FlowPicture, type Inline, type Look, plainParagraph } from "./flow.js";

/** A stored link as users write it, or undefined if following it would run code. */
export function safeLink(href: string | undefined): string | undefined {
  return href && isSafeLink(href) && isSafeLink(readLink(href)) ? readLink(href) : undefined;
}

/** The sub-document that a frame shows, if the package has it. */
export function objectIn(frame: Markup, files: OdfPackage): OdfPackage | undefined {
  const path = pathOfLink(childOf(frame, "draw:object")?.attributes["xlink:href"]);
  return path && files.has(`${path}/content.xml`) ? files.subDocument(path) : undefined;
}

/** The words that a frame has for those who cannot see it. */
export function descriptionOf(frame: Markup): string {
  return textOf(childOf(frame, "svg:desc") ?? childOf(frame, "svg:title"))
    .replace(/\s+/g, " ")
    .trim();
}

/** Undefined for a frame whose picture only stands in for an object or table. */
function pictureIn(frame: Markup, files: OdfPackage): FlowPicture | undefined {
  const [first] = childrenOf(frame);
  if (first?.name !== "draw:image") return undefined;
  const href = first.attributes["xlink:href"];
  const path = pathOfLink(href);
  const binary = childOf(first, "office:binary-data");
  const inline = binary && fromBase64(textOf(binary));
  let read = inline && ((): Uint8Array => inline);
  if (path && files.has(path)) read = () => files.read(path);
  const source = safeLink(href) ?? "";
  return source || read
    ? { kind: "picture", source, description: descriptionOf(frame), width: frame.attributes["svg:width"], read }
    : undefined;
}

const isMath = ({ name }: Markup, local: string): boolean => name === `math:${local}`;

function formulaIn(frame: Markup, files: OdfPackage): { text: string; math: Markup } | undefined {
  const object = objectIn(frame, files);
  const root =
    object && kindOf(object.mediaType) === "formula"
      ? findPart(object, "content.xml")?.root.toMarkup()
      : childOf(frame, "draw:object");
  const math = root && [...elementsIn(root)].find((each) => isMath(each, "math"));
  if (!math) return undefined;
  const elements = [...elementsIn(math)];
  const source = elements.find((each) => isMath(each, "annotation"));
  const signs = elements.filter(({ name }) => /^math:m(i|n|o|text)$/.test(name)).map(textOf);
  return { text: (source ? textOf(source) : signs.join(" ")).replace(/\s+/g, " ").trim(), math };
}

/** The picture or formula that a frame puts into its line. */
export function inlineOfFrame(frame: Markup, files: OdfPackage, look: Look): Inline[] {
  const formula = formulaIn(frame, files);
  if (formula) return [{ kind: "formula", ...formula, look }];
  const picture = pictureIn(frame, files);
  return picture ? [{ ...picture, look }] : [];
}

/** A chart is given as its title and a table of its data. */
export function blocksOfChart(frame: Markup, files: OdfPackage): Block[] {
  const chart = objectIn(frame, files);
  if (!chart || kindOf(chart.mediaType) !== "chart") return [];
  const element = chartElementOf(chart);
  const { title } = lookOfChart(element);
  const rows = dataOfChart(element).map((row) =>
    row.map((value) => ({ blocks: [plainParagraph(String(value ?? ""))], rowCount: 1, columnCount: 1 })),
  );
  const table: Block[] = rows.length > 0 ? [{ kind: "table", rows, headerRows: 1 }] : [];
  return title ? [plainParagraph(title), ...table] : table;
}
