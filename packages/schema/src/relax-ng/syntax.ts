/** A RELAX NG file in the XML syntax as a tree. Of its annotations, only documentation is kept. */
import { OdfError, openRoot, readMarkup, type Scope, Token, type Tokenizer, textOf, Vocabulary } from "@odfsmith/xml";

const VOCABULARY = new Vocabulary({ rng: "http://relaxng.org/ns/structure/1.0" });

/** One element of RELAX NG. The compact syntax is read into the same nodes. */
export interface SyntaxNode {
  /** The local name, such as "oneOrMore". */
  readonly kind: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly SyntaxNode[];
  readonly text: string;
  readonly documentation?: string;
  /** Inherited, as the standard says. */
  readonly ns: string;
  readonly datatypeLibrary: string;
  readonly scope: Pick<Scope, "uriOf" | "bindings">;
  /** The URL that links are relative to. */
  readonly base: string;
  /** The URLs of its file and of those that led to it. */
  readonly files: readonly string[];
  /** Throws "invalid-schema", with the file and line of the node. */
  fail(cause: string): never;
}

/** The kinds of node whose text counts. They can have no child elements, not even annotations. */
export const HOLDS_TEXT: ReadonlySet<string> = new Set(["name", "value", "param"]);
const DOCUMENTATION = "{http://relaxng.org/ns/compatibility/annotations/1.0}documentation";

/** What a node takes from its parent, and the root of a file from the link to it. */
export type Inherited = Pick<SyntaxNode, "ns" | "datatypeLibrary" | "base" | "files">;

/** Reads a whole file, which errors call `place`. Whether the tree is RELAX NG is for `checkSyntax` to say. */
export function readSyntax(bytes: Uint8Array, place: string, outer: Inherited): SyntaxNode {
  const tokens = openRoot(bytes, VOCABULARY, place);
  if (!tokens.name.startsWith("rng:")) throw new OdfError("invalid-schema", `${place}: this is not a RELAX NG schema`);
  const root = readNode(tokens, outer);
  while (tokens.next() !== Token.End);
  return root;
}

function readNode(tokens: Tokenizer, outer: Inherited): SyntaxNode {
  const { start, scope, name } = tokens;
  const attributes = new Map<string, string>();
  for (let index = 0; index < tokens.attributeCount; index++) {
    attributes.set(tokens.attributeName(index), tokens.attributeValue(index));
  }
  const inherited = inheritedBy(attributes, outer);
  const kind = name.slice("rng:".length);
  const fail = (cause: string): never => tokens.fail(cause, start, "invalid-schema");

  const children: SyntaxNode[] = [];
  const notes: string[] = [];
  let text = "";
  for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
    if (token === Token.Text) text += tokens.text();
    if (token !== Token.Open) continue;
    if (tokens.name.startsWith("rng:")) children.push(readNode(tokens, inherited));
    else if (HOLDS_TEXT.has(kind)) fail(`<${kind}> holds only text`);
    else if (tokens.name === DOCUMENTATION) notes.push(textOf(readMarkup(tokens)).trim());
    else tokens.skip();
  }

  const documentation = notes.length > 0 ? notes.join("\n") : undefined;
  return { kind, attributes, children, text, documentation, scope, fail, ...inherited };
}

function inheritedBy(attributes: SyntaxNode["attributes"], outer: Inherited): Inherited {
  const base = attributes.get("xml:base");
  return {
    files: outer.files,
    ns: attributes.get("ns") ?? outer.ns,
    datatypeLibrary: attributes.get("datatypeLibrary") ?? outer.datatypeLibrary,
    base: base !== undefined && URL.canParse(base, outer.base) ? new URL(base, outer.base).href : outer.base,
  };
}

/** The trimmed value of an attribute. A node that lacks it is refused. */
export function required(node: SyntaxNode, attribute: string): string {
  return node.attributes.get(attribute)?.trim() ?? node.fail(`<${node.kind}> needs the attribute "${attribute}"`);
}
