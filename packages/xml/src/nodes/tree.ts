/** xmldom nodes: made from tokens or markup, linked, and read by canonical name. */
import type { Document } from "@xmldom/xmldom";
import { loadXmldom } from "../lazy.cjs";
import { type Content, isMarkup, type Markup, pushContent, setOwn } from "../markup/markup.js";
import { spellTag } from "../markup/write.js";
import { declaredPrefix, Scope, type Vocabulary, XMLNS_NAMESPACE } from "../tokens/names.js";
import { Token, type Tokenizer } from "../tokens/tokenizer.js";
import { asideOf, childElements, descendants, type Element, isElement, isText, type Node } from "./node.js";

/** Where markup came from, by its attributes, which stay the same object until they are changed. */
export type Origins = WeakMap<object, { readonly element: Element; readonly markup: Markup }>;

/** The links of a node, which xmldom declares read-only. */
type Links = {
  -readonly [K in "parentNode" | "firstChild" | "lastChild" | "previousSibling" | "nextSibling"]: Node | null;
};

/**
 * One XML document as nodes. xmldom re-indexes all siblings on each insertion, so this class links
 * nodes itself and brings `childNodes` up to date only for code that reads it, which is XPath.
 */
export class Tree {
  readonly document: Document = new (loadXmldom().DOMImplementation)().createDocument(null, "");
  readonly vocabulary: Vocabulary;
  /** The document type declaration, as written. */
  doctype: string | undefined;
  readonly #outermost: Scope;
  /** Only for elements that declare a namespace, and the root. */
  readonly #scopes = new WeakMap<Node, Scope>();
  #listsAreStale = false;

  constructor(vocabulary: Vocabulary) {
    this.vocabulary = vocabulary;
    this.#outermost = new Scope(vocabulary);
  }

  get root(): Element {
    const [root] = childElements(this.document);
    if (!root) throw new Error("the tree has no root yet");
    return root;
  }

  /** In force for the attributes and content of `node`. */
  scopeOf(node: Node): Scope {
    for (let at: Node | null = node; at; at = at.parentNode) {
      const scope = this.#scopes.get(at);
      if (scope) return scope;
    }
    return this.#outermost;
  }

  /** The canonical name of an element or attribute. */
  nameOf(node: Node): string {
    if (node.namespaceURI === XMLNS_NAMESPACE) return node.nodeName;
    return this.vocabulary.name(node.namespaceURI ?? "", node.localName ?? "");
  }

  /** By canonical name; undefined if absent. A prefix in the value is made canonical too. */
  attribute(element: Element, name: string): string | undefined {
    const { uri, local } = this.vocabulary.expand(name);
    const value = element.getAttributeNS(uri, local) ?? undefined;
    return value && this.vocabulary.prefixedValues.has(name) ? this.scopeOf(element).readValue(name, value) : value;
  }

  /** `undefined` removes it. */
  setAttribute(element: Element, name: string, value: string | undefined): void {
    const { uri, local } = this.vocabulary.expand(name);
    if (value === undefined) {
      element.removeAttributeNS(uri, local);
      return;
    }
    const scope = this.scopeOf(element);
    element.setAttributeNS(uri || null, scope.spellAttribute(name) ?? local, scope.spellValue(name, value));
  }

  /** Makes the node that `token` begins, with all its content unless `shallow`, for a place inside `parent`. */
  read(tokens: Tokenizer, token: Token, parent: Node, shallow = false): Node | undefined {
    if (token === Token.Text) return this.document.createTextNode(tokens.text());
    if (token !== Token.Open) return this.#aside(tokens.text());
    const attributes = Array.from({ length: tokens.attributeCount }, (_, index): [string, string] => [
      tokens.spelledAttributeName(index),
      tokens.attributeValue(index),
    ]);
    const element = this.#element(tokens.spelledName(), attributes, tokens.scope, parent);
    if (shallow) return element;

    // For `scopeOf`, while the content is made.
    (element as Links).parentNode = parent;
    for (let inner = tokens.next(); inner !== Token.Close; inner = tokens.next()) {
      this.append(element, this.read(tokens, inner, element));
    }
    (element as Links).parentNode = null;
    return element;
  }

  /** Makes nodes from markup and puts them in `parent`, before `next` or at the end. */
  create(content: Markup, parent: Node, next?: Node | null): Element;
  create(content: Content, parent: Node, next?: Node | null): Node;
  create(content: Content, parent: Node, next: Node | null = null): Node {
    if (!isMarkup(content)) {
      const aside = typeof content === "string" ? undefined : this.#aside(content.aside);
      const leaf = aside ?? this.document.createTextNode(`${content}`);
      this.insert(parent, leaf, next);
      return leaf;
    }

    const tag = spellTag(content, this.scopeOf(parent));
    const element = this.#element(tag.name, tag.attributes, tag.scope, parent);
    this.insert(parent, element, next);
    for (const child of content.children) this.create(child, element);
    return element;
  }

  /** The start tag alone, as markup. */
  tagOf(element: Element): Markup {
    const attributes: Record<string, string> = {};
    for (let index = 0; index < element.attributes.length; index++) {
      const attribute = element.attributes[index];
      if (!attribute) continue;
      const name = this.nameOf(attribute);
      const isPrefixed = this.vocabulary.prefixedValues.has(name);
      setOwn(attributes, name, isPrefixed ? this.scopeOf(element).readValue(name, attribute.value) : attribute.value);
    }
    return { name: this.nameOf(element), attributes, children: [] };
  }

  /** `substitute` may give other content for a node; an empty string leaves it out. */
  markupOf(element: Element, substitute?: (node: Node) => Content | undefined, origins?: Origins): Markup {
    const children: Content[] = [];
    for (let child = element.firstChild; child; child = child.nextSibling) {
      const substituted = substitute?.(child);
      if (substituted !== undefined) pushContent(children, substituted);
      else if (isElement(child)) pushContent(children, this.markupOf(child, substitute, origins));
      else if (isText(child)) pushContent(children, child.nodeValue ?? "");
      else pushContent(children, { aside: asideOf(child) });
    }
    const markup = { ...this.tagOf(element), children };
    origins?.set(markup.attributes, { element, markup });
    return markup;
  }

  /** Gives `element` the content of `target`. What `origins` knows keeps its node, wherever it has gone. */
  rebuild(element: Element, target: Markup, origins: Origins): void {
    this.setAttributes(element, target);
    this.#removeFrom(element.firstChild, null);
    for (const content of target.children) {
      if (isMarkup(content)) this.#appendRebuilt(element, content, origins);
      else this.create(content, element);
    }
  }

  #appendRebuilt(parent: Element, content: Markup, origins: Origins): void {
    const known = origins.get(content.attributes);
    // A node keeps its prefixes, so it can go only where they mean the same.
    const canMove = known?.markup.name === content.name && this.scopeOf(known.element) === this.scopeOf(parent);
    if (!canMove) {
      this.rebuild(this.create({ ...content, children: [] }, parent), content, origins);
      return;
    }

    // Markup may stand in two places, but its node in only one.
    origins.delete(content.attributes);
    this.remove(known.element);
    this.insert(parent, known.element, null);
    if (known.markup !== content) this.rebuild(known.element, content, origins);
  }

  /** Gives `element` the attributes of `tag`, and no others but namespace declarations. */
  setAttributes(element: Element, tag: Markup): void {
    const old = this.tagOf(element).attributes;
    for (const name of new Set([...Object.keys(old), ...Object.keys(tag.attributes)])) {
      const value = Object.hasOwn(tag.attributes, name) ? tag.attributes[name] : undefined;
      if (declaredPrefix(name) === undefined && value !== old[name]) this.setAttribute(element, name, value);
    }
  }

  /** Makes `element` equal to `target`, keeping the nodes that are alike, since users may hold them. */
  morph(element: Element, target: Markup): void {
    this.setAttributes(element, target);
    let next = element.firstChild;
    for (const content of target.children) {
      const match = isMarkup(content) ? this.#firstNamed(content.name, next) : undefined;
      if (match && isMarkup(content)) {
        this.#removeFrom(next, match);
        this.morph(match, content);
        next = match.nextSibling;
      } else this.create(content, element, next);
    }
    this.#removeFrom(next, null);
  }

  /** Searches `first` and the siblings after it. */
  #firstNamed(name: string, first: Node | null): Element | undefined {
    for (let node = first; node; node = node.nextSibling) {
      if (isElement(node) && this.nameOf(node) === name) return node;
    }
    return undefined;
  }

  /** Adds a node that has no parent. Text joins text before it, as XPath expects. */
  append(parent: Node, node: Node | undefined): void {
    if (!node) return;
    const last = parent.lastChild;
    if (last && isText(node) && isText(last)) last.textContent = `${last.nodeValue}${node.nodeValue}`;
    else this.insert(parent, node, null);
  }

  /** Puts a node that has no parent before `next`, or at the end. */
  insert(parent: Node, node: Node, next: Node | null): void {
    const previous = next ? next.previousSibling : parent.lastChild;
    (node as Links).parentNode = parent;
    this.#join(parent, previous, node);
    this.#join(parent, node, next);
  }

  /** Moves a node among its siblings: before `next`, or to the end. */
  move(node: Node, next: Node | null): void {
    const parent = node.parentNode;
    if (!parent || next === node) return;
    this.#join(parent, node.previousSibling, node.nextSibling);
    this.insert(parent, node, next);
  }

  /** Does nothing to a node that has no parent. */
  remove(node: Node): void {
    if (!node.parentNode) return;
    // A removed element can still be read, so it keeps its prefixes.
    if (isElement(node)) this.#scopes.set(node, this.scopeOf(node));
    this.#join(node.parentNode, node.previousSibling, node.nextSibling);
    Object.assign(node, { parentNode: null, previousSibling: null, nextSibling: null });
  }

  /** Brings every `childNodes` up to date, in one walk. Call it before anything reads them. */
  refreshChildLists(): void {
    if (!this.#listsAreStale) return;
    this.#listsAreStale = false;
    for (const parent of [this.document, ...descendants(this.document)]) {
      if (parent !== this.document && !isElement(parent)) continue;
      const list: { length: number; [index: number]: Node } = parent.childNodes;
      let count = 0;
      for (let child = parent.firstChild; child; child = child.nextSibling) list[count++] = child;
      while (list.length > count) Reflect.deleteProperty(list, --list.length);
      list.length = count;
    }
  }

  /** Makes two nodes neighbours. Null stands for the start or the end of `parent`. */
  #join(parent: Links, previous: Node | null, next: Node | null): void {
    if (previous) (previous as Links).nextSibling = next;
    else parent.firstChild = next;
    if (next) (next as Links).previousSibling = previous;
    else parent.lastChild = previous;
    this.#listsAreStale = true;
  }

  /** Removes siblings, up to but without `end`. */
  #removeFrom(first: Node | null, end: Node | null): void {
    for (let node = first; node && node !== end; ) {
      const next: Node | null = node.nextSibling;
      this.remove(node);
      node = next;
    }
  }

  /** From names as the file spells them. It is not put into `parent` yet. */
  #element(name: string, attributes: readonly (readonly [string, string])[], scope: Scope, parent: Node): Element {
    const uriOf = (spelled: string): string | null =>
      scope.uriOf(spelled.slice(0, Math.max(spelled.indexOf(":"), 0))) || null;
    const element = this.document.createElementNS(uriOf(name), name);
    const bindings: [string, string][] = [];
    for (const [key, value] of attributes) {
      const prefix = declaredPrefix(key);
      if (prefix !== undefined) bindings.push([prefix, value]);
      const uri = key.includes(":") ? uriOf(key) : null;
      const attribute = this.document.createAttributeNS(prefix === undefined ? uri : XMLNS_NAMESPACE, key);
      attribute.value = value;
      attribute.nodeValue = value;
      element.setAttributeNode(attribute);
    }

    if (bindings.length === 0 && parent !== this.document) return element;
    const own = new Scope(this.scopeOf(parent), bindings);
    if (parent === this.document)
      own.declare = (prefix, uri) => element.setAttributeNS(XMLNS_NAMESPACE, `xmlns:${prefix}`, uri);
    this.#scopes.set(element, own);
    return element;
  }

  /** A document type declaration gives no node, and is kept in `doctype`. */
  #aside(xml: string): Node | undefined {
    if (xml.startsWith("<!--")) return this.document.createComment(xml.slice("<!--".length, -"-->".length));
    const [, target, data = ""] = /^<\?([^\s?]+)\s*(.*)\?>$/s.exec(xml) ?? [];
    if (target) return this.document.createProcessingInstruction(target, data);
    this.doctype = xml;
    return undefined;
  }
}

/**
 * A step for `XmlInput.read` that builds `tree`. `intercept` sees each start tag and each text
 * first, and returns true if it has dealt with it.
 */
export function treeBuilder(
  tree: Tree,
  tokens: Tokenizer,
  intercept?: (token: Token, parent: Node) => boolean,
): () => boolean {
  let parent: Node = tree.document;
  return () => {
    const token = tokens.next();
    if (token === Token.End) return false;
    if (intercept?.(token, parent)) return true;
    if (token === Token.Close) parent = parent.parentNode ?? tree.document;
    else {
      const node = tree.read(tokens, token, parent, true);
      tree.append(parent, node);
      if (isElement(node)) parent = node;
    }
    return true;
  };
}
