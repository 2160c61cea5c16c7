/** The attributes of XSD's complex types. */
import { combine, type Name, nameKey, oneOrMore, optional, type Pattern, TEXT } from "../grammar/patterns.js";
import type { Components } from "./components.js";
import { acyclic } from "./derivation.js";
import { admits, joined, namesOf, type Wildcard, wildcardOf } from "./particles.js";
import type { SimpleTypes } from "./simple-types.js";
import type { XsdNode } from "./syntax.js";

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XSI_NAMES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"].map((local) => ({ uri: XSI, local }));

export interface AttributeSet {
  /** By the key of their name. One that is prohibited has no pattern. */
  readonly uses: ReadonlyMap<string, { readonly name: Name; readonly pattern?: Pattern }>;
  readonly wildcard: Wildcard | undefined;
}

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
    const fixed = use.raw("fixed") ?? declaration.raw("fixed");
    if (use !== declaration && use.raw("fixed") === undefined && !use.documentation) return this.pattern(declaration);
    const named = declaration.get("type");
    const type = this.#simpleTypes.of(
      named ? this.#components.type(declaration, named) : (declaration.child("simpleType") ?? "anySimpleType"),
      declaration,
    );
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
        const [{ name }, use, pattern] = [this.#declarationOf(child), child.get("use"), this.pattern(child)];
        uses.set(nameKey(name), {
          name,
          pattern: use === "required" ? pattern : use === "prohibited" ? undefined : optional(pattern),
        });
      } else if (child.kind === "attributeGroup") {
        const group = this.declaredIn(this.#components.find("attributeGroup", child, child.required("ref")));
        for (const [key, use] of group.uses) uses.set(key, use);
        wildcard = joined(wildcard, group.wildcard, false);
      }
    }
    return { uses, wildcard };
  });

  /** With `isExact`, a wildcard has the global attributes that it admits checked. */
  toPattern({ uses, wildcard }: AttributeSet, isExact: boolean): Pattern {
    const declared = [...uses.values()].filter(({ pattern }) => pattern);
    const own = declared.flatMap(({ pattern }) => pattern ?? []);
    if (!wildcard) return combine("group", own);
    const globals = (isExact && wildcard.processing !== "skip" ? this.#components.all("attribute") : []).filter(
      ({ name }) => admits(wildcard, name.uri) && !uses.get(nameKey(name))?.pattern,
    );
    const name = namesOf(wildcard, [...XSI_NAMES, ...[...declared, ...globals].map((each) => each.name)]);
    const others: Pattern[] =
      isExact && wildcard.processing === "strict" ? [] : [{ kind: "attribute", name, content: TEXT }];
    return combine("group", [
      ...own,
      optional(oneOrMore(combine("choice", [...globals.map(this.pattern), ...others]))),
    ]);
  }

  #declarationOf(use: XsdNode): XsdNode {
    const reference = use.get("ref");
    return reference === undefined ? use : this.#components.find("attribute", use, reference);
  }
}
