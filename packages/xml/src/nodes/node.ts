/** Telling nodes apart, and walking over them by their links. */
import type { Element, Node } from "@xmldom/xmldom";

export type { Element, Node };

const ELEMENT_NODE = 1;
const TEXT_NODE = 3;
const COMMENT_NODE = 8;

/** Takes a missing node too, so that a parent or sibling can be tested as it is. */
export function isElement(node: Node | null | undefined): node is Element {
  return node?.nodeType === ELEMENT_NODE;
}

/** CDATA sections are read as text nodes, so this covers all character data. */
export function isText(node: Node): boolean {
  return node.nodeType === TEXT_NODE;
}

/** Follows the links as it goes, so the element just given must not be removed meanwhile. */
export function* childElements(parent: Node): Generator<Element> {
  for (let child = parent.firstChild; child; child = child.nextSibling) if (isElement(child)) yield child;
}

/** The nodes below `root`, in document order. */
export function* descendants(root: Node): Generator<Node> {
  for (let node: Node | null = root.firstChild; node; ) {
    yield node;
    if (node.firstChild) node = node.firstChild;
    else {
      while (node !== root && !node.nextSibling && node.parentNode) node = node.parentNode;
      node = node === root ? null : node.nextSibling;
    }
  }
}

/** The XML of a comment or processing instruction. */
export function asideOf(node: Node): string {
  if (node.nodeType === COMMENT_NODE) return `<!--${node.nodeValue}-->`;
  return node.nodeValue ? `<?${node.nodeName} ${node.nodeValue}?>` : `<?${node.nodeName}?>`;
}
