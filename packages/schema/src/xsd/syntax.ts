/** An XSD file as a tree. Of its annotations, only documentation is kept. */
import {
  type OdfError,
  openRoot,
  readMarkup,
  type Scope,
  Token,
  type Tokenizer,
  textOf,
  Vocabulary,
} from "@odfsmith/xml";
import { XSD } from "../datatypes/xsd.js";
import type { Name } from "../grammar/patterns.js";

const VOCABULARY = new Vocabulary({ xs: XSD });

/** The elements that narrow a simple type. */
export const FACETS: readonly string[] = [
  "enumeration",
  "pattern",
  "whiteSpace",
  "length",
  "minLength",
  "maxLength",
  "totalDigits",
  "fractionDigits",
  "minInclusive",
  "minExclusive",
  "maxInclusive",
  "maxExclusive",
];
const PARTICLE = "group all choice sequence";
const ATTRIBUTES = "attribute attributeGroup anyAttribute";
const DEFINITIONS = "simpleType complexType group attributeGroup";

/** The children that each element may have. */
const CHILDREN: Readonly<Record<string, string>> = {
  schema: `include import redefine element attribute notation ${DEFINITIONS}`,
  redefine: DEFINITIONS,
  element: "simpleType complexType",
  attribute: "simpleType",
  attributeGroup: ATTRIBUTES,
  complexType: `simpleContent complexContent ${PARTICLE} ${ATTRIBUTES}`,
  simpleContent: "restriction extension",
  complexContent: "restriction extension",
  extension: `${PARTICLE} ${ATTRIBUTES}`,
  restriction: `simpleType ${FACETS.join(" ")} ${PARTICLE} ${ATTRIBUTES}`,
  group: "all choice sequence",
  all: "element",
  choice: "element group choice sequence any",
  sequence: "element group choice sequence any",
  simpleType: "restriction list union",
  list: "simpleType",
  union: "simpleType",
};
/** Identity constraints, and those additions of XSD 1.1 without which a schema only allows more. */
const UNCHECKED = /^(key|keyref|unique|assert|assertion|alternative|explicitTimezone)$/;

/** One element of a schema file. `readXsd` fills in its children and documentation. */
export class XsdNode {
  /** The local name, such as "complexType". */
  readonly kind: string;
  readonly parent: XsdNode | undefined;
  /** The `schema` element of its file. */
  readonly root: XsdNode;
  readonly children: XsdNode[] = [];
  readonly scope: Scope;
  documentation: string | undefined;
  /** The target namespace. A file without one takes that of the file that includes it. */
  readonly target: string;
  /** Throws "invalid-schema", with the file and line of the node. */
  readonly fail: (cause: string) => never;
  readonly #attributes = new Map<string, string>();

  constructor(tokens: Tokenizer, parent: XsdNode | undefined, outerTarget: string) {
    const { start } = tokens;
    this.kind = tokens.name.replace(/^xs:/, "");
    this.parent = parent;
    this.root = parent?.root ?? this;
    this.scope = tokens.scope;
    this.fail = (cause) => tokens.fail(cause, start, "invalid-schema");
    for (let index = 0; index < tokens.attributeCount; index++)
      this.#attributes.set(tokens.attributeName(index), tokens.attributeValue(index));
    this.target = parent?.target ?? this.get("targetNamespace") ?? outerTarget;
  }

  /** With its white space. */
  raw(attribute: string): string | undefined {
    return this.#attributes.get(attribute);
  }

  /** Without the white space at its ends. */
  get(attribute: string): string | undefined {
    return this.raw(attribute)?.trim();
  }

  /** As `get`, but a node that lacks the attribute is refused. */
  required(attribute: string): string {
    return this.get(attribute) ?? this.fail(`<${this.kind}> needs the attribute "${attribute}"`);
  }

  /** Whether a boolean attribute is there and true. */
  is(attribute: string): boolean {
    return /^(true|1)$/.test(this.get(attribute) ?? "");
  }

  /** The first child of any of these kinds. */
  child(...kinds: string[]): XsdNode | undefined {
    return this.children.find(({ kind }) => kinds.includes(kind));
  }

  get isGlobal(): boolean {
    return this.parent?.kind === "schema" || this.parent?.kind === "redefine";
  }

  /** The name that it declares. */
  get name(): Name {
    const form = this.get("form") ?? this.root.get(`${this.kind}FormDefault`);
    return { uri: this.isGlobal || form === "qualified" ? this.target : "", local: this.required("name") };
  }

  /** What a QName in it stands for. */
  resolve(qualified: string): Name {
    const [first = "", second] = qualified.split(":");
    const prefix = second === undefined ? "" : first;
    const uri = this.scope.uriOf(prefix);
    if (second !== undefined && uri === undefined) this.fail(`the prefix "${prefix}" is not bound`);

    // In a file that takes the namespace of its includer, so do the references that have none.
    const fallback = this.root.get("targetNamespace") === undefined ? this.target : "";
    return { uri: uri || fallback, local: second ?? first };
  }

  /** A remark with the file and line. */
  located(remark: string): string {
    try {
      return this.fail(remark);
    } catch (error) {
      return (error as OdfError).message;
    }
  }
}

function documentationIn(tokens: Tokenizer): string[] {
  const { children } = readMarkup(tokens);
  return children.flatMap((child) => {
    const isDocumentation = typeof child === "object" && "name" in child && child.name === "xs:documentation";
    if (!isDocumentation) return [];
    const unindented = textOf(child).replace(/[ \t]*\n[ \t]*/g, "\n");
    return unindented.trim();
  });
}

/**
 * Reads a whole file, which errors call `place`. `outerTarget` is the namespace of the file that includes it. What is
 * read but will not be checked is added to `warnings`.
 */
export function readXsd(bytes: Uint8Array, place: string, outerTarget: string, warnings: Set<string>): XsdNode {
  const tokens = openRoot(bytes, VOCABULARY, place);
  const readInto = (node: XsdNode): XsdNode => {
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      const child = new XsdNode(tokens, node, "");
      if (!tokens.name.startsWith("xs:")) child.fail(`<${tokens.name}> is not in the namespace of XSD`);
      if (child.kind === "annotation") node.documentation ??= documentationIn(tokens).join("\n") || undefined;
      else if (UNCHECKED.test(child.kind)) {
        warnings.add(child.located(`<${child.kind}> is not checked`));
        tokens.skip();
      } else if (CHILDREN[node.kind]?.split(" ").includes(child.kind)) node.children.push(readInto(child));
      else child.fail(`XSD 1.0 has no <${child.kind}> in <${node.kind}>`);
    }
    return node;
  };

  const root = new XsdNode(tokens, undefined, outerTarget);
  if (tokens.name !== "xs:schema") root.fail("this is not an XSD schema");
  readInto(root);
  while (tokens.next() !== Token.End);
  return root;
}
