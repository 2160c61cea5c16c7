/** From the syntax of RELAX NG to patterns. */
import {
  combine,
  type Datatype,
  type ElementPattern,
  EMPTY,
  type NameClass,
  NOT_ALLOWED,
  oneOrMore,
  optional,
  type Pattern,
  TEXT,
} from "../grammar.js";
import { readSyntax, required, type SyntaxNode } from "./syntax.js";

/** Gives the content of the file at a URL, and what to call it in errors. */
export type SchemaFiles = (url: string) => { bytes: Uint8Array; place: string };

/** The definitions of one `grammar` element. Its `start` has the empty name. */
interface Definitions {
  readonly parent: Definitions | undefined;
  readonly nodes: Map<string, SyntaxNode[]>;
  /** `undefined` while the definition is being read. */
  readonly patterns: Map<string, Pattern | undefined>;
}

/** The start pattern of the schema at `url`. */
export function readRelaxNg(url: string, files: SchemaFiles): Pattern {
  return new Reader(files).read(url);
}

class Reader {
  readonly #files: SchemaFiles;
  /** The content of elements is read last, so that a reference through an element is no loop. */
  readonly #later: (() => void)[] = [];
  readonly #reading: string[] = [];

  constructor(files: SchemaFiles) {
    this.#files = files;
  }

  read(url: string): Pattern {
    const start = this.#inFile(url, "", (root) => this.#pattern(root, undefined));
    for (const finish of this.#later) finish();
    return start;
  }

  #inFile<T>(url: string, ns: string, use: (root: SyntaxNode) => T): T {
    const { bytes, place } = this.#files(url);
    this.#reading.push(url);
    const result = use(readSyntax(bytes, url, place, ns));
    this.#reading.pop();
    return result;
  }

  #follow<T>(link: SyntaxNode, use: (root: SyntaxNode) => T): T {
    const href = required(link, "href");
    if (!URL.canParse(href, link.base) || href.includes("#")) link.fail(`"${href}" is not the address of a file`);
    const url = new URL(href, link.base).href;
    if (this.#reading.includes(url)) link.fail(`"${href}" includes itself`);
    return this.#inFile(url, link.ns, use);
  }

  #pattern(node: SyntaxNode, scope: Definitions | undefined): Pattern {
    const all = (nodes = node.children): Pattern[] => {
      if (nodes.length === 0) node.fail(`<${node.kind}> needs a pattern inside`);
      return nodes.map((child) => this.#pattern(child, scope));
    };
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
      case "list":
        return { kind: "list", content: content() };
      case "element": {
        const [name, rest] = named(node, node.ns);
        const element: ElementPattern = { kind: "element", name, content: NOT_ALLOWED };
        this.#later.push(() => Object.assign(element, { content: content(rest) }));
        return element;
      }
      case "attribute": {
        const [name, rest] = named(node, node.attributes.get("ns") ?? "");
        return { kind: "attribute", name, content: rest.length > 0 ? content(rest) : TEXT };
      }
      case "value":
        return { kind: "value", datatype: datatypeOf(node), value: node.text };
      case "data": {
        const except = node.children.find(({ kind }) => kind === "except");
        return { kind: "data", datatype: datatypeOf(node), except: except && combine("choice", all(except.children)) };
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
      if (child.kind !== "include") child.fail(`<${child.kind}> is not allowed in a grammar`);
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
      return scope.patterns.get(name) ?? user.fail(`${label} refers to itself with no element between`);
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
    return pattern;
  }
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

function nameClass(node: SyntaxNode): NameClass {
  const except = (): NameClass | undefined => node.children[0] && nameClass({ ...node.children[0], kind: "choice" });
  if (node.kind === "name") return qualified(node, node.text, node.ns);
  if (node.kind === "anyName") return { kind: "anyName", except: except() };
  if (node.kind === "nsName") return { kind: "nsName", uri: node.ns, except: except() };
  if (node.kind === "choice") return { kind: "choice", members: node.children.map(nameClass) };
  return node.fail(`<${node.kind}> is not a name class`);
}
