import type { ChunkList } from "../bytes.js";
import { escapeAttribute, escapeText } from "../characters.js";
import { XML_DECLARATION } from "../markup/write.js";
import { asideOf, type Element, isElement, isText, type Node } from "./node.js";
import type { Tree } from "./tree.js";

/** Writes something else in place of a comment node and returns true, or returns false. */
export type StandIn = (node: Node, output: ChunkList) => boolean;

/** Writes a node with the prefixes that it has, and without adding or removing any white space. */
export function writeNode(node: Node, output: ChunkList, standIn?: StandIn): void {
  if (isElement(node)) writeElement(node, output, standIn);
  else if (isText(node)) output.text(escapeText(node.nodeValue ?? ""));
  else if (!standIn?.(node, output)) output.text(asideOf(node));
}

function writeElement(element: Element, output: ChunkList, standIn?: StandIn): void {
  let opening = `<${element.nodeName}`;
  for (let index = 0; index < element.attributes.length; index++) {
    const attribute = element.attributes[index];
    if (attribute) opening += ` ${attribute.name}="${escapeAttribute(attribute.value)}"`;
  }
  if (!element.firstChild) {
    output.text(`${opening}/>`);
    return;
  }

  output.text(`${opening}>`);
  for (let child: Node | null = element.firstChild; child; child = child.nextSibling) writeNode(child, output, standIn);
  output.text(`</${element.nodeName}>`);
}

/** Writes the whole document as UTF-8. */
export function writeTree(tree: Tree, output: ChunkList, standIn?: StandIn): void {
  output.text(XML_DECLARATION + (tree.doctype ?? ""));
  for (let child = tree.document.firstChild; child; child = child.nextSibling) writeNode(child, output, standIn);
}
