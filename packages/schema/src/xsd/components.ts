/** The global definitions of an XSD schema, from all the files that it includes and imports. */
import { OdfError, utf8, XML_NAMESPACE } from "@odfsmith/xml";
import { PRIMITIVES } from "../datatypes/primitives.js";
import { XSD } from "../datatypes/xsd.js";
import { nameKey, notePrefixes } from "../grammar/patterns.js";
import { readLinked, type SchemaFiles } from "../support/files.js";
import { readXsd, type XsdNode } from "./syntax.js";

/** Each kind has names of its own. */
type Space = "type" | "element" | "attribute" | "group" | "attributeGroup" | "notation";

/** A definition, or the local name of a built-in type. */
export type XsdType = XsdNode | string;

/** Schemas import these attributes from an address on the web, or from none. */
const XML_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType>
    <restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction>
  </simpleType></attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

/** The simple types that XSD 1.0 has built in. RELAX NG's library has two more. */
export const BUILT_IN = [...PRIMITIVES.keys()].filter((type) => !/Atomic/.test(type));

const spaceOf = ({ kind }: XsdNode): string => (kind.endsWith("Type") ? "type" : kind);

/** Making one reads all the files. References between definitions are resolved only when they are asked for. */
export class Components {
  readonly warnings = new Set<string>();
  readonly prefixes = new Map([[XML_NAMESPACE, "xml"]]);
  readonly #files: SchemaFiles;
  readonly #globals = new Map<string, XsdNode>();
  /** What each definition in a `redefine` takes the place of. */
  readonly #redefined = new Map<XsdNode, XsdNode>();
  /** The place and the target namespace of each file that has been read. One file may serve several namespaces. */
  readonly #read = new Set<string>();
  /** By namespace: why it could not be imported. */
  readonly #missing = new Map<string, string>();

  constructor(url: string, files: SchemaFiles) {
    this.#files = files;
    this.#open(url, "");
    const hasXml = [...this.#globals.values()].some(({ target }) => target === XML_NAMESPACE);
    if (this.#missing.has(XML_NAMESPACE) && !hasXml)
      this.#add(readXsd(utf8(XML_ATTRIBUTES), "xml.xsd", "", this.warnings), "");
  }

  /** In the order in which they were read. */
  all(space: Space): XsdNode[] {
    return [...this.#globals.values()].filter((node) => spaceOf(node) === space);
  }

  /** What a QName in `user` refers to. */
  find(space: Space, user: XsdNode, qualified: string): XsdNode {
    const name = user.resolve(qualified);
    const found = this.#globals.get(`${space} ${nameKey(name)}`);
    if (found) return this.#replacedAround(user, found) ?? found;
    const why = this.#missing.get(name.uri);
    return user.fail(`the ${space} ${nameKey(name)} is not defined${why ? `: ${why}` : ""}`);
  }

  /** As `find`, but built-in types are found too. */
  type(user: XsdNode, qualified: string): XsdType {
    const { uri, local } = user.resolve(qualified);
    const isBuiltIn = uri === XSD && (local === "anyType" || BUILT_IN.includes(local));
    return isBuiltIn ? local : this.find("type", user, qualified);
  }

  /** A redefinition refers to the old one by its own name, except within an element that it declares. */
  #replacedAround(user: XsdNode, current: XsdNode): XsdNode | undefined {
    if (user.kind === "element") return undefined;
    for (let outer = user.parent; outer && outer.kind !== "element"; outer = outer.parent) {
      const old = this.#redefined.get(outer);
      if (old && keyOf(old) === keyOf(current)) return old;
    }
    return undefined;
  }

  #open(url: string, outerTarget: string, link?: XsdNode): void {
    const { bytes, place } = readLinked(this.#files, url, link);
    const root = readXsd(bytes, place, outerTarget, this.warnings);
    const wanted = link?.kind === "import" ? (link.get("namespace") ?? "") : outerTarget;
    if (link && root.target !== wanted)
      link.fail(`${place} is for the namespace "${root.target}", and not for "${wanted}"`);

    const key = `${place} ${root.target}`;
    if (this.#read.has(key)) return;
    this.#read.add(key);
    this.#add(root, url);
  }

  #add(root: XsdNode, url: string): void {
    notePrefixes(this.prefixes, root.scope.bindings());
    const addressIn = (link: XsdNode): string => {
      const location = link.required("schemaLocation").replaceAll("\\", "/");
      return URL.canParse(location, url) ? new URL(location, url).href : location;
    };
    for (const node of root.children) {
      if (node.kind === "import") this.#import(node, node.get("schemaLocation") && addressIn(node));
      else if (node.kind === "include" || node.kind === "redefine") this.#open(addressIn(node), root.target, node);
      else this.#define(node);
      if (node.kind === "redefine") for (const own of node.children) this.#redefine(own);
    }
  }

  #redefine(node: XsdNode): void {
    const old = this.#globals.get(keyOf(node)) ?? node.fail(`there is no "${node.name.local}" to redefine`);
    this.#redefined.set(node, old);
    this.#globals.set(keyOf(node), node);
  }

  #define(node: XsdNode): void {
    const other = this.#globals.get(keyOf(node));
    if (other)
      node.fail(`the ${spaceOf(node)} ${nameKey(node.name)} is defined twice; ${other.located("is the first")}`);
    this.#globals.set(keyOf(node), node);
  }

  /** A location is only a hint, so it is no error until something of that namespace is needed. */
  #import(link: XsdNode, url: string | undefined): void {
    const namespace = link.get("namespace") ?? "";
    const isRead = [...this.#read].some((key) => key.endsWith(` ${namespace}`));
    if (isRead && !url?.startsWith("file:")) return;

    // The user may have mapped the namespace itself to a file.
    const addresses = url === undefined ? [] : [url];
    if (!namespace.startsWith("file:")) addresses.push(namespace);

    const faults: string[] = [];
    for (const address of addresses) {
      try {
        this.#files(address);
      } catch (error) {
        if (!(error instanceof OdfError)) throw error;
        faults.push(error.message);
        continue;
      }
      this.#open(address, "", link);
      return;
    }
    this.#missing.set(namespace, faults[0] ?? "");
    if (url && namespace !== XML_NAMESPACE) this.warnings.add(link.located(`not imported: ${faults[0]}`));
  }
}

const keyOf = (node: XsdNode): string => `${spaceOf(node)} ${nameKey(node.name)}`;
