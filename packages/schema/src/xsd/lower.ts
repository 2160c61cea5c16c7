/** Lowers XSD's elements and complex types to the patterns of RELAX NG. */
import type { CheckerOf } from "../datatypes/library.js";
import { XSD } from "../datatypes/xsd.js";
import {
  combine,
  type ElementPattern,
  EMPTY,
  type Grammar,
  type NameClass,
  type NamedType,
  NOT_ALLOWED,
  nameKey,
  optional,
  type Pattern,
  TEXT,
  valuePattern,
} from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";
import { type AttributeSet, Attributes, XSI } from "./attributes.js";
import { BUILT_IN, type Components, type XsdType } from "./components.js";
import { acyclic, baseOf, blockedBy, derivationOf, derives, namedBaseOf, nameOfType } from "./derivation.js";
import {
  ANY_LAX,
  admits,
  boundsOf,
  joined,
  MAX_COUNTED,
  namesOf,
  repeated,
  type Wildcard,
  wildcardOf,
} from "./particles.js";
import { type SimpleType, SimpleTypes } from "./simple-types.js";
import type { XsdNode } from "./syntax.js";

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
const HINTS = combine(
  "group",
  ["schemaLocation", "noNamespaceSchemaLocation"].map((local) => optional(xsi(local, TEXT))),
);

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
  readonly #numbers = new Map<XsdType, number>();
  readonly #substitutes = new Map<XsdNode, XsdNode[]>();

  constructor(components: Components, checkerOf: CheckerOf, isExact: boolean) {
    this.#components = components;
    this.#simpleTypes = new SimpleTypes(components, checkerOf);
    this.#attributes = new Attributes(components, this.#simpleTypes);
    this.#isExact = isExact;
    for (const element of components.all("element")) {
      const head = this.#headOf(element);
      if (head) remembered(this.#substitutes, head, () => []).push(element);
    }
  }

  /** Any global element may be the root. What nothing refers to must be correct too. */
  grammar(): Grammar {
    const components = this.#components;
    const start = combine(
      "choice",
      components.all("element").map((element) => this.#element(element)),
    );
    const types = components.all("type").map((type): NamedType => {
      const [{ name, documentation }, isComplex] = [type, type.kind === "complexType"];
      const content = this.#contentOf(type);
      return { name, documentation, isComplex, base: derivationOf(type) && namedBaseOf(components, type), content };
    });
    for (const group of components.all("group")) this.#group(group);
    for (const group of components.all("attributeGroup")) this.#attributes.declaredIn(group);
    const attributes = components.all("attribute").map(this.#attributes.pattern);
    for (const make of this.#later) make();
    return { start, types, attributes, prefixes: components.prefixes };
  }

  /** One pattern for equal arguments, which keeps the grammar and the validator's states few. */
  #shared(purpose: string, type: XsdType, rest: unknown, make: () => Pattern): Pattern {
    const number = remembered(this.#numbers, type, () => this.#numbers.size);
    return remembered(this.#patterns, JSON.stringify([purpose, number, rest]), make);
  }

  #deferred(element: Omit<ElementPattern, "kind" | "content">, content: () => Pattern): Pattern {
    const pattern: ElementPattern = { kind: "element", ...element, content: NOT_ALLOWED };
    this.#later.push(() => Object.assign(pattern, { content: content() }));
    return pattern;
  }

  #headOf(element: XsdNode): XsdNode | undefined {
    const head = element.get("substitutionGroup");
    return head === undefined ? undefined : this.#components.find("element", element, head);
  }

  readonly #typeOf = acyclic((element): XsdType => {
    const [named, head] = [element.get("type"), this.#headOf(element)];
    const inherited = head ? this.#typeOf(head) : "anyType";
    return named ? this.#components.type(element, named) : (element.child("simpleType", "complexType") ?? inherited);
  });

  #element(declaration: XsdNode): Pattern {
    const [type, { name, documentation }] = [this.#typeOf(declaration), declaration];
    if (declaration.is("abstract")) return NOT_ALLOWED;
    const isNillable = declaration.is("nillable");
    const traits = [isNillable, declaration.raw("fixed"), declaration.raw("default"), blockedBy(declaration)];
    return this.#shared("element", type, [nameKey(name), documentation, traits], () =>
      this.#deferred({ name: { kind: "name", ...name }, type: nameOfType(type), isNillable, documentation }, () =>
        this.#isExact
          ? this.#shared("instance", type, traits, () => this.#instance(type, declaration))
          : this.#contentOf(type, declaration),
      ),
    );
  }

  /** An element with all that may stand in for it. */
  #withSubstitutes(head: XsdNode): Pattern {
    const [type, members] = [this.#typeOf(head), new Set([head])];
    const blocked = [...blockedBy(head), ...blockedBy(type)];
    for (const member of blockedBy(head).includes("substitution") ? [] : members)
      for (const next of this.#substitutes.get(member) ?? []) members.add(next);
    const allowed = [...members].filter((member) => derives(this.#components, this.#typeOf(member), type, blocked));
    return combine(
      "choice",
      allowed.map((member) => this.#element(member)),
    );
  }

  /** The content of an element, for each type that `xsi:type` may give it. */
  #instance(declared: XsdType, declaration?: XsdNode): Pattern {
    const blocked = [...blockedBy(declaration ?? ""), ...blockedBy(declared)];
    // NOTATION can be used only through an enumeration.
    const types = new Set([
      declared,
      ...this.#components.all("type"),
      ...BUILT_IN.filter((type) => type !== "NOTATION"),
    ]);
    const ways = [...types].flatMap((type) => {
      if ((typeof type !== "string" && type.is("abstract")) || !derives(this.#components, type, declared, blocked))
        return [];
      const name = nameOfType(type);
      const chosen = name ? xsi("type", word("QName", name.local, name.uri)) : NOT_ALLOWED;
      const content = this.#contentOf(type, declaration);
      const nil = combine("group", [xsi("nil", word("boolean", "true")), this.#attributesOf(type), NOTHING]);
      const filled = declaration?.is("nillable")
        ? combine("choice", [
            combine("group", [optional(xsi("nil", word("boolean", "false"))), content]),
            declaration.raw("fixed") === undefined ? nil : NOT_ALLOWED,
          ])
        : content;
      return combine("group", [type === declared ? optional(chosen) : chosen, filled]);
    });
    return combine("group", [HINTS, combine("choice", ways)]);
  }

  #attributesOf(type: XsdType): Pattern {
    return this.#shared("attributes", type, null, () => this.#attributes.toPattern(this.#shapeOf(type), this.#isExact));
  }

  #contentOf(type: XsdType, declaration?: XsdNode): Pattern {
    const fixed = declaration?.raw("fixed");
    const preset = fixed ?? declaration?.raw("default");
    return this.#shared("content", type, [fixed, preset], () => {
      const { simple, children, isMixed } = this.#shapeOf(type);
      let content = simple?.pattern ?? (isMixed ? combine("interleave", [children ?? EMPTY, TEXT]) : children);
      // A type that `xsi:type` chooses may lack the value. The declared one may not.
      const find = this.#isExact ? "valueIfAny" : "value";
      const value =
        declaration &&
        preset !== undefined &&
        (simple ? this.#simpleTypes[find](simple, preset, declaration) : word("string", preset));
      if (fixed !== undefined) content = value || NOT_ALLOWED;
      // An empty element takes the default or fixed value.
      if (this.#isExact && (!content || value)) content = combine("choice", [content ?? NOT_ALLOWED, NOTHING]);
      return combine("group", [this.#attributesOf(type), content ?? EMPTY]);
    });
  }

  #shapeOf(type: XsdType): Shape {
    if (type === "anyType")
      return {
        uses: new Map(),
        wildcard: ANY_LAX,
        isMixed: true,
        children: repeated(this.#wildcard(ANY_LAX), 0, Infinity),
      };
    if (typeof type !== "string" && type.kind === "complexType") return this.#complexShape(type);
    return { uses: new Map(), wildcard: undefined, simple: this.#simpleTypes.of(type) };
  }

  readonly #complexShape = acyclic((type): Shape => {
    const derivation = derivationOf(type);
    const wrapper = type.child("simpleContent", "complexContent");
    if (wrapper && !derivation) wrapper.fail(`<${wrapper.kind}> needs a restriction or extension`);
    const base = this.#shapeOf(baseOf(this.#components, type) ?? "anyType");
    const [body, isExtension] = [derivation ?? type, derivation?.kind === "extension"];
    const own = this.#attributes.declaredIn(body);
    const uses = new Map([...base.uses, ...[...own.uses].filter(([, { pattern }]) => pattern || !isExtension)]);
    const wildcard = isExtension ? joined(own.wildcard, base.wildcard, true) : own.wildcard;
    if (wrapper?.kind === "simpleContent") {
      const inner = body.child("simpleType");
      const simple = inner ? this.#simpleTypes.of(inner) : (base.simple ?? body.fail("its base has no simple content"));
      return { uses, wildcard, simple: isExtension ? simple : this.#simpleTypes.restricted(simple, body) };
    }
    const particle = body.child("group", "all", "choice", "sequence");
    const pattern = particle && this.#particle(particle);
    const children = pattern === EMPTY ? undefined : pattern;
    const isMixed = (wrapper?.get("mixed") === undefined ? type : wrapper).is("mixed");
    if (!isExtension) return { uses, wildcard, children, isMixed };
    if (!children) return { ...base, uses, wildcard, isMixed: isMixed || base.isMixed };
    if (base.simple) body.fail("a type with simple content cannot be given children");
    return { uses, wildcard, isMixed, children: combine("group", [base.children ?? EMPTY, children]) };
  });

  readonly #group = acyclic((group) =>
    this.#term(group.children[0] ?? group.fail("<group> needs a sequence, choice or all")),
  );

  #particle(node: XsdNode): Pattern {
    const [[least, most], term] = [boundsOf(node), this.#term(node)];
    if (least > MAX_COUNTED || (most > MAX_COUNTED && most < Infinity))
      this.#components.warnings.add(node.located(`a count above ${MAX_COUNTED} is not checked`));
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
    const parts = node.children
      .map((child) => this.#particle(child))
      .filter((_, at) => boundsOf(node.children[at] ?? node)[1] > 0);
    return combine(node.kind === "choice" ? "choice" : node.kind === "all" ? "interleave" : "group", parts);
  }

  #wildcard(wildcard: Wildcard): Pattern {
    return this.#shared("wildcard", "", wildcard, () => {
      const unknown = (name: NameClass, content: () => Pattern): Pattern => this.#deferred({ name }, content);
      if (!this.#isExact || wildcard.processing === "skip")
        return unknown(namesOf(wildcard, []), () => this.#anything());
      const globals = this.#components.all("element").filter(({ name }) => admits(wildcard, name.uri));
      const others = namesOf(
        wildcard,
        globals.map(({ name }) => name),
      );
      return combine("choice", [
        ...globals.map((element) => this.#element(element)),
        wildcard.processing === "lax"
          ? unknown(others, () => this.#shared("instance", "anyType", null, () => this.#instance("anyType")))
          : NOT_ALLOWED,
      ]);
    });
  }

  #anything(): Pattern {
    const attribute: Pattern = { kind: "attribute", name: { kind: "anyName" }, content: TEXT };
    return repeated(
      combine("choice", [attribute, TEXT, this.#wildcard({ ...ANY_LAX, processing: "skip" })]),
      0,
      Infinity,
    );
  }
}
