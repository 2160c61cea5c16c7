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
import { enclosed, LINK_ATTRIBUTES, linkInFlat, OBJECT, spliced } from "./splice.js";

/** Previews, caches and toolbar layouts, which an office suite makes anew. */
const DISPENSABLE =
  /(^|\/)(Thumbnails\/|Configurations2\/|ObjectReplacements\/|layout-cache$|(script|dialog)-l[bc]\.xml$)|\/$/;
const UNLINKED = Object.fromEntries(LINK_ATTRIBUTES.map((name) => [name, undefined]));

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

  document(folder: string): Uint8Array[] {
    const mediaType = this.#archive.entries.get(folder)?.mediaType;
    const tokens = openRoot(
      this.#read(`${folder}content.xml`) ?? new Uint8Array(),
      ODF,
      this.#place(`${folder}content.xml`),
      this.#archive.origin.limits,
    );
    if (tokens.name === "math:math") {
      for (const part of ["settings", "meta", "styles"]) this.used.add(`${folder}${part}.xml`);
      return [utf8(writeMarkup(readMarkup(tokens), new Scope(ODF)))];
    }
    const [root, { scope }] = [readTag(tokens), tokens];
    // The root is written last, with every prefix that has been bound by then.
    scope.declare = () => {};
    const own: Markup[] = [];
    const body: Uint8Array[][] = [];
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token !== Token.Open) continue;
      if (tokens.name !== "office:body") own.push(readMarkup(tokens));
      else body.push(spliced(tokens, linkInFlat(folder), () => this.#inline(folder, tokens.scope, readMarkup(tokens))));
    }
    const hasTable = (): boolean => /<([^\s<>:]+:)?table[\s>]/.test(joinBytes(body.flat()).toString());
    if (folder && kindOf(mediaType ?? "") === "chart" && !hasTable()) this.bareCharts.add(folder.slice(0, -1));
    const [meta, settings, pages] = ["meta", "settings", "styles"].map((part) => this.#parse(`${folder}${part}.xml`));
    const content = markup(root.name, {}, own);
    const within = (part: Markup | undefined, name: string): Markup[] => childrenOf(childOf(part, `office:${name}`));
    const [fonts, followFonts] = joinedFonts(within(content, "font-face-decls"), within(pages, "font-face-decls"));
    const [styles, followStyles] = joinedStyles(
      within(content, "automatic-styles"),
      within(pages, "automatic-styles").map(followFonts),
      within(pages, "styles"),
    );
    const [named, masters] = ["office:styles", "office:master-styles"].map((name) => childOf(pages, name));
    const allFonts = [...within(content, "font-face-decls"), ...fonts];
    const head = [
      ...childrenOf(meta),
      ...childrenOf(settings),
      childOf(content, "office:scripts"),
      allFonts.length > 0 ? markup("office:font-face-decls", {}, allFonts) : undefined,
      named && followFonts(named),
      markup("office:automatic-styles", {}, [...styles, ...within(content, "automatic-styles")]),
      masters && followStyles(followFonts(masters)),
      ...own.filter(({ name }) => !/^office:(scripts|font-face-decls|automatic-styles)$/.test(name)),
    ];
    const written = head.flatMap((element) => (element ? this.#withFiles(folder, scope, element) : []));
    return enclosed(withAttributes({ ...root, name: "office:document" }, { "office:mimetype": mediaType }), scope, [
      ...written,
      ...body.flat(),
    ]);
  }

  #withFiles(folder: string, scope: Scope, element: Markup): Uint8Array[] {
    const tokens = new Tokenizer(ODF, "the styles").readFragment(scope, utf8(writeMarkup(element, scope)));
    tokens.next();
    return [
      utf8("\n"),
      ...spliced(tokens, linkInFlat(folder), () => this.#inline(folder, tokens.scope, readMarkup(tokens))),
    ];
  }

  /** A picture or object with the file that it links to inside it. */
  #inline(folder: string, scope: Scope, element: Markup): Markup | Uint8Array[] | undefined {
    const path = resolveLink(folder, element.attributes["xlink:href"] ?? "/");
    if (!path) return undefined;
    const unlinked = withAttributes(element, UNLINKED);
    const inner = asFolder(path);
    if (
      element.name === OBJECT ||
      (element.name === "draw:object-ole" && this.#archive.entries.has(`${inner}content.xml`))
    ) {
      if (
        inner.length <= folder.length ||
        !inner.startsWith(folder) ||
        !this.#archive.entries.has(`${inner}content.xml`)
      )
        return undefined;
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

export function flatten(archive: Archive, warn: (message: string) => void): Uint8Array[] {
  const kind = kindOf(archive.entries.get("")?.mediaType ?? "");
  if (!kind || kind === "formula" || kind === "database")
    throw new OdfError("wrong-kind", `a ${kind ?? "package that is no"} document has no flat form`);
  const flattener = new Flattener(archive);
  const pieces = flattener.document("");
  const lost = [...archive.entries].flatMap(([path, { data }]) =>
    data?.size && !flattener.used.has(path) && !DISPENSABLE.test(path) && !isBareManifest(path, bytesOf(data))
      ? [path]
      : [],
  );
  if (lost.length > 0) warn(`flat XML has no place for these files, which are left out: ${lost.join(", ")}`);
  const charts = [...flattener.bareCharts].join(", ");
  if (charts) warn(`these charts hold no copy of their data, so LibreOffice shows them empty in flat XML: ${charts}`);
  return [utf8(XML_DECLARATION), ...pieces, utf8("\n")];
}
