/** RDF/XML files, to and from quads. */
import {
  asBytes,
  type Limits,
  type Markup,
  markup,
  OdfError,
  parseDocumentMarkup,
  shown,
  storableText,
  Vocabulary,
  writeDocumentMarkup,
} from "@odfsmith/xml";
import type { DataFactory, Quad, Term } from "@rdfjs/types";

/** The namespace of RDF's own terms. */
export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const XSD_STRING = "http://www.w3.org/2001/XMLSchema#string";
const VOCABULARY = new Vocabulary({ rdf: RDF });

/** The library is loaded on first use, as few programs need it. */
export async function loadFactory(): Promise<DataFactory> {
  return new (await import("rdf-data-factory")).DataFactory();
}

/** Where a file is: its IRI names the graph, and its folder is the base of relative IRIs (part 2, section 3.7). */
export interface GraphPlace {
  readonly base: string;
  readonly path: string;
}

/** Only what would end or break the path of an IRI is escaped. */
export const iriOf = ({ base, path }: GraphPlace): string => base + path.replace(/[%#? ]/g, encodeURIComponent);
const folderIri = (place: GraphPlace): string => iriOf(place).replace(/[^/]*$/, "");

/** Returns what renames the labels of blank nodes to `prefix` and a number, in the order in which they first come. */
function labeller(prefix: string): (label: string) => string {
  const labels = new Map<string, string>();
  return (label) => {
    const renamed = labels.get(label) ?? `${prefix}${labels.size}`;
    labels.set(label, renamed);
    return renamed;
  };
}

/** The statements of a file, as the graph of its place. Errors call the file `name`. */
export async function parseRdf(bytes: Uint8Array, place: GraphPlace, name: string, limits: Limits): Promise<Quad[]> {
  // Our tokenizer goes first, so the library meets only well-formed UTF-8 within the limits, and no DOCTYPE.
  const xml = asBytes(writeDocumentMarkup(parseDocumentMarkup(bytes, VOCABULARY, name, limits), VOCABULARY)).toString();
  const [{ RdfXmlParser }, factory] = await Promise.all([import("rdfxml-streaming-parser"), loadFactory()]);
  const parser = new RdfXmlParser({
    baseIRI: folderIri(place),
    defaultGraph: factory.namedNode(iriOf(place)),
    validateUri: false,
    allowDuplicateRdfIds: true,
  });

  // A label holds only within its file, so the file's path becomes a part of it.
  const fileLabel = place.path.replace(/[^A-Za-z\d]/g, (other) => `_${other.charCodeAt(0)}`);
  const relabel = labeller(`${fileLabel}_`);
  const own = <T extends Term>(term: T) =>
    term.termType === "BlankNode" ? factory.blankNode(relabel(term.value)) : term;

  const quads: Quad[] = [];
  try {
    await new Promise((resolve, reject) => {
      parser.on("data", ({ subject, predicate, object, graph }: Quad) =>
        quads.push(factory.quad(own(subject), predicate, own(object), graph)),
      );
      parser.on("error", reject).on("end", resolve).end(xml);
    });
  } catch (cause) {
    throw new OdfError("malformed-xml", `${name}: this is not RDF/XML: ${(cause as Error).message}`, { cause });
  }
  return quads;
}

/** IRIs inside the document are written relative, so that they follow it wherever it goes. */
function storedIri(iri: string, { base, path }: GraphPlace): string {
  if (!iri.startsWith(base)) return storableText(iri);
  const relative = "../".repeat(path.split("/").length - 1) + iri.slice(base.length);
  // A colon in the first segment would make that a scheme.
  return storableText(relative.replace(/^[^/]*:/, "./$&"));
}

/** RDF/XML writes a predicate as an element, so its IRI must split into a namespace and a name. */
function elementNameOf({ value }: Term): string {
  const [, namespace, local] = /^(.*?[^\w.-][\d.-]*)([A-Za-z_][\w.-]*)$/.exec(value) ?? [];
  if (namespace && local) return VOCABULARY.name(storableText(namespace), local);
  throw new OdfError(
    "invalid-argument",
    `RDF/XML cannot write the predicate ${shown(value)}, which does not end in a name`,
  );
}

/** A file with one description for each subject. The quads' graphs are passed over. */
export function writeRdf(quads: Iterable<Quad>, place: GraphPlace): Uint8Array {
  const relabel = labeller("b");
  const reference = ({ termType, value }: Term, attribute: string): Record<string, string> => {
    if (termType === "BlankNode") return { "rdf:nodeID": relabel(value) };
    if (termType === "NamedNode") return { [attribute]: storedIri(value, place) };
    throw new OdfError("invalid-argument", `a ${termType} cannot stand there in RDF/XML`);
  };
  const property = (name: string, object: Term): Markup => {
    if (object.termType !== "Literal") return markup(name, reference(object, "rdf:resource"));
    const { language, datatype, value } = object;
    if (language) return markup(name, { "xml:lang": storableText(language) }, [storableText(value)]);
    const attributes = datatype.value === XSD_STRING ? {} : reference(datatype, "rdf:datatype");
    return markup(name, attributes, [storableText(value)]);
  };

  const descriptions = new Map<string, Markup & { children: Markup[] }>();
  for (const { subject, predicate, object } of quads) {
    const name = elementNameOf(predicate);
    const attributes = reference(subject, "rdf:about");
    const key = JSON.stringify(attributes);
    const description = descriptions.get(key) ?? { name: "rdf:Description", attributes, children: [] };
    descriptions.set(key, description);
    description.children.push(property(name, object));
  }

  const lines = [...descriptions.values()].flatMap((description) => ["\n", description]);
  return writeDocumentMarkup(markup("rdf:RDF", {}, lines), VOCABULARY);
}
