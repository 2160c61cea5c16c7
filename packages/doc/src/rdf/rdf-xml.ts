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

export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const XSD_STRING = "http://www.w3.org/2001/XMLSchema#string";
const VOCABULARY = new Vocabulary({ rdf: RDF });

export async function loadFactory(): Promise<DataFactory> {
  return new (await import("rdf-data-factory")).DataFactory();
}

/** Where a file is: its IRI names the graph, and its folder is the base of relative IRIs (part 2, section 3.7). */
export interface GraphPlace {
  readonly base: string;
  readonly path: string;
}

export const iriOf = ({ base, path }: GraphPlace): string => base + path.replace(/[%#? ]/g, encodeURIComponent);
const folderIri = (place: GraphPlace): string => iriOf(place).replace(/[^/]*$/, "");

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
  const labels = new Map<string, string>();
  // A label holds only within its file.
  const own = <T extends Term>(term: T) => {
    if (term.termType !== "BlankNode") return term;
    if (!labels.has(term.value))
      labels.set(
        term.value,
        `${place.path.replace(/[^A-Za-z\d]/g, (other) => `_${other.charCodeAt(0)}`)}_${labels.size}`,
      );
    return factory.blankNode(labels.get(term.value));
  };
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
export function writeRdf(quads: Iterable<Quad>, place: GraphPlace): Uint8Array {
  const labels = new Map<string, string>();
  const reference = (term: Term, attribute: string): Record<string, string> => {
    const { termType, value } = term;
    if (termType === "BlankNode")
      return { "rdf:nodeID": labels.get(value) ?? labels.set(value, `b${labels.size}`).get(value) ?? "" };
    if (termType !== "NamedNode") throw new OdfError("invalid-argument", `a ${termType} cannot stand there in RDF/XML`);
    const inner =
      value.startsWith(place.base) && "../".repeat(place.path.split("/").length - 1) + value.slice(place.base.length);
    return { [attribute]: storableText(inner === false ? value : inner.replace(/^[^/]*:/, "./$&")) };
  };
  const subjects = new Map<string, Markup & { children: Markup[] }>();
  for (const { subject, predicate, object } of quads) {
    const [, namespace, local] = /^(.*?[^\w.-][\d.-]*)([A-Za-z_][\w.-]*)$/.exec(predicate.value) ?? [];
    if (!namespace || !local)
      throw new OdfError(
        "invalid-argument",
        `RDF/XML cannot write the predicate ${shown(predicate.value)}, which does not end in a name`,
      );
    const name = VOCABULARY.name(storableText(namespace), local);
    const attributes = reference(subject, "rdf:about");
    const key = JSON.stringify(attributes);
    const description = subjects.get(key) ?? { name: "rdf:Description", attributes, children: [] };
    subjects.set(key, description);
    if (object.termType !== "Literal") description.children.push(markup(name, reference(object, "rdf:resource")));
    else {
      const { language, datatype, value } = object;
      const kind = language
        ? { "xml:lang": storableText(language) }
        : datatype.value === XSD_STRING
          ? {}
          : reference(datatype, "rdf:datatype");
      description.children.push(markup(name, kind, [storableText(value)]));
    }
  }
  return writeDocumentMarkup(
    markup(
      "rdf:RDF",
      {},
      [...subjects.values()].flatMap((each) => ["\n", each]),
    ),
    VOCABULARY,
  );
}
