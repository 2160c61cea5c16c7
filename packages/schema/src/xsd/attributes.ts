/** The attributes of XSD's complex types. */
import { combine, type Name, nameKey, optional, type Pattern, TEXT, zeroOrMore } from "../grammar/patterns.js";
import type { Components } from "./components.js";
import { acyclic } from "./derivation.js";
import type { SimpleTypes } from "./simple-types.js";
import type { XsdNode } from "./syntax.js";
import { admits, joined, namesOf, type Wildcard, wildcardOf } from "./wildcards.js";

/** The namespace of the attributes that any element may have without a declaration, such as `xsi:type`. */
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XSI_NAMES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"].map((local) => ({ uri: XSI, local }));

/** The attributes of a type or group, in a form that a derived type can add to and take from. */
export interface AttributeSet {
  /** By the key of their name. One that is prohibited has no pattern. */
  readonly uses: ReadonlyMap<string, { readonly name: Name; readonly pattern?: Pattern }>;
  readonly wildcard: Wildcard | undefined;
}

/** Both ways of deriving keep the base's attributes. Only a restriction can prohibit one, or drop the wildcard. */
export function derivedAttributes(base: AttributeSet, own: AttributeSet, derivation: XsdNode): AttributeSet {
  if (derivation.kind !== "extension") return { uses: new Map([...base.uses, ...own.uses]), wildcard: own.wildcard };
  const added = [...own.uses].filter(([, { pattern }]) => pattern);
  return { uses: new Map([...base.uses, ...added]), wildcard: joined(own.wildcard, base.wildcard, "union") };
}

/** An optional attribute is the default. */
function asUsed(pattern: Pattern, use: string | undefined): Pattern | undefined {
  if (use === "prohibited") return undefined;
  return use === "required" ? pattern : optional(pattern);
}

/** Lowers attribute declarations and groups to patterns, each once. */
export class Attributes {
  readonly #components: Components;
  readonly #simpleTypes: SimpleTypes;

  constructor(components: Components, simpleTypes: SimpleTypes) {
    this.#components = components;
    this.#simpleTypes = simpleTypes;
  }

  /** For an `attribute` element, which may refer to a global one. */
  readonly pattern = acyclic((use): Pattern => {
    const declaration = this.#declarationOf(use);
    const addsNothing = use !== declaration && use.raw("fixed") === undefined && !use.documentation;
    if (addsNothing) return this.pattern(declaration);

    const named = declaration.get("type");
    const declared = named ? this.#components.type(declaration, named) : declaration.child("simpleType");
    const type = this.#simpleTypes.of(declared ?? "anySimpleType", declaration);
    const fixed = use.raw("fixed") ?? declaration.raw("fixed");
    return {
      kind: "attribute",
      name: { kind: "name", ...declaration.name },
      content: fixed === undefined ? type.pattern : this.#simpleTypes.value(type, fixed, use),
      documentation: use.documentation ?? declaration.documentation,
    };
  });

  /** What the children of a type, derivation or group declare. */
  readonly declaredIn = acyclic((node): AttributeSet => {
    const uses = new Map<string, { name: Name; pattern?: Pattern }>();
    const own = node.child("anyAttribute");
    let wildcard = own && wildcardOf(own);
    for (const child of node.children) {
      if (child.kind === "attribute") {
        const { name } = this.#declarationOf(child);
        uses.set(nameKey(name), { name, pattern: asUsed(this.pattern(child), child.get("use")) });
      } else if (child.kind === "attributeGroup") {
        const group = this.declaredIn(this.#components.find("attributeGroup", child, child.required("ref")));
        for (const [key, use] of group.uses) uses.set(key, use);
        wildcard = joined(wildcard, group.wildcard, "intersection");
      }
    }
    return { uses, wildcard };
  });

  /** With `isExact`, a wildcard has the global attributes that it admits checked. */
  toPattern({ uses, wildcard }: AttributeSet, isExact: boolean): Pattern {
    const declared = [...uses.values()].filter(({ pattern }) => pattern);
    const own = declared.flatMap(({ pattern }) => pattern ?? []);
    if (!wildcard) return combine("group", own);

    const checksGlobals = isExact && wildcard.processing !== "skip";
    const isAdmitted = ({ name }: XsdNode): boolean => admits(wildcard, name.uri) && !uses.get(nameKey(name))?.pattern;
    const globals = checksGlobals ? this.#components.all("attribute").filter(isAdmitted) : [];
    const admitted = globals.map(this.pattern);

    const allowsUndeclared = !isExact || wildcard.processing !== "strict";
    if (allowsUndeclared) {
      const known = [...declared, ...globals].map(({ name }) => name);
      admitted.push({ kind: "attribute", name: namesOf(wildcard, [...XSI_NAMES, ...known]), content: TEXT });
    }
    return combine("group", [...own, zeroOrMore(combine("choice", admitted))]);
  }

  #declarationOf(use: XsdNode): XsdNode {
    const reference = use.get("ref");
    return reference === undefined ? use : this.#components.find("attribute", use, reference);
  }
}
