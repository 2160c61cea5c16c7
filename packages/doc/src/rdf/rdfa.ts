/** In-content metadata (part 3, sections 4.2.1 and 19.911 to 19.914). */
import { ODF } from "@odfsmith/pkg";
import { isMarkup, type Markup, textOf } from "@odfsmith/xml";
import type { DataFactory, Quad } from "@rdfjs/types";
import { isParagraph, readInline } from "../core/inline.js";
import { type GraphPlace, iriOf } from "./rdf-xml.js";

/** A CURIE is a canonical name by now. Undefined if its prefix was not bound. */
function expand(curie: string): string | undefined {
  const [, braced, prefix = "", local] = /^(?:\{([^}]*)\}|([^:]*):)(.*)$/s.exec(curie) ?? [];
  const namespace = braced ?? ODF.uris.get(prefix);
  return namespace && namespace + local;
}

/** An element's RDFa attributes, and the text that it is about, which grows as the element is read. */
interface Statement {
  readonly attributes: Markup["attributes"];
  text: string;
}

const WHITESPACE: Partial<Record<string, string>> = { "text:tab": "\t", "text:line-break": "\n" };

/** Finds each element that states something, in the order of the document. */
class StatementFinder {
  readonly found: Statement[] = [];
  /** Those that have started and not yet ended, by name. A bookmark may span paragraphs. */
  #bookmarks = new Map<string | undefined, Statement>();

  /** Returns the text, with a line feed after each paragraph. */
  visit(element: Markup): string {
    const own = this.#note(element);
    const text = isParagraph(element)
      ? this.#readParagraph(element)
      : element.children.map((child) => (isMarkup(child) ? this.visit(child) : "")).join("");
    if (own) own.text = text.replace(/\n$/, "");
    return text;
  }

  #note({ attributes }: Markup): Statement | undefined {
    if (!("xhtml:about" in attributes && "xhtml:property" in attributes)) return undefined;
    const statement = { attributes, text: "" };
    this.found.push(statement);
    return statement;
  }

  #readParagraph(paragraph: Markup): string {
    const wrappers = new Map<Markup, Statement | undefined>();
    let all = "";
    const add = (text: string, chain: readonly Markup[]): void => {
      all += text;
      for (const bookmark of this.#bookmarks.values()) bookmark.text += text;
      for (const tag of chain) {
        if (!wrappers.has(tag)) wrappers.set(tag, this.#note(tag));
        const statement = wrappers.get(tag);
        if (statement) statement.text += text;
      }
    };

    readInline(paragraph, (content, chain) => {
      if (typeof content === "string") return add(content, chain);
      const { name, attributes } = content;
      const start = name === "text:bookmark-start" ? this.#note(content) : undefined;
      if (start) this.#bookmarks.set(attributes["text:name"], start);
      else if (name === "text:bookmark-end") this.#bookmarks.delete(attributes["text:name"]);
      else if (/^(draw:|office:|text:note$)/.test(name) || "xhtml:about" in attributes) this.#visitApart(content);
      else add(WHITESPACE[name] ?? textOf(content), chain);
    });
    add("\n", []);
    return all;
  }

  /** A frame or note makes statements of its own, but is no part of the text around it. */
  #visitApart(element: Markup): void {
    const outer = this.#bookmarks;
    this.#bookmarks = new Map();
    this.visit(element);
    for (const [name, statement] of outer) this.#bookmarks.set(name, statement);
  }
}

/** `about` is an IRI, which may be relative to the part's folder, or a CURIE in brackets. */
function subjectOf(about: string, partIri: string, factory: DataFactory): Quad["subject"] | undefined {
  const curie = /^\[(.*)\]$/s.exec(about)?.[1];
  if (curie === undefined) {
    const isRelative = !/^[a-z][\w+.-]*:/i.test(about) && URL.canParse(about, partIri);
    return factory.namedNode(isRelative ? new URL(about, new URL(".", partIri)).href : about);
  }

  if (curie.startsWith("_:")) return factory.blankNode(`stated_${curie.slice("_:".length)}`);
  const iri = expand(curie);
  return iri === undefined ? undefined : factory.namedNode(iri);
}

/** What an XML part states, as its own graph. A subject or property whose prefix is not bound gives no quad. */
export function quadsStatedIn(root: Markup, place: GraphPlace, factory: DataFactory): Quad[] {
  const graph = factory.namedNode(iriOf(place));
  const finder = new StatementFinder();
  finder.visit(root);

  return finder.found.flatMap(({ attributes, text }) => {
    const {
      "xhtml:about": about = "",
      "xhtml:property": properties = "",
      "xhtml:content": content = text,
      "xhtml:datatype": type = "",
    } = attributes;
    const subject = subjectOf(about, graph.value, factory);
    const datatype = expand(type);
    const object = factory.literal(content, datatype ? factory.namedNode(datatype) : undefined);
    return properties.split(/\s+/).flatMap((curie) => {
      const predicate = expand(curie);
      return subject && predicate ? [factory.quad(subject, factory.namedNode(predicate), object, graph)] : [];
    });
  });
}
