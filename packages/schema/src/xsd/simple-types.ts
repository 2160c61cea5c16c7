/** XSD's simple types as patterns. */
import { shown } from "@odfsmith/xml";
import type { DatatypeChecker } from "../datatypes/checker.js";
import type { CheckerOf } from "../datatypes/library.js";
import { wordsOf } from "../datatypes/white-space.js";
import { XSD } from "../datatypes/xsd.js";
import { combine, type Datatype, type Pattern, valuePattern, zeroOrMore } from "../grammar/patterns.js";
import type { Components, XsdType } from "./components.js";
import { acyclic, baseOf } from "./derivation.js";
import { FACETS, type XsdNode } from "./syntax.js";

/** A type's pattern, with what a further restriction needs to know of it. */
export interface SimpleType {
  readonly pattern: Pattern;
  /** What facets apply to. For a list or a union, that is its text as a whole. */
  readonly datatype: Datatype;
  /** The list or union itself. */
  readonly also?: Pattern;
  /** The members of a union. */
  readonly members?: readonly SimpleType[];
  /** Its enumeration. */
  readonly words?: readonly XsdNode[];
}

const builtIn = (type: string): Datatype => ({ library: XSD, type, facets: [] });

/** Lowers simple types to patterns, each once. Facets and values that do not fit are refused where they stand. */
export class SimpleTypes {
  readonly #components: Components;
  readonly #checkerOf: CheckerOf;

  constructor(components: Components, checkerOf: CheckerOf) {
    this.#components = components;
    this.#checkerOf = checkerOf;
  }

  /** `user` is at fault if it is a complex type. */
  of(type: XsdType, user?: XsdNode): SimpleType {
    const isSimple = typeof type === "string" ? type !== "anyType" : type.kind === "simpleType";
    if (!isSimple) user?.fail("a simple type is needed here");
    if (typeof type !== "string") return this.#defined(type);
    return { pattern: { kind: "data", datatype: builtIn(type) }, datatype: builtIn(type) };
  }

  /** With the facets of a `restriction` on top. */
  restricted(base: SimpleType, restriction: XsdNode): SimpleType {
    const datatype = { ...base.datatype, facets: [...base.datatype.facets, ...facetsIn(restriction)] };
    const checker = this.#checker(datatype, restriction);
    const enumeration = restriction.children.filter(({ kind }) => kind === "enumeration");
    const words = enumeration.length > 0 ? enumeration : base.words;
    const type = { ...base, datatype, words };
    if (!words) return { ...type, pattern: { kind: "data", datatype, also: base.also } };

    // A word must be a value of the base. If only the new facets exclude it, it drops out.
    const values = words.flatMap((word) => {
      const text = rawValueOf(word);
      const value = this.value(base, text, word);
      if (checker.refusal(text, contextOf(word, text))) return [];
      return word.documentation ? { ...value, documentation: word.documentation } : value;
    });
    // A pattern of its own, by which the model knows the type.
    return { ...type, pattern: { kind: "choice", members: values } };
  }

  /** The pattern for what equals `text` in a type. If the type has no such value, `node` is refused. */
  value(type: SimpleType, text: string, node: XsdNode): Pattern {
    return this.valueIfAny(type, text, node) ?? node.fail(`${shown(text)} is no value of its type`);
  }

  /** Undefined if the type has no such value. */
  valueIfAny({ members, datatype, words }: SimpleType, text: string, node: XsdNode): Pattern | undefined {
    const context = contextOf(node, text);
    const checker = this.#checker(datatype, node);
    if (checker.refusal(text, context)) return undefined;

    const keyOf = (own: string, at: XsdNode) => checker.key?.(own, contextOf(at, own));
    if (words?.every((word) => keyOf(word.raw("value") ?? "", word) !== keyOf(text, node))) return undefined;

    // In a union, the first member that takes a text decides what it means.
    if (members) return members.map((member) => this.valueIfAny(member, text, node)).find(Boolean);
    return valuePattern(datatype, text, checker.isContextFree ? undefined : context.uriOf);
  }

  #checker(datatype: Datatype, node: XsdNode): DatatypeChecker {
    try {
      return this.#checkerOf(datatype);
    } catch (error) {
      return node.fail((error as Error).message);
    }
  }

  readonly #defined = acyclic((node): SimpleType => {
    const body = node.children[0] ?? node.fail("<simpleType> needs a restriction, list or union");
    if (body.kind === "restriction") return this.restricted(this.of(baseOf(this.#components, node) ?? "", body), body);

    const names = wordsOf(body.get(body.kind === "list" ? "itemType" : "memberTypes") ?? "");
    const named = names.map((name) => this.#components.type(body, name));
    const parts = [...named, ...body.children].map((type) => this.of(type, body));
    const first = parts[0] ?? body.fail(`<${body.kind}> needs a type`);
    return body.kind === "list" ? listOf(first) : unionOf(parts);
  });
}

function listOf(item: SimpleType): SimpleType {
  const pattern: Pattern = { kind: "list", content: zeroOrMore(item.pattern) };
  return { pattern, also: pattern, datatype: builtIn("list") };
}

function unionOf(members: readonly SimpleType[]): SimpleType {
  const alternatives = members.map(({ pattern }) => pattern);
  // The outer choice gives even a union of one member a pattern of its own, by which the model knows the type.
  const pattern: Pattern = { kind: "choice", members: [combine("choice", alternatives)] };
  return { pattern, also: pattern, datatype: builtIn("token"), members };
}

/** White space counts in a pattern and in an enumerated value. */
const rawValueOf = (facet: XsdNode): string => facet.raw("value") ?? facet.required("value");

/** All but the enumeration, which becomes a choice of values. */
function facetsIn({ children }: XsdNode): Datatype["facets"] {
  const plain = children.filter(({ kind }) => FACETS.includes(kind) && kind !== "enumeration" && kind !== "pattern");
  const facets = plain.map((facet) => [facet.kind, facet.required("value")] as const);

  // The patterns of one step are alternatives.
  const patterns = children.filter(({ kind }) => kind === "pattern").map(rawValueOf);
  if (patterns.length > 0) facets.push(["pattern", patterns.join("|")]);
  return facets;
}

/** No DTD is read, so a value in the schema counts as a declared entity. */
function contextOf({ scope }: XsdNode, text: string) {
  return { uriOf: (prefix: string) => scope.uriOf(prefix), unparsedEntities: wordsOf(text) };
}
