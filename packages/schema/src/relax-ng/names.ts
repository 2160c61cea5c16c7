/** From the syntax of RELAX NG to name classes. */
import type { NameClass } from "../grammar/patterns.js";
import type { SyntaxNode } from "./syntax.js";

/** RELAX NG has it without the last slash, and Namespaces in XML with it. */
const XMLNS_NAMESPACE = /^http:\/\/www.w3.org\/2000\/xmlns\/?$/;

/** The name class of an element or attribute, and its remaining children. `defaultUri` is for its `name` attribute. */
export function splitName(node: SyntaxNode, defaultUri: string): { name: NameClass; rest: readonly SyntaxNode[] } {
  const given = node.attributes.get("name");
  if (given !== undefined) return { name: qualified(node, given, defaultUri), rest: node.children };
  const [first, ...rest] = node.children;
  return { name: nameClass(first ?? node.fail(`<${node.kind}> needs a name`)), rest };
}

/** Whether a class mentions `xmlns` or its namespace, which that of an attribute must not, even to except it. */
export function declaresNamespace(names: NameClass): boolean {
  if (names.kind === "choice") return names.members.some(declaresNamespace);
  if (names.kind !== "anyName" && XMLNS_NAMESPACE.test(names.uri)) return true;
  if (names.kind === "name") return names.uri === "" && names.local === "xmlns";
  return names.except !== undefined && declaresNamespace(names.except);
}

function qualified(node: SyntaxNode, name: string, defaultUri: string): NameClass {
  const [first = "", second] = name.trim().split(":");
  if (second === undefined) return { kind: "name", uri: defaultUri, local: first };
  const uri = node.scope.uriOf(first) ?? node.fail(`the prefix "${first}" is not bound`);
  return { kind: "name", uri, local: second };
}

/** `within` is the wildcard in whose except it stands. */
function nameClass(node: SyntaxNode, within?: string): NameClass {
  if (within && (node.kind === "anyName" || node.kind === within))
    node.fail(`<${node.kind}> is not allowed in the except of <${within}>`);
  if (node.kind === "name") return qualified(node, node.text, node.ns);
  if (node.kind === "anyName") return { kind: "anyName", except: exceptOf(node) };
  if (node.kind === "nsName") return { kind: "nsName", uri: node.ns, except: exceptOf(node) };
  return { kind: "choice", members: node.children.map((child) => nameClass(child, within)) };
}

function exceptOf(wildcard: SyntaxNode): NameClass | undefined {
  const [except] = wildcard.children;
  return except && nameClass({ ...except, kind: "choice" }, wildcard.kind);
}
