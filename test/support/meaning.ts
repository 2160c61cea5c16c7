/**
 * What a saved file means, worked out with adm-zip and xmldom's own parser. It shares no code with
 * the product, so that tests of `diff` do not rest on `diff`.
 */
import { DOMParser } from "@xmldom/xmldom";
import { unzip } from "./build.js";

const NOISE = /(^|\/)(Thumbnails\/|META-INF\/|Configurations2\/)|\/$/;
const elementsIn = (node) => [...node.childNodes].filter((child) => child.nodeType === 1);

function meaningOfPart(xml) {
  const root = new DOMParser({ normalizeLineEndings: (source) => source }).parseFromString(
    xml,
    "text/xml",
  ).documentElement;
  const container = elementsIn(root).find(({ localName }) => localName === "automatic-styles");
  const automatic = new Map(
    (container ? elementsIn(container) : []).map((style) => [style.getAttribute("style:name"), style]),
  );

  function describe(element, isDefinition = false) {
    const attributes = [...element.attributes]
      .filter(
        ({ name }) => !/^xmlns|-repeated$|^calcext:value-type/.test(name) && !(isDefinition && name === "style:name"),
      )
      .map(({ name, value }) => {
        const style =
          /style-name$|page-layout-name$/.test(name) && name !== "style:parent-style-name" && automatic.get(value);
        return `${name}=${style ? describe(style, true) : value}`;
      });
    const children = [];
    for (const child of element.childNodes) {
      if (child === container || child.nodeName === "text:soft-page-break") continue;
      if (child.nodeType === 3 && (child.data.trim() || element.prefix === "text")) children.push([child.data, 1]);
      if (child.nodeType !== 1) continue;
      // One space between a word and an element may be written either way.
      const isPlainSpace = child.nodeName === "text:s" && !child.attributes.length && child.nextSibling?.nodeType === 1;
      if (isPlainSpace && /\S$/.test(child.previousSibling?.data ?? "")) {
        children.at(-1)[0] += " ";
        continue;
      }
      const count = Number(
        child.getAttribute("table:number-rows-repeated") ?? child.getAttribute("table:number-columns-repeated") ?? 1,
      );
      const own = describe(child);
      if (
        /^table:(table-row|table-column|table-cell|covered-table-cell)$/.test(child.nodeName) &&
        children.at(-1)?.[0] === own
      )
        children.at(-1)[1] += count;
      else children.push([own, count]);
    }
    // Plain cells, columns and rows at the end are the same as none.
    const kept = children.filter(([own], at) => {
      const kind = /^<(table:table-(?:cell|column|row))><\/>$/.exec(own)?.[1];
      return (
        !kind ||
        children
          .slice(at + 1)
          .some(([later]) => later.includes(kind === "table:table-cell" ? "table-cell" : `<${kind}`))
      );
    });
    if (element.nodeName === "office:meta") kept.sort();
    return `<${[element.nodeName, ...attributes.sort()].join(" ")}>${kept.map(([own, count]) => (count > 1 ? `${count}x${own}` : own)).join("")}</>`;
  }
  return describe(root).replaceAll("><", ">\n<");
}

export async function meaningOf(document) {
  const files = Object.entries(unzip(await document.toBytes())).filter(([name]) => !NOISE.test(name));
  return Object.fromEntries(
    files.map(([name, bytes]) => [
      name,
      name.endsWith(".xml") ? meaningOfPart(bytes.toString()) : bytes.toString("base64"),
    ]),
  );
}
