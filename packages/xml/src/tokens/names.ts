/**
 * Names. Whatever prefixes a file uses, the layers above see canonical names: `prefix:local` for a
 * namespace of the vocabulary, `{uri}local` for any other, and `local` for none.
 */
import { isNcName } from "../characters.js";
import { OdfError, shown } from "../error.js";

/** Bound to the prefix `xml` in every document, without a declaration. */
export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
/** The namespace that the DOM gives to namespace declarations. No document may bind it. */
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** V8 keeps one copy of each property key, so comparing the result with a literal compares pointers. */
export function intern(text: string): string {
  return Object.keys({ [text]: 0 })[0] ?? text;
}

interface ExpandedName {
  /** Empty for no namespace. */
  readonly uri: string;
  readonly local: string;
}

interface VocabularyOptions {
  readonly prefixedValues?: readonly string[];
  readonly curies?: readonly string[];
  readonly spaces?: Vocabulary["spaces"];
}

/** The namespaces that have a customary prefix. */
export class Vocabulary {
  /** URI by prefix. */
  readonly uris: ReadonlyMap<string, string>;
  /** Attributes whose value may start with a namespace prefix. */
  readonly prefixedValues: ReadonlySet<string>;
  /** Those among them whose value is a list of CURIEs, each of which is made a canonical name. */
  readonly curies: ReadonlySet<string>;
  /** The element that stands for spaces, and the attribute that has their number. */
  readonly spaces: { readonly element: string; readonly attribute: string } | undefined;
  readonly #prefixes: ReadonlyMap<string, string>;
  /** For each known namespace, the names met so far. */
  readonly #names = new Map<string, Map<string, string>>();
  readonly #expanded = new Map<string, ExpandedName>();

  constructor(
    uris: Readonly<Record<string, string>> = {},
    { prefixedValues = [], curies = [], spaces }: VocabularyOptions = {},
  ) {
    this.uris = new Map([...Object.entries(uris), ["xml", XML_NAMESPACE]]);
    this.prefixedValues = new Set([...prefixedValues, ...curies]);
    this.curies = new Set(curies);
    this.spaces = spaces;
    this.#prefixes = new Map([...this.uris].map(([prefix, uri]) => [uri, prefix]));
    for (const uri of this.uris.values()) this.#names.set(uri, new Map());
  }

  prefixOf(uri: string): string | undefined {
    return this.#prefixes.get(uri);
  }

  /** The canonical name. */
  name(uri: string, local: string): string {
    const names = this.#names.get(uri);
    if (!names) return uri ? `{${uri}}${local}` : local;
    return names.get(local) ?? remember(names, local, intern(`${this.#prefixes.get(uri)}:${local}`));
  }

  /** Splits a canonical name, and refuses what is not one. */
  expand(name: string): ExpandedName {
    return this.#expanded.get(name) ?? remember(this.#expanded, name, this.#split(name));
  }

  #split(name: string): ExpandedName {
    const [, braced, prefix, local = ""] = /^(?:\{(.*)\}|([^:]*):)?(.*)$/s.exec(name) ?? [];
    const uri = prefix === undefined ? (braced ?? "") : this.uris.get(prefix);
    if (uri === undefined) {
      throw new OdfError(
        "invalid-argument",
        `the prefix of ${shown(name)} is not known; write "{namespace URI}${local}"`,
      );
    }
    if (!isNcName(local) || uri === XMLNS_NAMESPACE || (!uri && local === "xmlns")) {
      throw new OdfError("invalid-argument", `${shown(name)} is not an XML name`);
    }
    return { uri, local };
  }
}

const MAX_CACHED = 10_000;

/** Caches outlive documents, so names that files make up must not fill them. */
function remember<T>(cache: Map<string, T>, key: string, value: T): T {
  if (cache.size < MAX_CACHED) cache.set(key, value);
  return value;
}

/** The prefixes bound at some element. The empty prefix is the default namespace. */
export class Scope {
  readonly vocabulary: Vocabulary;
  readonly #parent: Scope | undefined;
  readonly #bindings: Map<string, string>;
  /** The prefix of the last value that needed no change, with its colon. Most formulas of a sheet have the same. */
  #canonicalStart: string | undefined;
  readonly #elements = new Map<string, string>();
  readonly #attributes = new Map<string, string>();
  /** Set on a root element's scope: writes there the declaration of a prefix that `prefixFor` binds. */
  declare: ((prefix: string, uri: string) => void) | undefined;

  constructor(outer: Scope | Vocabulary, bindings: Iterable<readonly [prefix: string, uri: string]> = []) {
    this.#parent = outer instanceof Scope ? outer : undefined;
    this.vocabulary = outer instanceof Scope ? outer.vocabulary : outer;
    this.#bindings = new Map(bindings);
  }

  /** The prefixes of the vocabulary, bound as is customary. */
  static customary(vocabulary: Vocabulary): Scope {
    return new Scope(vocabulary, vocabulary.uris);
  }

  /** Undefined for a prefix that is not bound. Without a default namespace, the empty prefix gives "". */
  uriOf(prefix: string): string | undefined {
    const uri = this.#bindings.get(prefix);
    if (uri !== undefined) return uri;
    if (this.#parent) return this.#parent.uriOf(prefix);
    if (prefix === "xml") return XML_NAMESPACE;
    return prefix === "" ? "" : undefined;
  }

  /** Every binding in force. */
  bindings(): Map<string, string> {
    return new Map([...(this.#parent?.bindings() ?? []), ...this.#bindings]);
  }

  /** A prefix that means `uri` here. If there is none, it is declared on the root, where there is one. */
  prefixFor(uri: string): string | undefined {
    const customary = this.vocabulary.prefixOf(uri);
    if (customary && this.uriOf(customary) === uri) return customary;
    for (const [prefix, bound] of this.bindings()) if (prefix && bound === uri) return prefix;
    const prefix = this.freePrefix(uri);
    return this.bindOnRoot(prefix, uri) ? prefix : undefined;
  }

  /** Declares a prefix that is not bound yet. Returns false if there is no root. */
  bindOnRoot(prefix: string, uri: string): boolean {
    if (!this.declare) return this.#parent?.bindOnRoot(prefix, uri) ?? false;
    this.#bindings.set(prefix, uri);
    this.declare(prefix, uri);
    return true;
  }

  /** A prefix for `uri` that is not bound here. */
  freePrefix(uri: string): string {
    let prefix = this.vocabulary.prefixOf(uri) ?? "ns1";
    for (let count = 1; this.uriOf(prefix) !== undefined; count++) prefix = `ns${count}`;
    return prefix;
  }

  /** How to write the canonical name of an element here, if that needs no new declaration on it. */
  spellElement(name: string): string | undefined {
    let spelling = this.#elements.get(name);
    if (spelling !== undefined) return spelling;
    const { uri, local } = this.vocabulary.expand(name);
    if (this.uriOf("") === uri) spelling = local;
    else if (uri) spelling = this.spellAttribute(name);
    return spelling && remember(this.#elements, name, spelling);
  }

  /** The same for an attribute, which the default namespace does not reach. */
  spellAttribute(name: string): string | undefined {
    const spelling = this.#attributes.get(name);
    if (spelling !== undefined) return spelling;
    const { uri, local } = this.vocabulary.expand(name);
    if (!uri) return local;
    const prefix = this.prefixFor(uri);
    return prefix && remember(this.#attributes, name, `${prefix}:${local}`);
  }

  /** A stored attribute value with its leading prefix, if it may have one, made canonical. */
  readValue(attribute: string, value: string): string {
    if (!this.vocabulary.prefixedValues.has(attribute)) return value;
    if (this.vocabulary.curies.has(attribute)) {
      return mapCuries(attribute, value, (prefix) => {
        const uri = prefix.startsWith("{") ? undefined : this.uriOf(prefix.slice(0, -1));
        return uri ? this.vocabulary.name(uri, "") : prefix;
      });
    }
    if (this.#canonicalStart !== undefined && value.startsWith(this.#canonicalStart)) return value;
    const prefix = prefixIn(value);
    if (!prefix) return value;
    const canonical = this.vocabulary.prefixOf(this.uriOf(prefix) ?? "");
    if (canonical === prefix) this.#canonicalStart = `${prefix}:`;
    return canonical && canonical !== prefix ? canonical + value.slice(prefix.length) : value;
  }

  /** The inverse of `readValue`. */
  spellValue(attribute: string, value: string): string {
    if (!this.vocabulary.prefixedValues.has(attribute)) return value;
    if (this.vocabulary.curies.has(attribute)) {
      return mapCuries(attribute, value, (prefix) => {
        const uri = prefix.startsWith("{") ? prefix.slice(1, -1) : this.vocabulary.uris.get(prefix.slice(0, -1));
        const own = uri && this.prefixFor(uri);
        return own ? `${own}:` : prefix;
      });
    }
    const prefix = prefixIn(value);
    if (!prefix) return value;
    const uri = this.vocabulary.uris.get(prefix);
    return uri ? (this.prefixFor(uri) ?? prefix) + value.slice(prefix.length) : value;
  }
}

const prefixIn = (value: string): string | undefined => /^[\w.-]+(?=:)/.exec(value)?.[0];

/** Maps each "prefix:" or "{uri}". In RDFa's `about`, only what is in square brackets is a CURIE. */
function mapCuries(attribute: string, value: string, change: (prefix: string) => string): string {
  const start = attribute.endsWith(":about") ? /(?<=^\[)(?:[\w.-]+:|\{[^}]*\})/ : /(?<=^|\s)(?:[\w.-]+:|\{[^}]*\})/g;
  return value.replace(start, change);
}

/** The prefix that an attribute of this name declares, if it is a namespace declaration. */
export function declaredPrefix(attribute: string): string | undefined {
  if (attribute === "xmlns") return "";
  return attribute.startsWith("xmlns:") ? attribute.slice("xmlns:".length) : undefined;
}

/** Why Namespaces in XML forbids this declaration, if it does. */
export function faultInDeclaration(prefix: string, uri: string): string | undefined {
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE) return "the xmlns namespace cannot be declared";
  if ((prefix === "xml") !== (uri === XML_NAMESPACE)) return "the xml prefix and its namespace belong to each other";
  return prefix && !uri ? `the prefix "${prefix}" is bound to an empty namespace` : undefined;
}
