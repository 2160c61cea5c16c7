/**
 * What a saved file means, worked out with adm-zip and xmldom's own parser. It shares no code with
 * the product, so that tests of `diff` do not rest on `diff`.
 */
import { DOMParser } from "@xmldom/xmldom";
import { unzip } from "./build.js";

const NOISE = /(^|\/)(Thumbnails\/|META-INF\/|Configurations2\/)|\/$/;
const IGNORED_ATTRIBUTE = /^xmlns|-repeated$|^calcext:value-type/;
const REPEATABLE = /^table:(table-row|table-column|table-cell|covered-table-cell)$/;

const isElement = (node) => node?.nodeType === 1;
const isText = (node) => node.nodeType === 3;
const elementsIn = (node) => [...node.childNodes].filter(isElement);
const mayNameAutomaticStyle = (name) =>
  /style-name$|page-layout-name$/.test(name) && name !== "style:parent-style-name";

function repeatOf(element) {
  return Number(
    element.getAttribute("table:number-rows-repeated") ?? element.getAttribute("table:number-columns-repeated") ?? 1,
  );
}

/** One space between a word and an element may be written as a space or as `text:s`. */
function isPlainSpace(element) {
  if (element.nodeName !== "text:s" || element.attributes.length > 0) return false;
  return isElement(element.nextSibling) && /\S$/.test(element.previousSibling?.data ?? "");
}

/** Plain cells, columns and rows at the end are the same as none. */
function isPadding({ meaning }, index, runs) {
  const name = /^<(table:table-(?:cell|column|row))><\/>$/.exec(meaning)?.[1];
  if (!name) return false;
  // A covered cell counts as a later cell too.
  const mark = name === "table:table-cell" ? "table-cell" : `<${name}`;
  return !runs.slice(index + 1).some((later) => later.meaning.includes(mark));
}

/** An automatic style stands for what it defines, since its name means nothing. */
function describeAttributes(element, automatic) {
  const isDefinition = element.parentNode === automatic.container;
  return [...element.attributes]
    .filter(({ name }) => !IGNORED_ATTRIBUTE.test(name) && !(isDefinition && name === "style:name"))
    .map(({ name, value }) => {
      const style = mayNameAutomaticStyle(name) && automatic.byName.get(value);
      return `${name}=${style ? describe(style, automatic) : value}`;
    })
    .sort();
}

/** The children as `{ meaning, count }`. Equal rows, columns or cells make one run, however the file groups them. */
function runsIn(element, automatic) {
  const runs = [];
  for (const child of element.childNodes) {
    if (isText(child) && (child.data.trim() || element.prefix === "text")) runs.push({ meaning: child.data, count: 1 });
    if (!isElement(child) || child === automatic.container || child.nodeName === "text:soft-page-break") continue;

    const last = runs.at(-1);
    if (isPlainSpace(child)) {
      last.meaning += " ";
      continue;
    }
    const meaning = describe(child, automatic);
    if (REPEATABLE.test(child.nodeName) && last?.meaning === meaning) last.count += repeatOf(child);
    else runs.push({ meaning, count: repeatOf(child) });
  }
  return runs;
}

function describe(element, automatic) {
  const children = runsIn(element, automatic)
    .filter((run, index, runs) => !isPadding(run, index, runs))
    .map(({ meaning, count }) => (count > 1 ? `${count}x${meaning}` : meaning));
  if (element.nodeName === "office:meta") children.sort();

  const tag = [element.nodeName, ...describeAttributes(element, automatic)].join(" ");
  return `<${tag}>${children.join("")}</>`;
}

function meaningOfPart(xml) {
  const parser = new DOMParser({ normalizeLineEndings: (source) => source });
  const root = parser.parseFromString(xml, "text/xml").documentElement;
  const container = elementsIn(root).find(({ localName }) => localName === "automatic-styles");
  const styles = container ? elementsIn(container) : [];
  const byName = new Map(styles.map((style) => [style.getAttribute("style:name"), style]));

  // A line for each tag makes a failed comparison readable.
  return describe(root, { container, byName }).replaceAll("><", ">\n<");
}

/** By path, a text for each file of a document. Two documents that mean the same give equal ones. */
export async function meaningOf(document) {
  const files = Object.entries(unzip(await document.toBytes({ calculate: false }))).filter(
    ([name]) => !NOISE.test(name),
  );
  return Object.fromEntries(
    files.map(([name, bytes]) => [
      name,
      name.endsWith(".xml") ? meaningOfPart(bytes.toString()) : bytes.toString("base64"),
    ]),
  );
}
