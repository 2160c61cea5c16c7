/** Seeded random documents for an XSD schema: as its grammar has them, and with one mutation. */

import { pathToFileURL } from "node:url";
import { checkerMaker } from "../../packages/schema/src/datatypes/library.js";
import { namesIn } from "../../packages/schema/src/grammar/patterns.js";
import { localFiles } from "../../packages/schema/src/loading/load.js";
import { Components } from "../../packages/schema/src/xsd/components.js";
import { Lowering } from "../../packages/schema/src/xsd/lower.js";

/** Among these, most datatypes find one that they accept. */
const TEXTS = [
  ...["", "0", "1", "3", "12", "-1", "1.5", "0.25", "12345678", "true"],
  ...["AB", "en", "none", "x", "two words", "2em", "50%", "a@b.co", "http://a.b/c"],
  ...["2026", "2026-03", "2026-03-01", "09:30:00", "2026-03-01T09:30:00", "PT1H", "0A", "long".repeat(600)],
];

/** Below this depth, nothing optional is added. Four times as deep, nothing at all is, so that recursion ends. */
const MAX_DEPTH = 3;

const newElement = (name) => ({ name, attributes: {}, children: [] });
const elementsIn = (element) => [element, ...element.children.filter((child) => child.name).flatMap(elementsIn)];
const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function write(node) {
  if (!node.name) return escaped(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escaped(value)}"`);
  return `<${node.name}${attributes.join("")}>${node.children.map(write).join("")}</${node.name}>`;
}

class RandomDocuments {
  #checkerOf = checkerMaker();
  #start;
  #seed;
  /** By namespace. */
  #prefixes = new Map();
  /** The names used so far, which mutations put in wrong places. */
  #elementNames = ["stray"];
  #attributeNames = ["stray"];

  constructor(file, seed) {
    const components = new Components(pathToFileURL(file).href, localFiles({}));
    this.#start = new Lowering(components, this.#checkerOf, "validation").grammar().start;
    this.#seed = seed;
  }

  next(isMutated) {
    const [root] = this.#contentFor(this.#start);
    if (isMutated) this.#mutate(root);
    for (const [uri, prefix] of this.#prefixes) root.attributes[`xmlns:${prefix}`] = uri;
    return write(root);
  }

  /** A number between 0 and 1, from the generator of Park and Miller. */
  #random() {
    this.#seed = (this.#seed * 48271) % 2147483647;
    return this.#seed / 2147483647;
  }

  #pick(items) {
    return items[Math.floor(this.#random() * items.length)];
  }

  #spell({ uri, local }) {
    if (!uri) return local;
    if (!this.#prefixes.has(uri)) this.#prefixes.set(uri, `p${this.#prefixes.size}`);
    return `${this.#prefixes.get(uri)}:${local}`;
  }

  #contentFor(pattern) {
    const holder = newElement();
    this.#fill(holder, pattern, 0);
    return holder.children;
  }

  #skips(pattern, depth) {
    const isOptional = pattern.kind === "choice" && pattern.members.some(({ kind }) => kind === "empty");
    return isOptional && (depth > MAX_DEPTH || this.#random() < (depth > 1 ? 0.85 : 0.6));
  }

  /** Adds what a pattern asks for to an element. */
  #fill(element, pattern, depth) {
    const fillWith = (inner) => this.#fill(element, inner, depth);
    const name = pattern.name && this.#spell(namesIn(pattern.name)[0] ?? { uri: "urn:stray", local: "stray" });
    if (this.#skips(pattern, depth) || depth > 4 * MAX_DEPTH) return;

    if (pattern.kind === "element") {
      this.#elementNames.push(name);
      const child = newElement(name);
      this.#fill(child, pattern.content, depth + 1);
      element.children.push(child);
    } else if (pattern.kind === "attribute") {
      this.#attributeNames.push(name);
      element.attributes[name] = this.#contentFor(pattern.content).join("");
    } else if (pattern.kind === "choice") {
      fillWith(this.#pick(pattern.members) ?? { kind: "empty" });
    } else if (pattern.members) {
      pattern.members.forEach(fillWith);
    } else if (pattern.kind === "oneOrMore") {
      if (this.#random() < 0.3) fillWith(pattern.content);
      fillWith(pattern.content);
    } else if (pattern.kind === "list") {
      element.children.push(this.#contentFor(pattern.content).join(" "));
    } else if (pattern.also) {
      fillWith(pattern.also);
    } else if (pattern.kind === "data") {
      element.children.push(this.#textOfType(pattern.datatype));
    } else if (pattern.kind === "value") {
      element.children.push(this.#textOfValue(pattern));
    }
  }

  #textOfType(datatype) {
    const fitting = TEXTS.filter((text) => !this.#checkerOf(datatype).refusal(text, { uriOf: () => undefined }));
    return this.#pick(fitting) ?? "";
  }

  /** A value with bindings is a qualified name, and gets this document's prefix. */
  #textOfValue({ value, bindings }) {
    return bindings ? this.#spell({ uri: Object.values(bindings)[0], local: value.replace(/.*:/, "") }) : value;
  }

  #mutate(root) {
    const pick = (items) => this.#pick(items);
    const mutate = pick([
      ({ children }) => children.splice(Math.floor(this.#random() * children.length), 1),
      ({ children }) => children.push(pick(children) ?? "x"),
      ({ children }) => children.reverse(),
      ({ children }) => children.splice(0, children.length, pick(TEXTS)),
      (element) => Object.assign(element, { name: pick(this.#elementNames) }),
      ({ attributes }) => delete attributes[pick(Object.keys(attributes))],
      ({ attributes }) => Object.assign(attributes, { [pick(Object.keys(attributes)) ?? "stray"]: pick(TEXTS) }),
      ({ attributes }) => Object.assign(attributes, { [pick(this.#attributeNames)]: pick(TEXTS) }),
    ]);
    mutate(pick(elementsIn(root)));
  }
}

/** Gives a function that makes the next document for the schema in `file`, with one mutation if it is given `true`. */
export function randomXml(file, seed) {
  const documents = new RandomDocuments(file, seed);
  return (isMutated) => documents.next(isMutated);
}
