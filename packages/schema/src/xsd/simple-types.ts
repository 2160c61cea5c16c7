/** XSD's simple types as patterns. */
import { shown } from "@odfsmith/xml";
import type { DatatypeChecker } from "../datatypes/checker.js";
import type { CheckerOf } from "../datatypes/library.js";
import { wordsOf } from "../datatypes/white-space.js";
import { XSD } from "../datatypes/xsd.js";
import { combine, type Datatype, oneOrMore, optional, type Pattern, valuePattern } from "../grammar/patterns.js";
import type { Components, XsdType } from "./components.js";
import { acyclic, baseOf } from "./derivation.js";
import { FACETS, type XsdNode } from "./syntax.js";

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

export class SimpleTypes {
  readonly #components: Components;
  readonly #checkerOf: CheckerOf;

  constructor(components: Components, checkerOf: CheckerOf) {
    this.#components = components;
    this.#checkerOf = checkerOf;
  }

  /** `user` is at fault if it is a complex type. */
  of(type: XsdType, user?: XsdNode): SimpleType {
    if (type === "anyType" || (typeof type !== "string" && type.kind !== "simpleType"))
      user?.fail("a simple type is needed here");
    if (typeof type !== "string") return this.#defined(type);
    return { pattern: { kind: "data", datatype: builtIn(type) }, datatype: builtIn(type) };
  }

  /** With the facets of a `restriction` on top. */
  restricted(base: SimpleType, restriction: XsdNode): SimpleType {
    const own = restriction.children.filter(({ kind }) => FACETS.split(" ").includes(kind));
    const valuesOf = (kind: string) => own.filter((facet) => facet.kind === kind);
    // The patterns of one step are alternatives.
    const patterns = valuesOf("pattern").map((facet) => facet.raw("value") ?? facet.required("value"));
    const facets = [
      ...base.datatype.facets,
      ...own.flatMap((facet) =>
        /^(enumeration|pattern)$/.test(facet.kind) ? [] : [[facet.kind, facet.required("value")] as const],
      ),
      ...(patterns.length > 0 ? [["pattern", patterns.join("|")] as const] : []),
    ];
    const datatype = { ...base.datatype, facets };
    const checker = this.#checker(datatype, restriction);
    const words = valuesOf("enumeration").length > 0 ? valuesOf("enumeration") : base.words;
    const type = { ...base, datatype, words };
    if (!words) return { ...type, pattern: { kind: "data", datatype, ...(base.also && { also: base.also }) } };
    const values = words.flatMap((word) => {
      const text = word.raw("value") ?? word.required("value");
      const value = {
        ...this.value(base, text, word),
        ...(word.documentation && { documentation: word.documentation }),
      };
      return checker.refusal(text, contextOf(word, text)) ? [] : value;
    });
    // A pattern of its own, by which the model knows the type.
    return { ...type, pattern: { kind: "choice", members: values } };
  }

  /** What equals `text` in a type. */
  value(type: SimpleType, text: string, node: XsdNode): Pattern {
    return this.valueIfAny(type, text, node) ?? node.fail(`${shown(text)} is no value of its type`);
  }

  /** Undefined if the type has no such value. */
  valueIfAny({ members, datatype, words }: SimpleType, text: string, node: XsdNode): Pattern | undefined {
    const [context, checker] = [contextOf(node, text), this.#checker(datatype, node)];
    if (checker.refusal(text, context)) return undefined;
    const keyOf = (own: string, at: XsdNode) => checker.key?.(own, contextOf(at, own));
    if (words?.every((word) => keyOf(word.raw("value") ?? "", word) !== keyOf(text, node))) return undefined;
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
    const parts = [
      ...wordsOf(body.get(body.kind === "list" ? "itemType" : "memberTypes") ?? "").map((name) =>
        this.#components.type(body, name),
      ),
      ...body.children,
    ].map((type) => this.of(type, body));
    const [first = body.fail(`<${body.kind}> needs a type`)] = parts;
    const also: Pattern =
      body.kind === "list"
        ? { kind: "list", content: optional(oneOrMore(first.pattern)) }
        : {
            kind: "choice",
            members: [
              combine(
                "choice",
                parts.map(({ pattern }) => pattern),
              ),
            ],
          };
    return body.kind === "list"
      ? { pattern: also, also, datatype: builtIn("list") }
      : { pattern: also, also, datatype: builtIn("token"), members: parts };
  });
}

function contextOf({ scope }: XsdNode, text: string) {
  return { uriOf: (prefix: string) => scope.uriOf(prefix), unparsedEntities: wordsOf(text) };
}
