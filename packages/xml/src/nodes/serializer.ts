import type { ChunkList } from "../bytes.js";
import { escapeAttribute, escapeText } from "../characters.js";
import { XML_DECLARATION } from "../markup/markup.js";
import { asideOf, isElement, isText, type Node, type Tree } from "./tree.js";

/** Writes something else in place of a comment node and returns true, or returns false. */
export type StandIn = (node: Node, output: ChunkList) => boolean;

/** Writes a node with the prefixes that it has, and without adding or removing any white space. */
export function writeNode(node: Node, output: ChunkList, standIn?: StandIn): void {
  if (isElement(node)) {
    let tag = `<${node.nodeName}`;
    for (let index = 0; index < node.attributes.length; index++) {
      const attribute = node.attributes[index];
      if (attribute) tag += ` ${attribute.name}="${escapeAttribute(attribute.value)}"`;
    }
    output.text(node.firstChild ? `${tag}>` : `${tag}/>`);
    for (let child = node.firstChild; child; child = child.nextSibling) writeNode(child, output, standIn);
    if (node.firstChild) output.text(`</${node.nodeName}>`);
  } else if (isText(node)) output.text(escapeText(node.nodeValue ?? ""));
  else if (!standIn?.(node, output)) output.text(asideOf(node));
}

/** Writes the whole document as UTF-8. */
export function writeTree(tree: Tree, output: ChunkList, standIn?: StandIn): void {
  output.text(XML_DECLARATION + (tree.doctype ?? ""));
  for (let child = tree.document.firstChild; child; child = child.nextSibling) writeNode(child, output, standIn);
}
