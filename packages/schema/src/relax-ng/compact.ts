/** RELAX NG's compact syntax, read into the tree that its XML syntax gives. */
import { decodeText, shown, XML_NAMESPACE } from "@odfsmith/xml";
import { XSD_DATATYPES } from "../datatypes/xsd.js";
import { type Lexeme, lex } from "./compact-lexer.js";
import type { Inherited, SyntaxNode } from "./syntax.js";

const JOINERS = new Map([
  [",", "group"],
  ["|", "choice"],
  ["&", "interleave"],
]);
const REPEATS = new Map([
  ["?", "optional"],
  ["*", "zeroOrMore"],
  ["+", "oneOrMore"],
]);
const ASSIGNMENTS = new Map([
  ["=", undefined],
  ["|=", "choice"],
  ["&=", "interleave"],
]);

/** Only the name of a file tells its syntax. */
export const isCompactSyntax = (url: string): boolean => /\.rnc$/i.test(url);

/** Reads a whole file, which errors call `place`. Of its annotations, only the "##" comments are kept. */
export function readCompactSyntax(bytes: Uint8Array, place: string, outer: Inherited): SyntaxNode {
  const source = decodeText(bytes, place, undefined, "save it as UTF-8");
  return new Parser(lex(source, place), outer).file();
}

/** Recursive descent: a method that is named for a construct reads it, and stops at the lexeme after it. */
class Parser {
  readonly #lexemes: readonly Lexeme[];
  readonly #outer: Inherited;
  readonly #namespaces = new Map([["xml", XML_NAMESPACE]]);
  readonly #libraries = new Map([["xsd", XSD_DATATYPES]]);
  readonly #scope = {
    uriOf: (prefix: string): string | undefined => this.#namespaces.get(prefix),
    bindings: () => this.#namespaces,
  };
  #defaultNamespace: string;
  #at = 0;

  constructor(lexemes: readonly Lexeme[], outer: Inherited) {
    this.#lexemes = lexemes;
    this.#outer = outer;
    this.#defaultNamespace = outer.ns;
  }

  file(): SyntaxNode {
    this.#declarations();
    const root = this.#bareGrammar() ?? this.#pattern();
    return this.#peek().kind === "end" ? root : this.#unexpected("the end of the file");
  }

  /** A file holds a pattern, or the content of a grammar without its braces. Undefined if it is a pattern. */
  #bareGrammar(): SyntaxNode | undefined {
    const start = this.#at;
    this.#annotations();
    const first = this.#peek();
    const second = this.#peek(1);
    const isAssignment = second.kind === "symbol" && ASSIGNMENTS.has(second.text);
    const isComponent = this.#is("div") || this.#is("include") || isAssignment || this.#isAnnotationElement();
    this.#at = start;
    return isComponent || first.kind === "end" ? this.#node("grammar", first, {}, this.#components()) : undefined;
  }

  /** Such as `a:note [ "text" ]`. */
  #isAnnotationElement(): boolean {
    const { kind, text } = this.#peek(1);
    return kind === "symbol" && text === "[";
  }

  #peek(ahead = 0): Lexeme {
    const lexeme = this.#lexemes[this.#at + ahead] ?? this.#lexemes.at(-1);
    if (!lexeme) throw new Error("there is always an end");
    return lexeme;
  }

  #next(): Lexeme {
    this.#at++;
    return this.#peek(-1);
  }

  #is(text: string): boolean {
    const { kind, text: own } = this.#peek();
    return own === text && (kind === "word" || kind === "symbol");
  }

  /** Passes the next lexeme if it is that keyword or symbol, and says whether it was. */
  #take(text: string): boolean {
    if (!this.#is(text)) return false;
    this.#next();
    return true;
  }

  /** Passes the next lexeme if it is one of these, and gives it. */
  #takeOneOf(texts: Iterable<string>): string | undefined {
    return [...texts].find((text) => this.#take(text));
  }

  #unexpected(wanted: string): never {
    const lexeme = this.#peek();
    return lexeme.fail(`${wanted} is expected, not ${lexeme.kind === "end" ? lexeme.text : shown(lexeme.text)}`);
  }

  #expect(text: string): void {
    if (!this.#take(text)) this.#unexpected(shown(text));
  }

  #within<T>(open: string, close: string, read: () => T): T {
    this.#expect(open);
    const result = read();
    this.#expect(close);
    return result;
  }

  #name(): string {
    const { kind } = this.#peek();
    return kind === "word" || kind === "identifier" ? this.#next().text : this.#unexpected("a name");
  }

  #literal(): string {
    const text = this.#peek().kind === "literal" ? this.#next().text : this.#unexpected("a literal");
    return this.#take("~") ? text + this.#literal() : text;
  }

  #uriOf(prefix: string, at: Lexeme, uris = this.#namespaces): string {
    return uris.get(prefix) ?? at.fail(`the prefix ${shown(prefix)} is not declared`);
  }

  #node(
    kind: string,
    at: Lexeme,
    attributes: Record<string, string | undefined> = {},
    children: readonly SyntaxNode[] = [],
    more: Partial<SyntaxNode> = {},
  ): SyntaxNode {
    const given = Object.entries(attributes).filter((entry): entry is [string, string] => entry[1] !== undefined);
    return {
      ...this.#outer,
      ns: this.#defaultNamespace,
      kind,
      attributes: new Map(given),
      children,
      text: "",
      scope: this.#scope,
      fail: at.fail,
      ...more,
    };
  }

  #declarations(): void {
    for (;;) {
      if (this.#take("default")) this.#defaultDeclaration();
      else if (this.#take("namespace")) this.#namespaces.set(this.#assignedName(), this.#namespaceUri());
      else if (this.#take("datatypes")) this.#libraries.set(this.#assignedName(), this.#literal());
      else return;
    }
  }

  #defaultDeclaration(): void {
    this.#expect("namespace");
    const prefix = this.#take("=") ? undefined : this.#assignedName();
    this.#defaultNamespace = this.#namespaceUri();
    if (prefix) this.#namespaces.set(prefix, this.#defaultNamespace);
  }

  /** A name, and the "=" after it. */
  #assignedName(): string {
    const name = this.#name();
    this.#expect("=");
    return name;
  }

  #namespaceUri(): string {
    return this.#take("inherit") ? this.#outer.ns : this.#literal();
  }

  #skipBrackets(): void {
    this.#within("[", "]", () => {
      while (!this.#is("]") && this.#peek().kind !== "end") {
        if (this.#is("[")) this.#skipBrackets();
        else this.#next();
      }
    });
  }

  /** Passes what may stand before anything, and gives its documentation. */
  #annotations(): Partial<SyntaxNode> {
    const { documentation } = this.#peek();
    if (this.#is("[")) this.#skipBrackets();
    return documentation === undefined ? {} : { documentation };
  }

  /** Passes the annotations that ">>" puts after something. */
  #skipFollowing(): void {
    while (this.#take(">>")) {
      this.#next();
      this.#skipBrackets();
    }
  }

  #link(kind: string, at: Lexeme, children = (): SyntaxNode[] => []): SyntaxNode {
    const href = this.#literal();
    let ns = this.#defaultNamespace;
    if (this.#take("inherit")) {
      this.#expect("=");
      ns = this.#uriOf(this.#name(), at);
    }
    return this.#node(kind, at, { href }, children(), { ns });
  }

  #components(): SyntaxNode[] {
    const nodes: SyntaxNode[] = [];
    while (!this.#is("}") && this.#peek().kind !== "end") {
      const notes = this.#annotations();
      if (this.#isAnnotationElement()) {
        this.#next();
        this.#skipBrackets();
      } else nodes.push(this.#component(notes));
    }
    return nodes;
  }

  #componentsInBraces(): SyntaxNode[] {
    return this.#within("{", "}", () => this.#components());
  }

  #component(notes: Partial<SyntaxNode>): SyntaxNode {
    const at = this.#peek();
    if (this.#take("div")) return this.#node("div", at, {}, this.#componentsInBraces());
    if (this.#take("include"))
      return this.#link("include", at, () => (this.#is("{") ? this.#componentsInBraces() : []));

    const name = this.#take("start") ? undefined : this.#name();
    const sign = this.#takeOneOf(ASSIGNMENTS.keys()) ?? this.#unexpected('"="');
    const kind = name === undefined ? "start" : "define";
    return this.#node(kind, at, { name, combine: ASSIGNMENTS.get(sign) }, [this.#pattern()], notes);
  }

  /** The operators have no precedence, so one pattern may use only one of them. */
  #pattern(): SyntaxNode {
    const at = this.#peek();
    const first = this.#particle();
    const joiner = this.#nextJoiner();
    if (!joiner) return first;

    const [sign, kind] = joiner;
    const members = [first];
    while (this.#take(sign)) members.push(this.#particle());
    if (this.#nextJoiner()) this.#peek().fail("different operators need parentheses");
    return this.#node(kind, at, {}, members);
  }

  #nextJoiner(): [sign: string, kind: string] | undefined {
    return [...JOINERS].find(([sign]) => this.#is(sign));
  }

  #particle(): SyntaxNode {
    const notes = this.#annotations();
    const at = this.#peek();
    const primary = { ...this.#primary(), ...notes };
    this.#skipFollowing();
    const repeat = REPEATS.get(this.#takeOneOf(REPEATS.keys()) ?? "");
    this.#skipFollowing();
    return repeat ? this.#node(repeat, at, {}, [primary]) : primary;
  }

  #primary(): SyntaxNode {
    const at = this.#peek();
    const content = (): SyntaxNode => this.#within("{", "}", () => this.#pattern());
    if (this.#is("(")) return this.#within("(", ")", () => this.#pattern());
    if (this.#take("element"))
      return this.#node("element", at, {}, [this.#nameClass(this.#defaultNamespace), content()]);
    if (this.#take("attribute")) return this.#node("attribute", at, {}, [this.#nameClass(""), content()]);
    if (this.#takeOneOf(["list", "mixed"])) return this.#node(at.text, at, {}, [content()]);
    if (this.#takeOneOf(["empty", "text", "notAllowed"])) return this.#node(at.text, at);
    if (this.#take("parent")) return this.#node("parentRef", at, { name: this.#name() });
    if (this.#take("external")) return this.#link("externalRef", at);
    if (this.#take("grammar")) return this.#node("grammar", at, {}, this.#componentsInBraces());
    if (at.kind === "literal") return this.#node("value", at, {}, [], { text: this.#literal() });
    if (at.kind === "prefixed" || this.#is("string") || this.#is("token")) return this.#data();
    return at.kind === "word" || at.kind === "identifier"
      ? this.#node("ref", at, { name: this.#name() })
      : this.#unexpected("a pattern");
  }

  #data(): SyntaxNode {
    const at = this.#next();
    const [type, prefix] = at.text.split(":").reverse();
    const datatypeLibrary = prefix === undefined ? "" : this.#uriOf(prefix, at, this.#libraries);
    if (this.#peek().kind === "literal")
      return this.#node("value", at, { type }, [], { datatypeLibrary, text: this.#literal() });

    const children = this.#take("{") ? this.#params(at) : [];
    if (this.#take("-")) children.push(this.#node("except", at, {}, [{ ...this.#annotations(), ...this.#primary() }]));
    return this.#node("data", at, { type }, children, { datatypeLibrary });
  }

  /** Reads up to and including the closing brace. */
  #params(at: Lexeme): SyntaxNode[] {
    const params: SyntaxNode[] = [];
    while (!this.#take("}")) {
      this.#annotations();
      const name = this.#assignedName();
      params.push(this.#node("param", at, { name }, [], { text: this.#literal() }));
    }
    return params;
  }

  /** `ns` is that of names without a prefix. */
  #nameClass(ns: string): SyntaxNode {
    const at = this.#peek();
    const members = [this.#simpleNameClass(ns)];
    while (this.#take("|")) members.push(this.#simpleNameClass(ns));
    return members.length === 1 && members[0] ? members[0] : this.#node("choice", at, {}, members);
  }

  #simpleNameClass(ns: string): SyntaxNode {
    this.#annotations();
    const node = this.#bareNameClass(ns);
    this.#skipFollowing();
    return node;
  }

  #bareNameClass(ns: string): SyntaxNode {
    const at = this.#peek();
    const except = (): SyntaxNode[] =>
      this.#take("-") ? [this.#node("except", at, {}, [this.#simpleNameClass(ns)])] : [];
    if (this.#is("(")) return this.#within("(", ")", () => this.#nameClass(ns));
    if (this.#take("*")) return this.#node("anyName", at, {}, except());
    if (at.kind === "wildcard") {
      this.#next();
      return this.#node("nsName", at, {}, except(), { ns: this.#uriOf(at.text, at) });
    }
    const text = at.kind === "prefixed" ? this.#next().text : this.#name();
    return this.#node("name", at, {}, [], { ns, text });
  }
}
