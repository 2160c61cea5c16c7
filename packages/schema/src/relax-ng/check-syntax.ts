/** The full syntax of RELAX NG (its section 3). */
import { isNcName, shown } from "@odfsmith/xml";
import { faultInUri } from "../datatypes/primitives.js";
import { isBlank } from "../datatypes/white-space.js";
import { HOLDS_TEXT, required, type SyntaxNode } from "./syntax.js";

type Role = "pattern" | "nameClass" | "component" | "override";

/** By kind: its attributes, with "?" if optional, and how many children it may have. */
const PATTERNS: Readonly<Record<string, readonly [attributes: string, least: number, most: number]>> = {
  element: ["name?", 1, Infinity],
  attribute: ["name?", 0, 1],
  ...Object.fromEntries(
    ["group", "interleave", "choice", "optional", "zeroOrMore", "oneOrMore", "list", "mixed"].map((kind) => [
      kind,
      ["", 1, Infinity],
    ]),
  ),
  ref: ["name", 0, 0],
  parentRef: ["name", 0, 0],
  empty: ["", 0, 0],
  text: ["", 0, 0],
  notAllowed: ["", 0, 0],
  value: ["type?", 0, 0],
  data: ["type", 0, Infinity],
  externalRef: ["href", 0, 0],
  grammar: ["", 0, Infinity],
};
const OVERRIDES: typeof PATTERNS = {
  start: ["combine?", 1, 1],
  define: ["name combine?", 1, Infinity],
  div: ["", 0, Infinity],
};
const SHAPES: Readonly<Record<Role, typeof PATTERNS>> = {
  pattern: PATTERNS,
  nameClass: { name: ["", 0, 0], anyName: ["", 0, 1], nsName: ["", 0, 1], choice: ["", 1, Infinity] },
  override: OVERRIDES,
  component: { ...OVERRIDES, include: ["href", 0, Infinity] },
};
const WANTED: Readonly<Record<Role, string>> = {
  pattern: "is not a pattern",
  nameClass: "is not a name class",
  component: "is not allowed in a grammar",
  override: "is not allowed in an include",
};

/** RELAX NG goes by the names of XML 1.0's second edition, which start with no mark or digit of any script. */
const isName = (text: string): boolean => isNcName(text) && !/^[\p{M}\p{Nd}]/u.test(text);

function checkName(node: SyntaxNode, given: string, mayHavePrefix: boolean): void {
  const parts = given.trim().split(":");
  if (parts.length > (mayHavePrefix ? 2 : 1) || !parts.every(isName)) node.fail(`${shown(given)} is not a name`);
}

function checkShape(
  node: SyntaxNode,
  [attributes, least, most]: (typeof PATTERNS)[string],
  children = node.children,
): void {
  const { kind } = node;
  const own = attributes.split(" ").filter(Boolean);
  for (const name of own) if (!name.endsWith("?")) required(node, name);
  for (const [name, value] of node.attributes) {
    if (/^(\{|xml:|xmlns(:|$)|ns$)/.test(name)) continue;
    if (name === "datatypeLibrary") {
      if (value && (faultInUri(value) || !/^[^/?#:]+:[^#]+$/.test(value)))
        node.fail(`${shown(value)} is not an absolute URI without a fragment`);
    } else if (!own.includes(name) && !own.includes(`${name}?`)) node.fail(`<${kind}> has no attribute ${shown(name)}`);
    else if (name === "name" || name === "type") checkName(node, value, kind === "element" || kind === "attribute");
    else if (name === "combine" && !/^\s*(choice|interleave)\s*$/.test(value))
      node.fail('"combine" must be "choice" or "interleave"');
  }
  if (!HOLDS_TEXT.has(kind) && !isBlank(node.text)) node.fail(`<${kind}> cannot hold text`);
  if (children.length < least) node.fail(`<${kind}> needs something inside`);
  children[most]?.fail(`<${children[most].kind}> is not allowed here, in <${kind}>`);
}

function checkExcept(node: SyntaxNode, role: Role): void {
  if (node.kind !== "except") node.fail(`<${node.kind}> is not allowed here`);
  checkShape(node, ["", 1, Infinity]);
  for (const child of node.children) checkSyntax(child, role);
}

export function checkSyntax(node: SyntaxNode, role: Role = "pattern"): void {
  const { kind } = node;
  const shape = Object.hasOwn(SHAPES[role], kind) ? SHAPES[role][kind] : undefined;
  let { children } = node;
  if (shape && (kind === "element" || kind === "attribute") && !node.attributes.has("name")) {
    checkSyntax(children[0] ?? node.fail(`<${kind}> needs a name`), "nameClass");
    children = children.slice(1);
  }
  checkShape(node, shape ?? node.fail(`<${kind}> ${WANTED[role]}`), children);
  if (kind === "name") checkName(node, node.text, true);
  for (const [index, child] of children.entries()) {
    if (kind === "data" && (child.kind === "param" || index < children.length - 1)) {
      checkShape(child.kind === "param" ? child : child.fail(`<${child.kind}> is not allowed here`), ["name", 0, 0]);
    } else if (kind === "data" || kind === "anyName" || kind === "nsName") checkExcept(child, role);
    else if (kind === "grammar" || kind === "include")
      checkSyntax(child, kind === "grammar" ? "component" : "override");
    else checkSyntax(child, kind === "start" || kind === "define" ? "pattern" : role);
  }
}
