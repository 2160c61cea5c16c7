import { bytesOf, normalizePath, ODF, type OdfPackage } from "@odfsmith/pkg";
import { asBytes, OdfError, parseDocumentMarkup, shown } from "@odfsmith/xml";
import type { Quad } from "@rdfjs/types";
import { type GraphPlace, iriOf, loadFactory, parseRdf, RDF, writeRdf } from "./rdf-xml.js";
import { quadsStatedIn } from "./rdfa.js";

const MANIFEST = "manifest.rdf";
const TYPE = `${RDF}type`;
const META = "http://docs.oasis-open.org/ns/office/1.2/meta/";
const HAS_PART = `${META}pkg#hasPart`;
const METADATA_FILE = `${META}pkg#MetadataFile`;
/** The parts that can make statements, with the type that manifest.rdf gives each. */
const STATING_PARTS = { "content.xml": `${META}odf#ContentFile`, "styles.xml": `${META}odf#StylesFile` };

/** A document's RDF metadata, as RDF/JS quads. Each file is a graph, named by its IRI. */
export class RdfMetadata {
  /** The IRI that stands for the document. Those of its files follow it, as in "odf://document/content.xml#id1". */
  readonly base: string;
  readonly #files: OdfPackage;

  /** @internal */
  constructor(files: OdfPackage, base: string) {
    if (!URL.canParse(".", base) || !base.endsWith("/")) {
      throw new OdfError("invalid-argument", `the base must be an absolute IRI that ends in "/", not ${shown(base)}`);
    }
    this.#files = files;
    this.base = base;
  }

  /** The paths of the metadata files that manifest.rdf lists and the document has. */
  async graphs(): Promise<string[]> {
    const manifest = await this.read();
    const listings = manifest.filter(
      ({ predicate, object }) => predicate.value === TYPE && object.value === METADATA_FILE,
    );
    const listed = new Set(listings.map(({ subject }) => subject.value));

    // Writers differ in how much of a path they escape.
    const isListed = (path: string): boolean =>
      listed.has(this.#iri(path)) || listed.has(this.base + path) || listed.has(this.base + encodeURI(path));
    return this.#files.paths().filter(isListed);
  }

  /** The statements in an RDF/XML file. A document without manifest.rdf has none in it. */
  async read(path = MANIFEST): Promise<Quad[]> {
    const files = this.#files;
    if (path === MANIFEST && !(files.has(path) && files.data(path).size > 0)) return [];
    return parseRdf(files.read(path), this.#place(path), files.place(path), files.limits);
  }

  /** Adds or replaces a metadata file, and lists it in manifest.rdf. The quads' graphs are passed over. */
  async write(path: string, quads: Iterable<Quad>): Promise<void> {
    const place = this.#place(path);
    if (/(^|\/)(content|styles|meta|settings)\.xml$/.test(place.path)) {
      throw new OdfError("invalid-argument", `${shown(path)} is a part of the document, and cannot hold a graph`);
    }

    const bytes = writeRdf(quads, place);
    const manifest = place.path === MANIFEST ? undefined : await this.#listing(place.path);
    this.#files.write(path, bytes, "application/rdf+xml");
    if (manifest) await this.write(MANIFEST, manifest);
  }

  /** Removes a metadata file, and what manifest.rdf says of it. */
  async remove(path: string): Promise<void> {
    const iri = this.#iri(path);
    const manifest = await this.read();

    this.#files.remove(path);
    const kept = manifest.filter(({ subject, object }) => subject.value !== iri && object.value !== iri);
    if (kept.length < manifest.length && this.#files.has(MANIFEST)) await this.write(MANIFEST, kept);
  }

  /** What the RDFa attributes of paragraphs, cells, bookmarks and `text:meta` state in an XML part. */
  async statedIn(path = "content.xml"): Promise<Quad[]> {
    const factory = await loadFactory();
    const files = this.#files;
    const bytes = asBytes(bytesOf(files.data(path)));
    // Most parts state nothing, and a large sheet is not worth parsing to learn that. UTF-16 has zeros.
    if (!bytes.includes(":about") && !bytes.subarray(0, 8).includes(0)) return [];
    return quadsStatedIn(parseDocumentMarkup(bytes, ODF, files.place(path), files.limits), this.#place(path), factory);
  }

  /** All statements: of manifest.rdf, of the graphs that it lists, and of content.xml and styles.xml. */
  async quads(): Promise<Quad[]> {
    const files = [MANIFEST, ...(await this.graphs())].map((path) => this.read(path));
    const parts = Object.keys(STATING_PARTS)
      .filter((path) => this.#files.has(path))
      .map((path) => this.statedIn(path));
    return (await Promise.all([...files, ...parts])).flat();
  }

  /** manifest.rdf's statements, with those that list a metadata file and the document's parts. */
  async #listing(path: string): Promise<Quad[]> {
    const [factory, manifest] = await Promise.all([loadFactory(), this.read()]);
    const statement = (subject: string, predicate: string, object: string): Quad =>
      factory.quad(factory.namedNode(subject), factory.namedNode(predicate), factory.namedNode(object));
    const listingOf = (part: string, type: string): Quad[] => [
      statement(this.base, HAS_PART, this.#iri(part)),
      statement(this.#iri(part), TYPE, type),
    ];

    const wanted = [statement(this.base, TYPE, `${META}pkg#Document`)];
    for (const [part, type] of Object.entries(STATING_PARTS)) {
      if (this.#files.has(part)) wanted.push(...listingOf(part, type));
    }
    wanted.push(...listingOf(path, METADATA_FILE));

    const keyOf = ({ subject, predicate, object }: Quad) => String([subject.value, predicate.value, object.value]);
    const known = new Set(manifest.map(keyOf));
    return [...manifest, ...wanted.filter((quad) => !known.has(keyOf(quad)))];
  }

  #place(path: string): GraphPlace {
    return { base: this.base, path: normalizePath(path) };
  }

  #iri(path: string): string {
    return iriOf(this.#place(path));
  }
}
