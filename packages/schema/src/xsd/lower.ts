/** Lowers XSD's elements and complex types to the patterns of RELAX NG. */
import type { CheckerOf } from "../datatypes/library.js";
import { XSD } from "../datatypes/xsd.js";
import {
  combine,
  type ElementPattern,
  EMPTY,
  type Grammar,
  type NamedType,
  NOT_ALLOWED,
  nameKey,
  optional,
  type Pattern,
  TEXT,
  valuePattern,
  zeroOrMore,
} from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";
import { type AttributeSet, Attributes, derivedAttributes, XSI } from "./attributes.js";
import { BUILT_IN, type Components, type XsdType } from "./components.js";
import { acyclic, baseOf, blockedBy, derivationOf, derives, namedBaseOf, nameOfType } from "./derivation.js";
import { boundsOf, MAX_COUNTED, repeated } from "./particles.js";
import { type SimpleType, SimpleTypes } from "./simple-types.js";
import type { XsdNode } from "./syntax.js";
import { ANY_LAX, admits, namesOf, type Wildcard, wildcardOf } from "./wildcards.js";

/** What an element of some type holds: attributes, and either a simple value or children. */
interface Shape extends AttributeSet {
  readonly simple?: SimpleType;
  readonly children?: Pattern;
  readonly isMixed?: boolean;
}

const xsi = (local: string, content: Pattern): Pattern => ({
  kind: "attribute",
  name: { kind: "name", uri: XSI, local },
  content,
});
const word = (type: string, text: string, uri?: string): Pattern =>
  valuePattern({ library: XSD, type, facets: [] }, text, () => uri);
/** Unlike `EMPTY`, it refuses white space. */
const NOTHING = word("string", "");
/** Any element may say where its schema is. */
const HINTS = combine(
  "group",
  ["schemaLocation", "noNamespaceSchemaLocation"].map((local) => optional(xsi(local, TEXT))),
);

/** One pass over a schema, for one purpose. Call `grammar` once. */
export class Lowering {
  readonly #components: Components;
  readonly #simpleTypes: SimpleTypes;
  readonly #attributes: Attributes;
  /**
   * For validating: with the xsi attributes, exact counts, and the declarations that wildcards admit. For the model,
   * those would be noise on every element.
   */
  readonly #isExact: boolean;
  /** The content of elements is made last, so that a reference through an element is no loop. */
  readonly #later: (() => void)[] = [];
  readonly #patterns = new Map<string, Pattern>();
  /** A number for each type, from which the keys of shared patterns are made. */
  readonly #numbers = new Map<XsdType, number>();
  /** By the head of a substitution group: its direct members. */
  readonly #substitutes = new Map<XsdNode, XsdNode[]>();

  constructor(components: Components, checkerOf: CheckerOf, purpose: "model" | "validation") {
    this.#components = components;
    this.#simpleTypes = new SimpleTypes(components, checkerOf);
    this.#attributes = new Attributes(components, this.#simpleTypes);
    this.#isExact = purpose === "validation";
    for (const element of components.all("element")) {
      const head = this.#headOf(element);
      if (head) remembered(this.#substitutes, head, () => []).push(element);
    }
  }

  /** Any global element may be the root. What nothing refers to must be correct too. */
  grammar(): Grammar {
    const components = this.#components;
    const start = this.#anyOf(components.all("element"));
    const types = components.all("type").map((type) => this.#namedType(type));
    for (const group of components.all("group")) this.#group(group);
    for (const group of components.all("attributeGroup")) this.#attributes.declaredIn(group);
    const attributes = components.all("attribute").map(this.#attributes.pattern);
    for (const make of this.#later) make();
    return { start, types, attributes, prefixes: components.prefixes };
  }

  #namedType(type: XsdNode): NamedType {
    const { name, documentation } = type;
    const content = this.#contentOf(type);
    const base = derivationOf(type) && namedBaseOf(this.#components, type);
    return { name, documentation, isComplex: type.kind === "complexType", base, content };
  }

  #anyOf(declarations: readonly XsdNode[]): Pattern {
    const elements = declarations.map((declaration) => this.#element(declaration));
    return combine("choice", elements);
  }

  /** One pattern for equal arguments, which keeps the grammar and the validator's states few. */
  #shared(purpose: string, type: XsdType, rest: unknown, make: () => Pattern): Pattern {
    const number = remembered(this.#numbers, type, () => this.#numbers.size);
    return remembered(this.#patterns, JSON.stringify([purpose, number, rest]), make);
  }

  #deferred(element: Omit<ElementPattern, "kind" | "content">, content: () => Pattern): Pattern {
    const pattern: ElementPattern = { kind: "element", ...element, content: NOT_ALLOWED };
    this.#later.push(() => {
      pattern.content = content();
    });
    return pattern;
  }

  #headOf(element: XsdNode): XsdNode | undefined {
    const head = element.get("substitutionGroup");
    return head === undefined ? undefined : this.#components.find("element", element, head);
  }

  readonly #typeOf = acyclic((element): XsdType => {
    const named = element.get("type");
    const head = this.#headOf(element);
    const inherited = head ? this.#typeOf(head) : "anyType";
    return named ? this.#components.type(element, named) : (element.child("simpleType", "complexType") ?? inherited);
  });

  #element(declaration: XsdNode): Pattern {
    const type = this.#typeOf(declaration);
    const { name, documentation } = declaration;
    if (declaration.is("abstract")) return NOT_ALLOWED;

    const isNillable = declaration.is("nillable");
    const traits = [isNillable, declaration.raw("fixed"), declaration.raw("default"), blockedBy(declaration)];
    const content = (): Pattern => {
      if (!this.#isExact) return this.#contentOf(type, declaration);
      return this.#shared("instance", type, traits, () => this.#instance(type, declaration));
    };
    return this.#shared("element", type, [nameKey(name), documentation, traits], () =>
      this.#deferred({ name: { kind: "name", ...name }, type: nameOfType(type), isNillable, documentation }, content),
    );
  }

  /** An element with all that may stand in for it. */
  #withSubstitutes(head: XsdNode): Pattern {
    const type = this.#typeOf(head);
    const members = new Set([head]);
    if (!blockedBy(head).includes("substitution")) {
      // The loop also visits what it adds, and so finds the substitutes of substitutes.
      for (const member of members) {
        for (const next of this.#substitutes.get(member) ?? []) members.add(next);
      }
    }

    const blocked = [...blockedBy(head), ...blockedBy(type)];
    return this.#anyOf([...members].filter((member) => derives(this.#components, this.#typeOf(member), type, blocked)));
  }

  /** The content of an element, for each type that `xsi:type` may give it. */
  #instance(declared: XsdType, declaration?: XsdNode): Pattern {
    const ways = this.#typesFor(declared, declaration).map((type) => {
      const name = nameOfType(type);
      const chosen = name ? xsi("type", word("QName", name.local, name.uri)) : NOT_ALLOWED;
      return combine("group", [type === declared ? optional(chosen) : chosen, this.#contentOrNil(type, declaration)]);
    });
    return combine("group", [HINTS, combine("choice", ways)]);
  }

  /** The types that an element may have: the declared one and those derived from it, unless abstract or blocked. */
  #typesFor(declared: XsdType, declaration: XsdNode | undefined): XsdType[] {
    const blocked = blockedBy(declared);
    if (declaration) blocked.push(...blockedBy(declaration));

    // NOTATION can be used only through an enumeration.
    const builtIns = BUILT_IN.filter((type) => type !== "NOTATION");
    const candidates = new Set([declared, ...this.#components.all("type"), ...builtIns]);
    return [...candidates].filter((type) => {
      const isAbstract = typeof type !== "string" && type.is("abstract");
      return !isAbstract && derives(this.#components, type, declared, blocked);
    });
  }

  /** An element that is nil keeps its attributes and has no content. One with a fixed value cannot be nil. */
  #contentOrNil(type: XsdType, declaration: XsdNode | undefined): Pattern {
    const content = this.#contentOf(type, declaration);
    if (!declaration?.is("nillable")) return content;

    const filled = combine("group", [optional(xsi("nil", word("boolean", "false"))), content]);
    if (declaration.raw("fixed") !== undefined) return filled;
    const nil = combine("group", [xsi("nil", word("boolean", "true")), this.#attributesOf(type), NOTHING]);
    return combine("choice", [filled, nil]);
  }

  #attributesOf(type: XsdType): Pattern {
    return this.#shared("attributes", type, null, () => this.#attributes.toPattern(this.#shapeOf(type), this.#isExact));
  }

  #contentOf(type: XsdType, declaration?: XsdNode): Pattern {
    const fixed = declaration?.raw("fixed");
    const preset = fixed ?? declaration?.raw("default");
    return this.#shared("content", type, [fixed, preset], () => {
      const shape = this.#shapeOf(type);
      const value = this.#presetValue(shape, preset, declaration);
      let content = fixed === undefined ? bodyOf(shape) : (value ?? NOT_ALLOWED);
      // An empty element takes the default or fixed value.
      if (this.#isExact && (!content || value)) content = combine("choice", [content ?? NOT_ALLOWED, NOTHING]);
      return combine("group", [this.#attributesOf(type), content ?? EMPTY]);
    });
  }

  /** The pattern for an element's fixed or default value, if it has one. */
  #presetValue({ simple }: Shape, preset: string | undefined, declaration: XsdNode | undefined): Pattern | undefined {
    if (!declaration || preset === undefined) return undefined;
    if (!simple) return word("string", preset);
    // A type that `xsi:type` chooses may lack the value. The declared one may not.
    if (this.#isExact) return this.#simpleTypes.valueIfAny(simple, preset, declaration);
    return this.#simpleTypes.value(simple, preset, declaration);
  }

  #shapeOf(type: XsdType): Shape {
    if (type === "anyType")
      return { uses: new Map(), wildcard: ANY_LAX, isMixed: true, children: zeroOrMore(this.#wildcard(ANY_LAX)) };
    if (typeof type !== "string" && type.kind === "complexType") return this.#complexShape(type);
    return { uses: new Map(), wildcard: undefined, simple: this.#simpleTypes.of(type) };
  }

  readonly #complexShape = acyclic((type): Shape => {
    const derivation = derivationOf(type);
    const wrapper = type.child("simpleContent", "complexContent");
    if (wrapper && !derivation) wrapper.fail(`<${wrapper.kind}> needs a restriction or extension`);
    const base = this.#shapeOf(baseOf(this.#components, type) ?? "anyType");
    const body = derivation ?? type;
    const isExtension = body.kind === "extension";
    const attributes = derivedAttributes(base, this.#attributes.declaredIn(body), body);

    if (wrapper?.kind === "simpleContent") {
      const inner = body.child("simpleType");
      const simple = inner ? this.#simpleTypes.of(inner) : (base.simple ?? body.fail("its base has no simple content"));
      return { ...attributes, simple: isExtension ? simple : this.#simpleTypes.restricted(simple, body) };
    }

    const particle = body.child("group", "all", "choice", "sequence");
    const pattern = particle && this.#particle(particle);
    const children = pattern === EMPTY ? undefined : pattern;
    const isMixed = wrapper?.get("mixed") === undefined ? type.is("mixed") : wrapper.is("mixed");
    // A restriction spells out all its children, and an extension only those that follow the base's.
    if (!isExtension) return { ...attributes, children, isMixed };
    if (!children) return { ...base, ...attributes, isMixed: isMixed || base.isMixed };
    if (base.simple) body.fail("a type with simple content cannot be given children");
    return { ...attributes, isMixed, children: combine("group", [base.children ?? EMPTY, children]) };
  });

  readonly #group = acyclic((group) =>
    this.#term(group.children[0] ?? group.fail("<group> needs a sequence, choice or all")),
  );

  #particle(node: XsdNode): Pattern {
    const { least, most } = boundsOf(node);
    const term = this.#term(node);
    if (least > MAX_COUNTED || (most > MAX_COUNTED && most < Infinity))
      this.#components.warnings.add(node.located(`a count above ${MAX_COUNTED} is not checked`));

    // The model tells only whether something is required and whether it repeats.
    const limit = this.#isExact ? MAX_COUNTED : 1;
    return repeated(term, Math.min(least, limit), most > limit ? Infinity : most);
  }

  #term(node: XsdNode): Pattern {
    const reference = node.get("ref");
    if (node.kind === "any") return this.#wildcard(wildcardOf(node));
    if (node.kind === "group") return this.#group(this.#components.find("group", node, node.required("ref")));
    if (node.kind === "element")
      return reference ? this.#withSubstitutes(this.#components.find("element", node, reference)) : this.#element(node);
    // A particle that may occur no times is not there at all, and so no choice.
    const parts = node.children.flatMap((child) => {
      const pattern = this.#particle(child);
      return boundsOf(child).most > 0 ? pattern : [];
    });
    if (node.kind === "choice") return combine("choice", parts);
    return combine(node.kind === "all" ? "interleave" : "group", parts);
  }

  #wildcard(wildcard: Wildcard): Pattern {
    return this.#shared("wildcard", "", wildcard, () => {
      if (!this.#isExact || wildcard.processing === "skip")
        return this.#deferred({ name: namesOf(wildcard, []) }, () => this.#anything());

      const globals = this.#components.all("element").filter(({ name }) => admits(wildcard, name.uri));
      const declared = globals.map((element) => this.#element(element));
      if (wildcard.processing !== "lax") return combine("choice", declared);

      const names = globals.map(({ name }) => name);
      const undeclared = this.#deferred({ name: namesOf(wildcard, names) }, () =>
        this.#shared("instance", "anyType", null, () => this.#instance("anyType")),
      );
      return combine("choice", [...declared, undeclared]);
    });
  }

  /** The content of an element that is not checked at all. */
  #anything(): Pattern {
    const attribute: Pattern = { kind: "attribute", name: { kind: "anyName" }, content: TEXT };
    const element = this.#wildcard({ ...ANY_LAX, processing: "skip" });
    return zeroOrMore(combine("choice", [attribute, TEXT, element]));
  }
}

/** What may stand between the tags; undefined if nothing may. */
function bodyOf({ simple, children, isMixed }: Shape): Pattern | undefined {
  if (simple) return simple.pattern;
  return isMixed ? combine("interleave", [children ?? EMPTY, TEXT]) : children;
}
