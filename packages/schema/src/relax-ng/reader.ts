/** From the syntax of RELAX NG to patterns. */

import { shown, XML_NAMESPACE } from "@odfsmith/xml";
import type { DatatypeChecker } from "../datatypes/checker.js";
import type { CheckerOf } from "../datatypes/library.js";
import { wordsOf } from "../datatypes/white-space.js";
import {
  combine,
  type Datatype,
  type ElementPattern,
  EMPTY,
  type Grammar,
  type NameClass,
  type NamedType,
  NOT_ALLOWED,
  notePrefixes,
  oneOrMore,
  optional,
  type Pattern,
  TEXT,
  valuePattern,
} from "../grammar/patterns.js";
import { readLinked, type SchemaFiles } from "../support/files.js";
import { checkSyntax } from "./check-syntax.js";
import { readCompactSyntax } from "./compact.js";
import { checkRestrictions } from "./restrictions.js";
import { readSyntax, required, type SyntaxNode } from "./syntax.js";

/** The definitions of one `grammar` element. Its `start` has the empty name. */
interface Definitions {
  readonly parent: Definitions | undefined;
  readonly nodes: Map<string, SyntaxNode[]>;
  /** `undefined` while the definition is being read. */
  readonly patterns: Map<string, Pattern | undefined>;
}

/** Reads the schema at `url`, and refuses one that is not correct. */
export function readRelaxNg(url: string, files: SchemaFiles, checkerOf: CheckerOf): Grammar {
  return new Reader(files, checkerOf).read(url);
}

class Reader {
  readonly #files: SchemaFiles;
  readonly #checkerOf: CheckerOf;
  /** The content of elements is read last, so that a reference through an element is no loop. */
  readonly #later: (() => void)[] = [];
  /** Reads what nothing refers to, which must be correct too, except that it may loop. */
  readonly #unreached: (() => void)[] = [];
  #mayLoop = false;
  readonly #sources = new WeakMap<Pattern, SyntaxNode>();
  readonly #types: NamedType[] = [];
  readonly #prefixes = new Map([[XML_NAMESPACE, "xml"]]);

  constructor(files: SchemaFiles, checkerOf: CheckerOf) {
    this.#files = files;
    this.#checkerOf = checkerOf;
  }

  read(url: string): Grammar {
    const root = this.#open(url, "", []);
    const start = this.#pattern(root, undefined);
    const finish = (): void => {
      for (let next = this.#later.pop(); next; next = this.#later.pop()) next();
    };
    finish();
    const types = [...this.#types];
    this.#mayLoop = true;
    for (const read of this.#unreached) {
      read();
      finish();
    }
    checkRestrictions(start, (cause, ...patterns) =>
      (patterns.map((each) => this.#sources.get(each)).find(Boolean) ?? root).fail(cause),
    );
    return { start, types, prefixes: this.#prefixes };
  }

  #open(url: string, ns: string, outer: readonly string[], link?: SyntaxNode): SyntaxNode {
    const { bytes, place } = readLinked(this.#files, url, link);
    const root = (/\.rnc$/i.test(url) ? readCompactSyntax : readSyntax)(bytes, place, {
      ns,
      datatypeLibrary: "",
      base: url,
      files: [...outer, url],
    });
    checkSyntax(root);
    notePrefixes(this.#prefixes, root.scope.bindings());
    return root;
  }

  #follow<T>(link: SyntaxNode, use: (root: SyntaxNode) => T): T {
    const href = required(link, "href");
    if (!URL.canParse(href, link.base) || href.includes("#")) link.fail(`"${href}" is not the address of a file`);
    const url = new URL(href, link.base).href;
    if (link.files.includes(url)) link.fail(`"${href}" includes itself`);
    return use(this.#open(url, link.ns, link.files, link));
  }

  #pattern(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const pattern = this.#build(node, scope);
    if (!this.#sources.has(pattern) && ![EMPTY, TEXT, NOT_ALLOWED].includes(pattern)) this.#sources.set(pattern, node);
    return pattern;
  }

  /** A type that is not known, or parameters that do not fit it, are refused where they stand. */
  #datatype(node: SyntaxNode): [Datatype, DatatypeChecker] {
    const datatype = datatypeOf(node);
    try {
      return [datatype, this.#checkerOf(datatype)];
    } catch (error) {
      return node.fail((error as Error).message);
    }
  }

  #value(node: SyntaxNode): Pattern {
    const [[datatype, checker], value] = [this.#datatype(node), node.text];
    const uriOf = (prefix: string): string | undefined => (prefix ? node.scope.uriOf(prefix) : node.ns);
    const fault = checker.refusal(value, { uriOf, unparsedEntities: wordsOf(value) });
    if (fault) node.fail(`${shown(value)} is no ${datatype.type}: ${fault}`);
    return valuePattern(datatype, value, checker.isContextFree ? undefined : uriOf);
  }

  #build(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const all = (nodes = node.children): Pattern[] => nodes.map((child) => this.#pattern(child, scope));
    const documented = node.documentation === undefined ? {} : { documentation: node.documentation };
    const content = (nodes = node.children): Pattern => combine("group", all(nodes));
    switch (node.kind) {
      case "empty":
        return EMPTY;
      case "notAllowed":
        return NOT_ALLOWED;
      case "text":
        return TEXT;
      case "choice":
      case "group":
      case "interleave":
        return combine(node.kind, all());
      case "optional":
        return optional(content());
      case "oneOrMore":
        return oneOrMore(content());
      case "zeroOrMore":
        return optional(oneOrMore(content()));
      case "mixed":
        return combine("interleave", [content(), TEXT]);
      case "list": {
        const items = content();
        return items === NOT_ALLOWED ? items : { kind: "list", content: items };
      }
      case "element": {
        const [name, rest] = named(node, node.ns);
        const element: ElementPattern = { kind: "element", name, content: NOT_ALLOWED, ...documented };
        this.#later.push(() => Object.assign(element, { content: content(rest) }));
        return element;
      }
      case "attribute": {
        const [name, rest] = named(node, node.attributes.get("ns") ?? "");
        if (declaresNamespace(name)) node.fail("a namespace declaration is no attribute");
        const value = rest.length > 0 ? content(rest) : TEXT;
        return value === NOT_ALLOWED ? value : { kind: "attribute", name, content: value, ...documented };
      }
      case "value":
        return this.#value(node);
      case "data": {
        const except = combine("choice", all(node.children.find(({ kind }) => kind === "except")?.children ?? []));
        return { kind: "data", datatype: this.#datatype(node)[0], ...(except !== NOT_ALLOWED && { except }) };
      }
      case "ref":
        return this.#definition(required(node, "name"), scope, node);
      case "parentRef":
        return this.#definition(required(node, "name"), scope?.parent, node);
      case "externalRef":
        return this.#follow(node, (root) => this.#pattern(root, scope));
      case "grammar": {
        const inner: Definitions = { parent: scope, nodes: new Map(), patterns: new Map() };
        for (const component of this.#components(node)) {
          const name = nameOfComponent(component);
          inner.nodes.set(name, [...(inner.nodes.get(name) ?? []), component]);
        }
        for (const name of inner.nodes.keys()) this.#unreached.push(() => this.#definition(name, inner, node));
        return this.#definition("", inner, node);
      }
      default:
        return node.fail(`<${node.kind}> is not a pattern`);
    }
  }

  /** The `start` and `define` elements of a grammar, through its `div` and `include` elements. */
  #components(node: SyntaxNode): SyntaxNode[] {
    return node.children.flatMap((child) => {
      if (child.kind === "start" || child.kind === "define") return [child];
      if (child.kind === "div") return this.#components(child);
      const included = this.#follow(child, (root) =>
        root.kind === "grammar" ? this.#components(root) : root.fail("an included file must hold a grammar"),
      );
      const own = this.#components(child);
      const replaced = new Set(own.map(nameOfComponent));
      for (const name of replaced) {
        if (!included.some((other) => nameOfComponent(other) === name))
          child.fail(`there is no "${name || "start"}" to replace`);
      }
      return [...included.filter((other) => !replaced.has(nameOfComponent(other))), ...own];
    });
  }

  #definition(name: string, scope: Definitions | undefined, user: SyntaxNode): Pattern {
    const label = `"${name || "start"}"`;
    const nodes = scope?.nodes.get(name);
    if (!scope || !nodes) return user.fail(`${label} is not defined`);
    if (scope.patterns.has(name))
      return (
        scope.patterns.get(name) ??
        (this.#mayLoop ? NOT_ALLOWED : user.fail(`${label} refers to itself with no element between`))
      );
    scope.patterns.set(name, undefined);
    const ways = nodes.flatMap((node) => node.attributes.get("combine")?.trim() ?? []);
    const [way = "choice"] = ways;
    if (nodes.length > ways.length + 1) user.fail(`${label} is defined twice without "combine"`);
    if ((way !== "choice" && way !== "interleave") || ways.some((other) => other !== way)) {
      return user.fail(`${label} must be combined by "choice" alone or by "interleave" alone`);
    }
    const pattern = combine(
      way,
      nodes.map((node) => this.#pattern({ ...node, kind: "group" }, scope)),
    );
    scope.patterns.set(name, pattern);
    const documentation = nodes.find((node) => node.documentation)?.documentation;
    if (name && isSimple(pattern))
      this.#types.push({ name: { uri: "", local: name }, isComplex: false, content: pattern, documentation });
    // Documentation is often on the definition, and not on the one element or attribute in it.
    else if (documentation && "name" in pattern && nodes[0]?.children[0]?.kind === pattern.kind)
      Object.assign(pattern, { documentation: pattern.documentation ?? documentation });
    return pattern;
  }
}

function isSimple(pattern: Pattern): boolean {
  return pattern.kind === "choice"
    ? pattern.members.every((member) => member === EMPTY || isSimple(member))
    : ["data", "value", "list"].includes(pattern.kind);
}

function declaresNamespace(names: NameClass): boolean {
  if (names.kind === "choice") return names.members.some(declaresNamespace);
  if (names.kind !== "anyName" && /^http:\/\/www.w3.org\/2000\/xmlns\/?$/.test(names.uri)) return true;
  return names.kind === "name"
    ? names.uri === "" && names.local === "xmlns"
    : Boolean(names.except && declaresNamespace(names.except));
}

function nameOfComponent(node: SyntaxNode): string {
  return node.kind === "start" ? "" : required(node, "name");
}

function datatypeOf(node: SyntaxNode): Datatype {
  if (node.kind === "value" && !node.attributes.has("type")) return { library: "", type: "token", facets: [] };
  const params = node.children.filter(({ kind }) => kind === "param");
  const facets = params.map((param) => [required(param, "name"), param.text] as const);
  return { library: node.datatypeLibrary, type: required(node, "type"), facets };
}

/** The name class of an element or attribute, and its remaining children. */
function named(node: SyntaxNode, defaultUri: string): [NameClass, readonly SyntaxNode[]] {
  const name = node.attributes.get("name");
  if (name !== undefined) return [qualified(node, name, defaultUri), node.children];
  const [first, ...rest] = node.children;
  return [nameClass(first ?? node.fail(`<${node.kind}> needs a name`)), rest];
}

function qualified(node: SyntaxNode, name: string, defaultUri: string): NameClass {
  const [first = "", second] = name.trim().split(":");
  if (second === undefined) return { kind: "name", uri: defaultUri, local: first };
  return {
    kind: "name",
    uri: node.scope.uriOf(first) ?? node.fail(`the prefix "${first}" is not bound`),
    local: second,
  };
}

/** `within` is the wildcard in whose except it stands. */
function nameClass(node: SyntaxNode, within?: string): NameClass {
  if (within && (node.kind === "anyName" || node.kind === within))
    node.fail(`<${node.kind}> is not allowed in the except of <${within}>`);
  const except = (): NameClass | undefined =>
    node.children[0] && nameClass({ ...node.children[0], kind: "choice" }, node.kind);
  if (node.kind === "name") return qualified(node, node.text, node.ns);
  if (node.kind === "anyName") return { kind: "anyName", except: except() };
  if (node.kind === "nsName") return { kind: "nsName", uri: node.ns, except: except() };
  return { kind: "choice", members: node.children.map((child) => nameClass(child, within)) };
}
