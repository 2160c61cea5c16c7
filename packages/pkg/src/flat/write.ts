/** From the files of a package to flat XML. */
import {
  asBytes,
  checkLimit,
  childOf,
  childrenOf,
  joinBytes,
  type Markup,
  markup,
  OdfError,
  openingOf,
  openRoot,
  parseDocumentMarkup,
  readMarkup,
  readTag,
  Scope,
  spellTag,
  Token,
  Tokenizer,
  utf8,
  withAttributes,
  writeMarkup,
  XML_DECLARATION,
} from "@odfsmith/xml";
import type { Archive } from "../archive/archive.js";
import { bytesOf } from "../archive/file-data.js";
import { placeIn } from "../archive/reading.js";
import { kindOf } from "../names/media-types.js";
import { ODF } from "../names/namespaces.js";
import { asFolder, resolveLink } from "../names/paths.js";
import { joinedFonts, joinedStyles } from "./automatic-styles.js";
import { enclosed, linkInFlat, OBJECT, spliced } from "./splice.js";

/** Previews, caches and toolbar layouts, which an office suite makes anew. */
const DISPENSABLE =
  /(^|\/)(Thumbnails\/|Configurations2\/|ObjectReplacements\/|layout-cache$|(script|dialog)-l[bc]\.xml$)|\/$/;
const UNLINKED = {
  "xlink:href": undefined,
  "xlink:type": undefined,
  "xlink:show": undefined,
  "xlink:actuate": undefined,
};

/** The roots of a document's parts. That of content.xml lacks its body, which stays bytes. */
interface Parts {
  readonly content: Markup;
  readonly meta: Markup | undefined;
  readonly settings: Markup | undefined;
  readonly styles: Markup | undefined;
}

const within = (part: Markup | undefined, name: string): Markup[] => childrenOf(childOf(part, `office:${name}`));

/** What comes before the body of a flat document, in the order of the schema, and then any foreign elements. */
function headOf({ content, meta, settings, styles }: Parts): Markup[] {
  const contentFonts = within(content, "font-face-decls");
  const fonts = joinedFonts(contentFonts, within(styles, "font-face-decls"));
  const allFonts = [...contentFonts, ...fonts.added];

  const contentStyles = within(content, "automatic-styles");
  const pageStyles = within(styles, "automatic-styles").map(fonts.follow);
  const automatic = joinedStyles(contentStyles, pageStyles, within(styles, "styles"));

  const named = childOf(styles, "office:styles");
  const masters = childOf(styles, "office:master-styles");
  const head = [
    ...childrenOf(meta),
    ...childrenOf(settings),
    childOf(content, "office:scripts"),
    allFonts.length > 0 ? markup("office:font-face-decls", {}, allFonts) : undefined,
    named && fonts.follow(named),
    markup("office:automatic-styles", {}, [...automatic.added, ...contentStyles]),
    masters && automatic.follow(fonts.follow(masters)),
    ...childrenOf(content).filter(({ name }) => !/^office:(scripts|font-face-decls|automatic-styles)$/.test(name)),
  ];
  return head.filter((element) => element !== undefined);
}

const hasTable = (body: Uint8Array[]): boolean => /<([^\s<>:]+:)?table[\s>]/.test(joinBytes(body).toString());

/** Writes the documents of a package as flat XML, and notes what the user has to be warned of. */
class Flattener {
  /** The files that the result holds. */
  readonly used = new Set<string>();
  /** The folders of the charts that hold no copy of their data, as Microsoft Office writes them. */
  readonly bareCharts = new Set<string>();
  readonly #archive: Archive;
  #size = 0;

  constructor(archive: Archive) {
    this.#archive = archive;
  }

  /** The `office:document` of a folder, or its `math:math` if it is a formula. */
  document(folder: string): Uint8Array[] {
    const path = `${folder}content.xml`;
    const tokens = openRoot(this.#read(path) ?? new Uint8Array(), ODF, this.#place(path), this.#archive.origin.limits);
    if (tokens.name === "math:math") {
      for (const part of ["settings", "meta", "styles"]) this.used.add(`${folder}${part}.xml`);
      return [utf8(writeMarkup(readMarkup(tokens), new Scope(ODF)))];
    }

    const root = readTag(tokens);
    const { scope } = tokens;
    // The root is written last, with every prefix that has been bound by then.
    scope.declare = () => {};
    const others: Markup[] = [];
    let body: Uint8Array[] = [];
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      if (tokens.name === "office:body") body = body.concat(this.#withFiles(folder, tokens));
      else others.push(readMarkup(tokens));
    }

    const mediaType = this.#archive.entries.get(folder)?.mediaType;
    const isEmbeddedChart = folder !== "" && kindOf(mediaType ?? "") === "chart";
    if (isEmbeddedChart && !hasTable(body)) this.bareCharts.add(folder.slice(0, -1));

    const head = headOf({
      content: markup(root.name, {}, others),
      meta: this.#parse(`${folder}meta.xml`),
      settings: this.#parse(`${folder}settings.xml`),
      styles: this.#parse(`${folder}styles.xml`),
    });
    const written = head.flatMap((element) => this.#onNewLine(folder, scope, element));
    const flatRoot = withAttributes({ ...root, name: "office:document" }, { "office:mimetype": mediaType });
    return enclosed(flatRoot, scope, [...written, ...body]);
  }

  /** An element of the head is written out and read again, so that it gets its files the way the body does. */
  #onNewLine(folder: string, scope: Scope, element: Markup): Uint8Array[] {
    const tokens = new Tokenizer(ODF, "the styles").readFragment(scope, utf8(writeMarkup(element, scope)));
    tokens.next();
    return [utf8("\n"), ...this.#withFiles(folder, tokens)];
  }

  /** After `Open`: the bytes of the element, with its pictures and objects inside it. */
  #withFiles(folder: string, tokens: Tokenizer): Uint8Array[] {
    return spliced(tokens, linkInFlat(folder), () => this.#inline(folder, tokens.scope, readMarkup(tokens)));
  }

  /** A picture or object with the file that it links to inside it. Undefined if the package has no such file. */
  #inline(folder: string, scope: Scope, element: Markup): Markup | Uint8Array[] | undefined {
    const path = resolveLink(folder, element.attributes["xlink:href"] ?? "/");
    if (!path) return undefined;
    const unlinked = withAttributes(element, UNLINKED);

    const inner = asFolder(path);
    const isDocument = this.#archive.entries.has(`${inner}content.xml`);
    if (element.name === OBJECT || (element.name === "draw:object-ole" && isDocument)) {
      // Following only links that lead down keeps a document from holding itself.
      const isBelow = inner.startsWith(folder) && inner !== folder;
      if (!isDocument || !isBelow) return undefined;
      const tag = spellTag({ ...unlinked, name: OBJECT }, scope);
      const others = element.children.map((child) => writeMarkup(child, tag.scope)).join("");
      return [utf8(`${openingOf(tag)}>${others}`), ...this.document(inner), utf8(`</${tag.name}>`)];
    }

    const bytes = this.#read(path);
    if (!bytes) return undefined;
    const data = markup("office:binary-data", {}, [asBytes(bytes).toString("base64")]);
    return { ...unlinked, children: [data, ...element.children] };
  }

  #place(path: string): string {
    return placeIn(this.#archive.origin.name, path);
  }

  /** A file is read for each link to it, so many links could make a small package huge. */
  #read(path: string): Uint8Array | undefined {
    const data = this.#archive.entries.get(path)?.data;
    this.used.add(path);
    this.#size += data?.size ?? 0;
    checkLimit(
      this.#archive.origin.limits,
      "inflatedSize",
      this.#size,
      `the flat file would have over ${this.#size} bytes`,
    );
    return data?.size ? bytesOf(data) : undefined;
  }

  #parse(path: string): Markup | undefined {
    const bytes = this.#read(path);
    return bytes && parseDocumentMarkup(bytes, ODF, this.#place(path), this.#archive.origin.limits);
  }
}

/** Every text has a manifest.rdf, but few say more in it than which parts there are. */
const isBareManifest = (path: string, bytes: Uint8Array): boolean =>
  path.endsWith("manifest.rdf") && !/MetadataFile|#Element/.test(asBytes(bytes).toString());

/** The files that say something, and that are not among the `used` ones. */
function lostFiles(archive: Archive, used: ReadonlySet<string>): string[] {
  const lost: string[] = [];
  for (const [path, { data }] of archive.entries) {
    if (!data?.size || used.has(path) || DISPENSABLE.test(path)) continue;
    if (!isBareManifest(path, bytesOf(data))) lost.push(path);
  }
  return lost;
}

/**
 * The bytes of a package as one flat file, in pieces. `warn` is told of files that are left out, and of charts that
 * will show empty. Throws for a formula, a database and a package that is no document.
 */
export function flatten(archive: Archive, warn: (message: string) => void): Uint8Array[] {
  const kind = kindOf(archive.entries.get("")?.mediaType ?? "");
  if (!kind || kind === "formula" || kind === "database")
    throw new OdfError("wrong-kind", `a ${kind ?? "package that is no"} document has no flat form`);

  const flattener = new Flattener(archive);
  const pieces = flattener.document("");

  const lost = lostFiles(archive, flattener.used).join(", ");
  if (lost) warn(`flat XML has no place for these files, which are left out: ${lost}`);
  const charts = [...flattener.bareCharts].join(", ");
  if (charts) warn(`these charts hold no copy of their data, so LibreOffice shows them empty in flat XML: ${charts}`);
  return [utf8(XML_DECLARATION), ...pieces, utf8("\n")];
}
