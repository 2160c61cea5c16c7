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

export function readCompactSyntax(bytes: Uint8Array, place: string, outer: Inherited): SyntaxNode {
  return new Parser(lex(decodeText(bytes, place, undefined, "save it as UTF-8"), place), outer).file();
}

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
    const start = this.#at;
    this.#annotations();
    const [first, second] = [this.#peek(), this.#peek(1)];
    const isGrammar =
      first.kind === "end" ||
      this.#is("div") ||
      this.#is("include") ||
      (second.kind === "symbol" && (ASSIGNMENTS.has(second.text) || second.text === "["));
    this.#at = start;
    const root = isGrammar ? this.#node("grammar", first, {}, this.#components()) : this.#pattern();
    return this.#peek().kind === "end" ? root : this.#unexpected("the end of the file");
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

  #take(text: string): boolean {
    return this.#is(text) && Boolean(this.#next());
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
      const isDefault = this.#take("default");
      const isLibrary = !isDefault && this.#take("datatypes");
      if (isDefault) this.#expect("namespace");
      else if (!isLibrary && !this.#take("namespace")) return;
      const prefix = isDefault && this.#is("=") ? undefined : this.#name();
      this.#expect("=");
      const uri = !isLibrary && this.#take("inherit") ? this.#outer.ns : this.#literal();
      if (prefix) (isLibrary ? this.#libraries : this.#namespaces).set(prefix, uri);
      if (isDefault) this.#defaultNamespace = uri;
    }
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

  #skipFollowing(): void {
    while (this.#take(">>")) {
      this.#next();
      this.#skipBrackets();
    }
  }

  #link(kind: string, at: Lexeme, children = (): SyntaxNode[] => []): SyntaxNode {
    const href = this.#literal();
    const inherits = this.#take("inherit");
    if (inherits) this.#expect("=");
    const ns = inherits ? this.#uriOf(this.#name(), at) : this.#defaultNamespace;
    return this.#node(kind, at, { href }, children(), { ns });
  }

  #components(): SyntaxNode[] {
    const nodes: SyntaxNode[] = [];
    const block = (): SyntaxNode[] => this.#within("{", "}", () => this.#components());
    while (!this.#is("}") && this.#peek().kind !== "end") {
      const notes = this.#annotations();
      const at = this.#peek();
      if (this.#peek(1).kind === "symbol" && this.#peek(1).text === "[") {
        this.#next();
        this.#skipBrackets();
      } else if (this.#take("div")) nodes.push(this.#node("div", at, {}, block()));
      else if (this.#take("include")) nodes.push(this.#link("include", at, () => (this.#is("{") ? block() : [])));
      else {
        const name = this.#take("start") ? undefined : this.#name();
        const sign = [...ASSIGNMENTS.keys()].find((each) => this.#take(each)) ?? this.#unexpected('"="');
        nodes.push(
          this.#node(
            name === undefined ? "start" : "define",
            at,
            { name, combine: ASSIGNMENTS.get(sign) },
            [this.#pattern()],
            notes,
          ),
        );
      }
    }
    return nodes;
  }

  #pattern(): SyntaxNode {
    const at = this.#peek();
    const members = [this.#particle()];
    const [sign = "", kind] = [...JOINERS].find(([each]) => this.#is(each)) ?? [];
    while (kind && this.#take(sign)) members.push(this.#particle());
    if ([...JOINERS.keys()].some((each) => this.#is(each))) this.#peek().fail("different operators need parentheses");
    return members[0] && !kind ? members[0] : this.#node(kind ?? "", at, {}, members);
  }

  #particle(): SyntaxNode {
    const notes = this.#annotations();
    const at = this.#peek();
    const primary = { ...this.#primary(), ...notes };
    this.#skipFollowing();
    const repeat = [...REPEATS].find(([sign]) => this.#take(sign))?.[1];
    this.#skipFollowing();
    return repeat ? this.#node(repeat, at, {}, [primary]) : primary;
  }

  #primary(): SyntaxNode {
    const at = this.#peek();
    const content = (): SyntaxNode => this.#within("{", "}", () => this.#pattern());
    const oneOf = (...words: string[]): boolean => words.some((word) => this.#take(word));
    if (this.#is("(")) return this.#within("(", ")", () => this.#pattern());
    if (oneOf("element", "attribute"))
      return this.#node(at.text, at, {}, [
        this.#nameClass(at.text === "element" ? this.#defaultNamespace : ""),
        content(),
      ]);
    if (oneOf("list", "mixed")) return this.#node(at.text, at, {}, [content()]);
    if (oneOf("empty", "text", "notAllowed")) return this.#node(at.text, at);
    if (oneOf("parent")) return this.#node("parentRef", at, { name: this.#name() });
    if (oneOf("external")) return this.#link("externalRef", at);
    if (oneOf("grammar"))
      return this.#node(
        "grammar",
        at,
        {},
        this.#within("{", "}", () => this.#components()),
      );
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
    const children: SyntaxNode[] = [];
    for (const hasParams = this.#take("{"); hasParams && !this.#take("}"); ) {
      this.#annotations();
      const name = this.#name();
      this.#expect("=");
      children.push(this.#node("param", at, { name }, [], { text: this.#literal() }));
    }
    if (this.#take("-")) children.push(this.#node("except", at, {}, [{ ...this.#annotations(), ...this.#primary() }]));
    return this.#node("data", at, { type }, children, { datatypeLibrary });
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
    const at = this.#peek();
    const except = (): SyntaxNode[] =>
      this.#take("-") ? [this.#node("except", at, {}, [this.#simpleNameClass(ns)])] : [];
    let node: SyntaxNode;
    if (this.#is("(")) node = this.#within("(", ")", () => this.#nameClass(ns));
    else if (this.#take("*")) node = this.#node("anyName", at, {}, except());
    else if (at.kind === "wildcard")
      node = this.#node("nsName", this.#next(), {}, except(), { ns: this.#uriOf(at.text, at) });
    else node = this.#node("name", at, {}, [], { ns, text: at.kind === "prefixed" ? this.#next().text : this.#name() });
    this.#skipFollowing();
    return node;
  }
}
