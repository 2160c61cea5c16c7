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
const BASES = new Map(LINES.flatMap(basesIn));

function basesIn(line: string): [type: string, base: string | undefined][] {
  const types = line.split(" ");
  return types.slice(1).map((type, index) => [type, types[index]]);
}

/** Undefined for an anonymous type. */
export function nameOfType(type: XsdType): Name | undefined {
  if (typeof type === "string") return { uri: XSD, local: type };
  return type.isGlobal ? type.name : undefined;
}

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
  if (typeof node === "string" || node.kind === "simpleType") return [];
  const given = node.get("block") ?? node.root.get("blockDefault");
  return given === "#all" ? ["extension", "restriction", "substitution"] : wordsOf(given ?? "");
}

/** Whether `type` may be used where `declared` is asked for. */
export function derives(components: Components, type: XsdType, declared: XsdType, blocked: readonly string[]): boolean {
  const seen = new Set<XsdType>();
  for (let own: XsdType | undefined = type; own && !seen.has(own); own = baseOf(components, own)) {
    if (own === declared) return true;
    const derivation = typeof own === "string" ? undefined : derivationOf(own);
    if (blocked.includes(derivation?.kind ?? "restriction")) return false;
    seen.add(own);
  }

  // What derives from a member of a union may stand for the union too.
  const union = typeof declared === "string" ? undefined : declared.child("union");
  if (!union) return false;
  const members = wordsOf(union.get("memberTypes") ?? "");
  return members.some((member) => derives(components, type, components.type(union, member), blocked));
}

/** Works a thing out once, and refuses one that needs itself. */
export function acyclic<Value>(make: (node: XsdNode) => Value): (node: XsdNode) => Value {
  const known = new Map<XsdNode, Value | undefined>();
  return (node) => {
    if (!known.has(node)) {
      // While it is being made, asking for it again finds nothing.
      known.set(node, undefined);
      known.set(node, make(node));
    }
    return known.get(node) ?? node.fail(`"${node.get("name")}" is defined in terms of itself`);
  };
}
