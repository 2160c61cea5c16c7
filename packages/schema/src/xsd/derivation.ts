/** Which XSD types derive from which. */
import { wordsOf } from "../datatypes/white-space.js";
import { XSD } from "../datatypes/xsd.js";
import { type Name, nameKey } from "../grammar/patterns.js";
import type { Components, XsdType } from "./components.js";
import type { XsdNode } from "./syntax.js";

/** Each built-in type here restricts the one before it. All others restrict anySimpleType. */
const LINES = [
  "string normalizedString token Name NCName ID",
  "token language",
  "token NMTOKEN",
  "NCName IDREF",
  "NCName ENTITY",
  "decimal integer long int short byte",
  "integer nonPositiveInteger negativeInteger",
  "integer nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte",
  "nonNegativeInteger positiveInteger",
  "anyType anySimpleType",
];
const BASES = new Map(
  LINES.flatMap((line) => line.split(" ").flatMap((type, at, all) => (at > 0 ? [[type, all[at - 1]]] : []))),
);

export const nameOfType = (type: XsdType): Name | undefined =>
  typeof type === "string" ? { uri: XSD, local: type } : type.isGlobal ? type.name : undefined;

/** The `restriction` or `extension` of a type. */
export function derivationOf(type: XsdNode): XsdNode | undefined {
  return (type.child("simpleContent", "complexContent") ?? type).child("restriction", "extension");
}

/** Undefined for anyType. */
export function baseOf(components: Components, type: XsdType): XsdType | undefined {
  if (typeof type === "string") return type === "anyType" ? undefined : (BASES.get(type) ?? "anySimpleType");
  const derivation = derivationOf(type);
  if (!derivation) return type.kind === "simpleType" ? "anySimpleType" : "anyType";
  const inner = derivation.get("base") === undefined && derivation.child("simpleType");
  return inner || components.type(derivation, derivation.required("base"));
}

/** The nearest base with another name. An anonymous one has none, and a redefined one the same. */
export function namedBaseOf(components: Components, type: XsdNode): Name | undefined {
  for (let base = baseOf(components, type); base; base = baseOf(components, base)) {
    const name = nameOfType(base);
    if (name && nameKey(name) !== nameKey(type.name)) return name;
  }
  return undefined;
}

/** The ways of standing in for an element or type that it forbids. */
export function blockedBy(node: XsdType): string[] {
  const given =
    typeof node === "string" || node.kind === "simpleType" ? "" : (node.get("block") ?? node.root.get("blockDefault"));
  return given === "#all" ? ["extension", "restriction", "substitution"] : wordsOf(given ?? "");
}

/** Whether `type` may be used where `declared` is asked for. */
export function derives(components: Components, type: XsdType, declared: XsdType, blocked: readonly string[]): boolean {
  const seen = new Set<XsdType>();
  for (let own: XsdType | undefined = type; own && !seen.has(own); own = baseOf(components, own)) {
    if (own === declared) return true;
    if (blocked.includes((typeof own !== "string" && derivationOf(own)?.kind) || "restriction")) return false;
    seen.add(own);
  }
  const union = typeof declared === "string" ? undefined : declared.child("union");
  return wordsOf(union?.get("memberTypes") ?? "").some(
    (member) => union && derives(components, type, components.type(union, member), blocked),
  );
}

/** Works a thing out once, and refuses one that needs itself. */
export function acyclic<Value>(make: (node: XsdNode) => Value): (node: XsdNode) => Value {
  const known = new Map<XsdNode, Value | undefined>();
  return (node) => {
    if (!known.has(node)) known.set(node, undefined).set(node, make(node));
    return known.get(node) ?? node.fail(`"${node.get("name")}" is defined in terms of itself`);
  };
}
