/** From flat XML to the files of a package. */
import {
  asBytes,
  checkLimit,
  childrenOf,
  fromBase64,
  joinBytes,
  type Markup,
  markup,
  openRoot,
  readMarkup,
  readTag,
  type Scope,
  Token,
  Tokenizer,
  textOf,
  utf8,
  withAttributes,
  writeDocumentMarkup,
  writeMarkup,
  XML_DECLARATION,
  XmlInput,
} from "@odfsmith/xml";
import { Archive, Entry } from "../archive/archive.js";
import { PlainData, ZippedData } from "../archive/file-data.js";
import { emptyManifest, listing, manifestVersion } from "../archive/manifest.js";
import type { Reading } from "../archive/reading.js";
import { pictureExtension } from "../archive/sniff.js";
import type { RandomAccess } from "../io/random-access.js";
import { guessMediaType, isDocumentKind, kindOf, mediaTypeOf } from "../names/media-types.js";
import { ODF } from "../names/namespaces.js";
import { sha } from "../platform/crypto.js";
import { STORED } from "../zip/format.js";
import { partitioned } from "./automatic-styles.js";
import { enclosed, linkInPackage, OBJECT, spliced } from "./splice.js";

const LINK = { "xlink:type": "simple", "xlink:show": "embed", "xlink:actuate": "onLoad" };

/** So many bytes at the start of a file are searched for the namespace of ODF. */
const HEAD_SIZE = 1 << 16;

/** The bytes of the children of `office:document`, by their names without "office:". */
type Sections = Map<string, Uint8Array[]>;

/** Deals the sections out: the children of each part's root, by the part's name. An empty part is left out. */
function partsOf(sections: Sections, scope: Scope): Map<string, Uint8Array[]> {
  const rest = new Map(sections);
  const take = (name: string): Uint8Array[] => {
    rest.delete(name);
    return sections.get(name) ?? [];
  };
  const meta = take("meta");
  const settings = take("settings");
  const scripts = take("scripts");
  const fonts = take("font-face-decls");
  const named = take("styles");
  const masters = take("master-styles");
  const body = take("body");
  const automatic = elementsOf(take("automatic-styles"), scope).flatMap((each) => childrenOf(each));
  const foreign = [...rest.values()].flat();

  const styles = partitioned(automatic, elementsOf([...named, ...masters], scope), body);
  const container = (own: Markup[]): Uint8Array => utf8(writeMarkup(markup("office:automatic-styles", {}, own), scope));

  const parts = new Map([["content", [...scripts, ...fonts, container(styles.content), ...body, ...foreign]]]);
  if (named.length + masters.length > 0)
    parts.set("styles", [...fonts, ...named, container(styles.styles), ...masters]);
  if (meta.length > 0) parts.set("meta", meta);
  if (settings.length > 0) parts.set("settings", settings);
  return parts;
}

/** Collects the entries of a package while it reads a flat file. */
class Unpacker {
  readonly entries = new Map<string, Entry>();
  readonly #tokens: Tokenizer;
  /** By folder: how many objects it has. */
  readonly #objects = new Map<string, number>();

  constructor(tokens: Tokenizer) {
    this.#tokens = tokens;
  }

  /** After the `Open` of `office:document`. */
  document(folder: string): void {
    const tokens = this.#tokens;
    const root = readTag(tokens);
    const { scope } = tokens;
    const depth = folder.split("/").length - 1;
    checkLimit(tokens.limits, "subDocumentDepth", depth, `${tokens.place}: documents nest ${depth} deep`);

    // The folder is listed before its files, although its media type may not be known until the end.
    this.#add(folder, "");
    const sections = this.#sections(folder);
    for (const [part, content] of partsOf(sections, scope)) {
      const tag = withAttributes({ ...root, name: `office:document-${part}` }, { "office:mimetype": undefined });
      this.#add(`${folder}${part}.xml`, "text/xml", [utf8(XML_DECLARATION), ...enclosed(tag, scope, content)]);
    }

    const { "office:mimetype": declared = "", "office:version": version } = root.attributes;
    const isUsable = kindOf(declared) !== undefined && /^[!-~]+$/.test(declared);
    const known = isUsable ? declared : impliedMediaType(sections.get("body") ?? [], scope);
    const mediaType = known ?? tokens.fail("the document has no body", tokens.start, "not-odf");
    this.entries.set(folder, new Entry(listing(mediaType, manifestVersion(version))));
  }

  /** Reads to the end of the document, and moves its pictures and objects to files on the way. */
  #sections(folder: string): Sections {
    const tokens = this.#tokens;
    const sections: Sections = new Map();
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      const name = tokens.name.replace("office:", "");
      const pieces = spliced(tokens, linkInPackage(folder), () => this.#extract(folder));
      sections.set(name, [...(sections.get(name) ?? []), ...pieces]);
    }
    return sections;
  }

  #add(path: string, mediaType: string, chunks?: Uint8Array[]): void {
    const tokens = this.#tokens;
    checkLimit(tokens.limits, "entries", this.entries.size, `${tokens.place}: it has over ${this.entries.size} parts`);
    this.entries.set(path, new Entry(listing(mediaType), chunks && new PlainData(chunks)));
  }

  #nextObject(folder: string): string {
    const count = (this.#objects.get(folder) ?? 0) + 1;
    this.#objects.set(folder, count);
    return `Object ${count}`;
  }

  /** After the `Open` of a picture or object: moves what it holds to a file, and gives the element that links there. */
  #extract(folder: string): Markup | undefined {
    const tokens = this.#tokens;
    const tag = readTag(tokens);
    const children: Markup[] = [];
    let href: string | undefined;
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      const isObject = tag.name === OBJECT;
      if (!isObject && tokens.name === "office:binary-data") href = this.#binary(folder, tag);
      else if (isObject && (tokens.name === "office:document" || tokens.name === "math:math"))
        href = this.#object(folder);
      else children.push(readMarkup(tokens));
    }
    if (href === undefined) return undefined;

    const link = tag.name === "svg:font-face-uri" ? { "xlink:type": "simple" } : LINK;
    return withAttributes({ ...tag, children }, { "xlink:href": href, ...link });
  }

  /** After the `Open` of a sub-document or formula: gives it a folder, and returns the link to that. */
  #object(folder: string): string {
    const name = this.#nextObject(folder);
    if (this.#tokens.name === "office:document") this.document(`${folder}${name}/`);
    else this.#formula(`${folder}${name}/`);
    return `./${name}`;
  }

  #formula(folder: string): void {
    this.#add(folder, mediaTypeOf("formula"));
    const root = withAttributes(readMarkup(this.#tokens), { xmlns: ODF.uris.get("math") });
    this.#add(`${folder}content.xml`, "text/xml", [writeDocumentMarkup(root, ODF)]);
  }

  /** After the `Open` of `office:binary-data`: makes a file of it, unless it is empty, and returns the link to that. */
  #binary(folder: string, { name, attributes }: Markup): string | undefined {
    const tokens = this.#tokens;
    const { start } = tokens;
    const bytes = fromBase64(textOf(readMarkup(tokens))) ?? tokens.fail("office:binary-data is not Base64", start);
    if (bytes.length === 0) return undefined;

    if (name === "draw:object-ole") {
      const path = this.#nextObject(folder);
      this.#add(folder + path, "application/vnd.sun.star.oleobject", [bytes]);
      return `./${path}`;
    }

    // Pictures and fonts are named by their content, so equal ones are one file.
    const hash = asBytes(sha("sha1", bytes)).toString("hex");
    const path = name === "svg:font-face-uri" ? `Fonts/${hash}.ttf` : `Pictures/${hash}${pictureExtension(bytes)}`;
    const declared = attributes["draw:mime-type"] ?? attributes["loext:mime-type"];
    this.#add(folder + path, declared ?? guessMediaType(path), [bytes]);
    return path;
  }
}

function open(pieces: readonly Uint8Array[], scope: Scope): Tokenizer {
  return new Tokenizer(ODF, "the flat file").readFragment(scope, joinBytes(pieces));
}

function elementsOf(pieces: readonly Uint8Array[], scope: Scope): Markup[] {
  const tokens = open(pieces, scope);
  const elements: Markup[] = [];
  while (tokens.next() === Token.Open) elements.push(readMarkup(tokens));
  return elements;
}

/** The media type that goes with the first child of `office:body`. */
function impliedMediaType(body: readonly Uint8Array[], scope: Scope): string | undefined {
  const tokens = open(body, scope);
  while (tokens.depth < 2) if (tokens.next() === Token.End) return undefined;
  const word = tokens.name.replace("office:", "");
  return isDocumentKind(word) ? mediaTypeOf(word) : undefined;
}

/** The start tag of the root, if the file is flat OpenDocument XML. */
export function flatRootOf(file: RandomAccess, { name, limits }: Reading): Markup | undefined {
  const head = file.read(0, HEAD_SIZE);
  // Markup may follow a byte-order mark and spaces. The zero bytes are those of UTF-16.
  if (!/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*</.test(head.toString("latin1", 0, 1024))) return undefined;
  if (!head.toString("latin1").replaceAll("\0", "").includes("opendocument:xmlns:office")) return undefined;

  const input = new XmlInput(ODF, name || "the file", limits);
  const step = (): boolean => input.tokens.next() !== Token.Open;
  if (!input.push(head, step)) input.read([file.read(head.length, file.size - head.length)], step);
  return input.tokens.name === "office:document" ? readTag(input.tokens) : undefined;
}

/** Takes a flat file apart into the files of a package, and checks that all of it is well formed. */
export function readFlat(file: RandomAccess, { name, limits }: Reading): Archive {
  const tokens = openRoot(file.read(0, file.size), ODF, name || "the file", limits);
  const version = tokens.attribute("office:version");
  const unpacker = new Unpacker(tokens);
  unpacker.document("");
  // What follows the root has to be well formed too.
  while (tokens.next() !== Token.End);
  return new Archive({ name, limits, file, isFlat: true }, unpacker.entries, emptyManifest(version));
}

/** For reading the body as a stream: the whole file stands in for content.xml. */
export function flatAsContent(file: RandomAccess, root: Markup, { name, limits }: Reading): Archive {
  const declared = root.attributes["office:mimetype"] ?? "";
  const data = new ZippedData(
    file,
    { method: STORED, size: file.size, packedSize: file.size, offset: 0, modified: 0 },
    name,
  );
  const entries = new Map([
    ["", new Entry(listing(kindOf(declared) ? declared : mediaTypeOf("spreadsheet")))],
    ["content.xml", new Entry(listing("text/xml"), data)],
  ]);
  return new Archive({ name, limits, isFlat: true }, entries, emptyManifest());
}
