/** A RELAX NG file in the XML syntax as a tree, without its annotations. */
import { OdfError, openRoot, type Scope, Token, type Tokenizer, Vocabulary } from "@odfsmith/xml";

const VOCABULARY = new Vocabulary({ rng: "http://relaxng.org/ns/structure/1.0" });

export interface SyntaxNode {
  /** The local name, such as "oneOrMore". */
  readonly kind: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly SyntaxNode[];
  readonly text: string;
  /** Inherited, as the standard says. */
  readonly ns: string;
  readonly datatypeLibrary: string;
  readonly scope: Scope;
  /** The URL that links are relative to. */
  readonly base: string;
  fail(cause: string): never;
}

type Inherited = Pick<SyntaxNode, "ns" | "datatypeLibrary" | "base">;

export function readSyntax(bytes: Uint8Array, url: string, place: string, ns: string): SyntaxNode {
  const tokens = openRoot(bytes, VOCABULARY, place);
  if (!tokens.name.startsWith("rng:")) throw new OdfError("invalid-schema", `${place}: this is not a RELAX NG schema`);
  const root = readNode(tokens, { ns, datatypeLibrary: "", base: url });
  while (tokens.next() !== Token.End);
  return root;
}

function readNode(tokens: Tokenizer, outer: Inherited): SyntaxNode {
  const { start, scope, name } = tokens;
  const attributes = new Map<string, string>();
  for (let index = 0; index < tokens.attributeCount; index++) {
    attributes.set(tokens.attributeName(index), tokens.attributeValue(index));
  }
  const base = attributes.get("xml:base");
  const inherited = {
    ns: attributes.get("ns") ?? outer.ns,
    datatypeLibrary: attributes.get("datatypeLibrary") ?? outer.datatypeLibrary,
    base: base !== undefined && URL.canParse(base, outer.base) ? new URL(base, outer.base).href : outer.base,
  };
  const children: SyntaxNode[] = [];
  let text = "";
  for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
    if (token === Token.Text) text += tokens.text();
    else if (token === Token.Open && tokens.name.startsWith("rng:")) children.push(readNode(tokens, inherited));
    else if (token === Token.Open) tokens.skip();
  }
  const fail = (cause: string): never => tokens.fail(cause, start, "invalid-schema");
  return { kind: name.slice("rng:".length), attributes, children, text, scope, fail, ...inherited };
}

export function required(node: SyntaxNode, attribute: string): string {
  return node.attributes.get(attribute)?.trim() ?? node.fail(`<${node.kind}> needs the attribute "${attribute}"`);
}
