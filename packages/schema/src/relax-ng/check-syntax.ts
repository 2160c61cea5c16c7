/** The full syntax of RELAX NG (its section 3). */
import { isNcName, shown } from "@odfsmith/xml";
import { faultInUri } from "../datatypes/primitives.js";
import { isBlank } from "../datatypes/white-space.js";
import { HOLDS_TEXT, required, type SyntaxNode } from "./syntax.js";

type Role = "pattern" | "nameClass" | "component" | "override";

/** The attributes that a kind of node must and may have, and how many children. Unless given, that is none. */
interface Shape {
  readonly needs?: readonly string[];
  readonly allows?: readonly string[];
  readonly least?: number;
  readonly most?: number;
}

type ShapesByKind = Readonly<Record<string, Shape>>;

const CONTAINER: Shape = { least: 1, most: Infinity };
const PARAM: Shape = { needs: ["name"] };
const PATTERNS: ShapesByKind = {
  element: { allows: ["name"], least: 1, most: Infinity },
  attribute: { allows: ["name"], most: 1 },
  group: CONTAINER,
  interleave: CONTAINER,
  choice: CONTAINER,
  optional: CONTAINER,
  zeroOrMore: CONTAINER,
  oneOrMore: CONTAINER,
  list: CONTAINER,
  mixed: CONTAINER,
  ref: { needs: ["name"] },
  parentRef: { needs: ["name"] },
  empty: {},
  text: {},
  notAllowed: {},
  value: { allows: ["type"] },
  data: { needs: ["type"], most: Infinity },
  externalRef: { needs: ["href"] },
  grammar: { most: Infinity },
};
const OVERRIDES: ShapesByKind = {
  start: { allows: ["combine"], least: 1, most: 1 },
  define: { needs: ["name"], allows: ["combine"], least: 1, most: Infinity },
  div: { most: Infinity },
};
const SHAPES: Readonly<Record<Role, ShapesByKind>> = {
  pattern: PATTERNS,
  nameClass: { name: {}, anyName: { most: 1 }, nsName: { most: 1 }, choice: CONTAINER },
  override: OVERRIDES,
  component: { ...OVERRIDES, include: { needs: ["href"], most: Infinity } },
};
/** The children of other kinds have the role of their parent. */
const ROLES_WITHIN: Readonly<Record<string, Role>> = {
  grammar: "component",
  include: "override",
  start: "pattern",
  define: "pattern",
};
/** Any node may have `ns`, namespace declarations, and attributes of other namespaces. */
const ALWAYS_ALLOWED = /^(\{|xml:|xmlns(:|$)|ns$)/;
const WANTED: Readonly<Record<Role, string>> = {
  pattern: "is not a pattern",
  nameClass: "is not a name class",
  component: "is not allowed in a grammar",
  override: "is not allowed in an include",
};

/** RELAX NG goes by the names of XML 1.0's second edition, which start with no mark or digit of any script. */
const isName = (text: string): boolean => isNcName(text) && !/^[\p{M}\p{Nd}]/u.test(text);

function checkName(node: SyntaxNode, given: string): void {
  const mayHavePrefix = ["element", "attribute", "name"].includes(node.kind);
  const parts = given.trim().split(":");
  if (parts.length > (mayHavePrefix ? 2 : 1) || !parts.every(isName)) node.fail(`${shown(given)} is not a name`);
}

function checkLibrary(node: SyntaxNode, uri: string): void {
  const isAbsolute = !faultInUri(uri) && /^[^/?#:]+:[^#]+$/.test(uri);
  if (uri !== "" && !isAbsolute) node.fail(`${shown(uri)} is not an absolute URI without a fragment`);
}

function checkAttributes(node: SyntaxNode, { needs = [], allows = [] }: Shape): void {
  for (const name of needs) required(node, name);
  for (const [name, value] of node.attributes) {
    if (ALWAYS_ALLOWED.test(name)) continue;
    if (name === "datatypeLibrary") checkLibrary(node, value);
    else if (!needs.includes(name) && !allows.includes(name))
      node.fail(`<${node.kind}> has no attribute ${shown(name)}`);
    else if (name === "name" || name === "type") checkName(node, value);
    else if (name === "combine" && !/^\s*(choice|interleave)\s*$/.test(value))
      node.fail('"combine" must be "choice" or "interleave"');
  }
}

function checkShape(node: SyntaxNode, shape: Shape, children = node.children): void {
  const { kind } = node;
  const { least = 0, most = 0 } = shape;
  checkAttributes(node, shape);
  if (!HOLDS_TEXT.has(kind) && !isBlank(node.text)) node.fail(`<${kind}> cannot hold text`);
  if (children.length < least) node.fail(`<${kind}> needs something inside`);
  const surplus = children[most];
  if (surplus) surplus.fail(`<${surplus.kind}> is not allowed here, in <${kind}>`);
}

function checkExcept(node: SyntaxNode, role: Role): void {
  if (node.kind !== "except") node.fail(`<${node.kind}> is not allowed here`);
  checkShape(node, CONTAINER);
  for (const child of node.children) checkSyntax(child, role);
}

/** Data holds parameters, and then perhaps one `except`. */
function checkData({ children }: SyntaxNode): void {
  for (const child of children) {
    if (child.kind === "param") checkShape(child, PARAM);
    else if (child === children.at(-1)) checkExcept(child, "pattern");
    else child.fail(`<${child.kind}> is not allowed here`);
  }
}

/** Refuses the first node in a tree that RELAX NG does not allow where it stands. Links are not followed. */
export function checkSyntax(node: SyntaxNode, role: Role = "pattern"): void {
  const { kind } = node;
  const shape = Object.hasOwn(SHAPES[role], kind) ? SHAPES[role][kind] : undefined;
  if (!shape) node.fail(`<${kind}> ${WANTED[role]}`);

  let { children } = node;
  if ((kind === "element" || kind === "attribute") && !node.attributes.has("name")) {
    checkSyntax(children[0] ?? node.fail(`<${kind}> needs a name`), "nameClass");
    children = children.slice(1);
  }
  checkShape(node, shape, children);

  if (kind === "name") checkName(node, node.text);
  else if (kind === "data") checkData(node);
  else if (kind === "anyName" || kind === "nsName") for (const child of children) checkExcept(child, role);
  else for (const child of children) checkSyntax(child, ROLES_WITHIN[kind] ?? role);
}
