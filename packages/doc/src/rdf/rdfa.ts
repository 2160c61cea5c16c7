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

/** Each element that states something, with the text that it is about. */
function statementsIn(root: Markup): { attributes: Markup["attributes"]; text: string }[] {
  const found: { attributes: Markup["attributes"]; text: string }[] = [];
  const bookmarks = new Map<string | undefined, { text: string }>();
  const note = ({ attributes }: Markup): { text: string } | undefined => {
    const statement =
      "xhtml:about" in attributes && "xhtml:property" in attributes ? { attributes, text: "" } : undefined;
    if (statement) found.push(statement);
    return statement;
  };
  /** Returns the text, with a line feed after each paragraph. */
  const visit = (element: Markup): string => {
    const own = note(element);
    const text = isParagraph(element)
      ? readParagraph(element)
      : element.children.map((child) => (isMarkup(child) ? visit(child) : "")).join("");
    if (own) own.text = text.replace(/\n$/, "");
    return text;
  };
  const readParagraph = (paragraph: Markup): string => {
    const wrappers = new Map<Markup, { text: string } | undefined>();
    let all = "";
    const add = (text: string, chain: readonly Markup[]): void => {
      all += text;
      for (const tag of chain) if (!wrappers.has(tag)) wrappers.set(tag, note(tag));
      for (const open of [...bookmarks.values(), ...chain.map((tag) => wrappers.get(tag))]) if (open) open.text += text;
    };
    readInline(paragraph, (content, chain) => {
      if (typeof content === "string") return add(content, chain);
      const { name, attributes } = content;
      const start = name === "text:bookmark-start" ? note(content) : undefined;
      if (start) bookmarks.set(attributes["text:name"], start);
      else if (name === "text:bookmark-end") bookmarks.delete(attributes["text:name"]);
      else if (/^(draw:|office:|text:note$)/.test(name) || "xhtml:about" in attributes) {
        // A frame or note makes statements of its own, but is no part of the text around it.
        const outer = [...bookmarks];
        bookmarks.clear();
        visit(content);
        for (const [key, open] of outer) bookmarks.set(key, open);
      } else add({ "text:tab": "\t", "text:line-break": "\n" }[name] ?? textOf(content), chain);
    });
    add("\n", []);
    return all;
  };
  visit(root);
  return found;
}

export function quadsStatedIn(root: Markup, place: GraphPlace, factory: DataFactory): Quad[] {
  const graph = factory.namedNode(iriOf(place));
  const subjectOf = (about: string) => {
    const curie = /^\[(.*)\]$/s.exec(about)?.[1];
    if (curie?.startsWith("_:")) return factory.blankNode(`stated_${curie.slice(2)}`);
    const isAbsolute = /^[a-z][\w+.-]*:/i.test(about) || !URL.canParse(about, graph.value);
    const iri =
      curie === undefined ? (isAbsolute ? about : new URL(about, new URL(".", graph.value)).href) : expand(curie);
    return iri === undefined ? iri : factory.namedNode(iri);
  };
  return statementsIn(root).flatMap(({ attributes, text }) => {
    const {
      "xhtml:about": about = "",
      "xhtml:property": properties = "",
      "xhtml:content": content = text,
      "xhtml:datatype": type = "",
    } = attributes;
    const [subject, datatype] = [subjectOf(about), expand(type)];
    const object = factory.literal(content, datatype ? factory.namedNode(datatype) : undefined);
    return properties.split(/\s+/).flatMap((curie) => {
      const predicate = expand(curie);
      return subject && predicate ? [factory.quad(subject, factory.namedNode(predicate), object, graph)] : [];
    });
  });
}
