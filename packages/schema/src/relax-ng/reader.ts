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
  type NamedType,
  NOT_ALLOWED,
  notePrefixes,
  oneOrMore,
  optional,
  type Pattern,
  TEXT,
  valuePattern,
  zeroOrMore,
} from "../grammar/patterns.js";
import { grouped } from "../support/collections.js";
import { readLinked, type SchemaFiles } from "../support/files.js";
import { checkSyntax } from "./check-syntax.js";
import { isCompactSyntax, readCompactSyntax } from "./compact.js";
import { declaresNamespace, splitName } from "./names.js";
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
  /** Where each pattern was written, for errors. */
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
    this.#readContents();
    // Only the types that the start leads to are part of the grammar.
    const types = [...this.#types];

    this.#mayLoop = true;
    for (const read of this.#unreached) {
      read();
      this.#readContents();
    }

    checkRestrictions(start, (cause, ...patterns) => {
      const source = patterns.map((pattern) => this.#sources.get(pattern)).find(Boolean);
      return (source ?? root).fail(cause);
    });
    return { start, types, prefixes: this.#prefixes };
  }

  #readContents(): void {
    while (this.#later.length > 0) this.#later.pop()?.();
  }

  /** `outer` has the URLs of the files that led here. */
  #open(url: string, ns: string, outer: readonly string[], link?: SyntaxNode): SyntaxNode {
    const { bytes, place } = readLinked(this.#files, url, link);
    const read = isCompactSyntax(url) ? readCompactSyntax : readSyntax;
    const root = read(bytes, place, { ns, datatypeLibrary: "", base: url, files: [...outer, url] });
    checkSyntax(root);
    notePrefixes(this.#prefixes, root.scope.bindings());
    return root;
  }

  /** The root of the file that an `include` or `externalRef` names. */
  #follow(link: SyntaxNode): SyntaxNode {
    const href = required(link, "href");
    if (!URL.canParse(href, link.base) || href.includes("#")) link.fail(`"${href}" is not the address of a file`);
    const url = new URL(href, link.base).href;
    if (link.files.includes(url)) link.fail(`"${href}" includes itself`);
    return this.#open(url, link.ns, link.files, link);
  }

  #pattern(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const pattern = this.#build(node, scope);
    const isConstant = [EMPTY, TEXT, NOT_ALLOWED].includes(pattern);
    if (!isConstant && !this.#sources.has(pattern)) this.#sources.set(pattern, node);
    return pattern;
  }

  /** A type that is not known, or parameters that do not fit it, are refused where they stand. */
  #datatype(node: SyntaxNode): { datatype: Datatype; checker: DatatypeChecker } {
    const datatype = datatypeOf(node);
    try {
      return { datatype, checker: this.#checkerOf(datatype) };
    } catch (error) {
      return node.fail((error as Error).message);
    }
  }

  #value(node: SyntaxNode): Pattern {
    const { datatype, checker } = this.#datatype(node);
    const value = node.text;
    const uriOf = (prefix: string): string | undefined => (prefix ? node.scope.uriOf(prefix) : node.ns);
    const fault = checker.refusal(value, { uriOf, unparsedEntities: wordsOf(value) });
    if (fault) node.fail(`${shown(value)} is no ${datatype.type}: ${fault}`);
    return valuePattern(datatype, value, checker.isContextFree ? undefined : uriOf);
  }

  #patterns(nodes: readonly SyntaxNode[], scope: Definitions | undefined): Pattern[] {
    return nodes.map((node) => this.#pattern(node, scope));
  }

  #build(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const content = (): Pattern => combine("group", this.#patterns(node.children, scope));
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
        return combine(node.kind, this.#patterns(node.children, scope));
      case "optional":
        return optional(content());
      case "oneOrMore":
        return oneOrMore(content());
      case "zeroOrMore":
        return zeroOrMore(content());
      case "mixed":
        return combine("interleave", [content(), TEXT]);
      case "list": {
        const items = content();
        return items === NOT_ALLOWED ? items : { kind: "list", content: items };
      }
      case "element":
        return this.#element(node, scope);
      case "attribute":
        return this.#attribute(node, scope);
      case "value":
        return this.#value(node);
      case "data":
        return this.#data(node, scope);
      case "ref":
        return this.#definition(required(node, "name"), scope, node);
      case "parentRef":
        return this.#definition(required(node, "name"), scope?.parent, node);
      case "externalRef":
        return this.#pattern(this.#follow(node), scope);
      case "grammar":
        return this.#grammar(node, scope);
      default:
        return node.fail(`<${node.kind}> is not a pattern`);
    }
  }

  #element(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const { name, rest } = splitName(node, node.ns);
    const element: ElementPattern = { kind: "element", name, content: NOT_ALLOWED, documentation: node.documentation };
    this.#later.push(() => {
      element.content = combine("group", this.#patterns(rest, scope));
    });
    return element;
  }

  #attribute(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    // Unlike an element, it inherits no namespace for its `name`.
    const { name, rest } = splitName(node, node.attributes.get("ns") ?? "");
    if (declaresNamespace(name)) node.fail("a namespace declaration is no attribute");
    const content = rest.length > 0 ? combine("group", this.#patterns(rest, scope)) : TEXT;
    if (content === NOT_ALLOWED) return NOT_ALLOWED;
    return { kind: "attribute", name, content, documentation: node.documentation };
  }

  #data(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const exceptions = node.children.find(({ kind }) => kind === "except")?.children ?? [];
    const except = combine("choice", this.#patterns(exceptions, scope));
    const { datatype } = this.#datatype(node);
    return except === NOT_ALLOWED ? { kind: "data", datatype } : { kind: "data", datatype, except };
  }

  #grammar(node: SyntaxNode, parent: Definitions | undefined): Pattern {
    const nodes = grouped(this.#components(node).map((component) => [nameOfComponent(component), component] as const));
    const scope: Definitions = { parent, nodes, patterns: new Map() };
    for (const name of nodes.keys()) this.#unreached.push(() => this.#definition(name, scope, node));
    return this.#definition("", scope, node);
  }

  /** The `start` and `define` elements of a grammar, through its `div` and `include` elements. */
  #components(node: SyntaxNode): SyntaxNode[] {
    return node.children.flatMap((child) => {
      if (child.kind === "start" || child.kind === "define") return [child];
      return child.kind === "div" ? this.#components(child) : this.#included(child);
    });
  }

  /** The components within an `include` take the place of the file's that have their names. */
  #included(include: SyntaxNode): SyntaxNode[] {
    const root = this.#follow(include);
    if (root.kind !== "grammar") root.fail("an included file must hold a grammar");
    const included = this.#components(root);

    const own = this.#components(include);
    const replaced = new Set(own.map(nameOfComponent));
    for (const name of replaced) {
      if (!included.some((other) => nameOfComponent(other) === name))
        include.fail(`there is no ${labelOf(name)} to replace`);
    }
    return [...included.filter((other) => !replaced.has(nameOfComponent(other))), ...own];
  }

  /** Each definition is read once, and all references to it share the pattern. Faults are reported at `user`. */
  #definition(name: string, scope: Definitions | undefined, user: SyntaxNode): Pattern {
    const nodes = scope?.nodes.get(name);
    if (!scope || !nodes) return user.fail(`${labelOf(name)} is not defined`);

    const known = scope.patterns.get(name);
    if (known) return known;
    if (scope.patterns.has(name))
      return this.#mayLoop ? NOT_ALLOWED : user.fail(`${labelOf(name)} refers to itself with no element between`);

    scope.patterns.set(name, undefined);
    const way = wayToCombine(name, nodes, user);
    const bodies = nodes.map((node) => this.#pattern({ ...node, kind: "group" }, scope));
    const pattern = combine(way, bodies);
    scope.patterns.set(name, pattern);

    const documentation = nodes.find((node) => node.documentation)?.documentation;
    if (name && isSimple(pattern)) {
      this.#types.push({ name: { uri: "", local: name }, isComplex: false, content: pattern, documentation });
    } else if (documentation && "name" in pattern && nodes[0]?.children[0]?.kind === pattern.kind) {
      // Documentation is often on the definition, and not on the one element or attribute in it.
      Object.assign(pattern, { documentation: pattern.documentation ?? documentation });
    }
    return pattern;
  }
}

const labelOf = (name: string): string => `"${name || "start"}"`;

/** Of the definitions of one name, all but one must say how they combine, and all must say the same. */
function wayToCombine(name: string, nodes: readonly SyntaxNode[], user: SyntaxNode): "choice" | "interleave" {
  const ways = nodes.flatMap((node) => node.attributes.get("combine")?.trim() ?? []);
  if (nodes.length > ways.length + 1) user.fail(`${labelOf(name)} is defined twice without "combine"`);
  if (ways.every((way) => way === "choice")) return "choice";
  if (ways.every((way) => way === "interleave")) return "interleave";
  return user.fail(`${labelOf(name)} must be combined by "choice" alone or by "interleave" alone`);
}

/** Whether a definition is one of values alone, and so counts as a type. */
function isSimple(pattern: Pattern): boolean {
  return pattern.kind === "choice"
    ? pattern.members.every((member) => member === EMPTY || isSimple(member))
    : ["data", "value", "list"].includes(pattern.kind);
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
