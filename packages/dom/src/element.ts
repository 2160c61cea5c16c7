/** A part and its elements. Each leads to the other, so the two classes share a file. */
import { type LivePart, ODF, type OdfPackage } from "@odfsmith/pkg";
import {
  ChunkList,
  type Content,
  childElements,
  DEFAULT_LIMITS,
  descendants,
  type Element,
  elementsIn,
  isElement,
  isText,
  joinBytes,
  located,
  type Markup,
  markup,
  type Node,
  OdfError,
  type Origins,
  parseMarkup,
  type StandIn,
  shown,
  storableText,
  Tree,
  writeNode,
  writeTree,
} from "@odfsmith/xml";
import { DeferredBody } from "./deferred-body.js";
import { CUSTOMARY } from "./portable.js";
import { evaluate } from "./query.js";
import { DeferredRows } from "./rows/deferred.js";
import { ROW } from "./rows/row.js";
import { checkedAttribute, checkedTag, parseAttribute, ruleOf } from "./rules.js";
import type { AttributeArguments, AttributeName, AttributesOf, ChildName, SelectedName, TextOf } from "./types.js";

/** What XPath gives. In a node set, attributes and text are strings. */
export type XPathValue = string | number | boolean | (OdfElement | string)[];

/** @internal An edit of an element. With neither an attribute nor a child, anything in it may change. */
export interface ElementEdit {
  readonly element: OdfElement;
  /** The attribute that changes, with its new value. */
  readonly attribute?: { readonly name: string; readonly value: string | undefined };
  readonly added?: Markup;
  readonly removed?: OdfElement;
}

/**
 * An element, typed by its name in the ODF schema. Names have the standard's prefixes, whichever
 * the file uses; one in another namespace is written `{uri}local`. Reading changes nothing.
 */
export class OdfElement<Name extends string = string> {
  readonly name: Name;
  readonly #node: Element;
  /** @internal */
  readonly part: XmlPart;

  /** @internal */
  constructor(part: XmlPart, node: Element) {
    this.part = part;
    this.#node = node;
    this.name = part.tree.nameOf(node) as Name;
  }

  /** @internal With its content as nodes. */
  get node(): Element {
    this.part.body.load(this.#node);
    return this.#node;
  }

  /** Tests the name, and narrows the type. */
  is<Other extends string>(name: Other): this is OdfElement<Other> {
    return (this.name as string) === name;
  }

  /** An attribute as a number, boolean or string, as the schema has it. */
  get<Attribute extends AttributeName<Name>>(attribute: Attribute): AttributesOf<Name>[Attribute] | undefined {
    const text = this.getRaw(attribute);
    if (text === undefined) return undefined;
    const rule = ruleOf(this.name)?.attributes.get(attribute);
    return this.#attempt(() => parseAttribute(attribute, rule, text)) as AttributesOf<Name>[Attribute];
  }

  /** Sets an attribute that the schema allows here. `undefined` removes it. */
  set<Attribute extends AttributeName<Name>>(attribute: Attribute, value: AttributesOf<Name>[Attribute]): this {
    const text = this.#attempt(() => checkedAttribute(this.name, attribute, value));
    return this.setRaw(attribute, text);
  }

  /** Any attribute, foreign ones too, as text. */
  getRaw(attribute: string): string | undefined {
    return this.part.tree.attribute(this.#node, attribute);
  }

  /** Sets any attribute to any text, without asking the schema. `undefined` removes it. */
  setRaw(attribute: string, value: string | undefined): this {
    const text = value === undefined ? value : this.#attempt(() => storableText(String(value)));
    if (text === this.getRaw(attribute)) return this;
    this.#edit({ attribute: { name: attribute, value: text } }, () =>
      this.part.tree.setAttribute(this.#node, attribute, text),
    );
    return this;
  }

  /** All attributes as text, without namespace declarations. */
  get attributes(): Record<string, string> {
    return Object.fromEntries(Object.entries(this.tag().attributes).filter(([name]) => !/^xmlns(:|$)/.test(name)));
  }

  get parent(): OdfElement | undefined {
    const { parentNode } = this.#node;
    return isElement(parentNode) ? this.part.wrap(parentNode) : undefined;
  }

  /** The first child of that name. */
  child<Child extends ChildName<Name>>(name: Child): OdfElement<Child> | undefined {
    if (name === ROW) this.part.deferred.expandChildren(this.node);
    for (const node of childElements(this.node)) if (this.part.tree.nameOf(node) === name) return this.part.wrap(node);
    return undefined;
  }

  /** The child elements: all, foreign ones too, or those of one name. */
  children(): OdfElement[];
  children<Child extends ChildName<Name>>(name: Child): OdfElement<Child>[];
  children(name?: string): OdfElement[] {
    if (name === undefined || name === ROW) this.part.deferred.expandChildren(this.node);
    return this.#named(childElements(this.node), name);
  }

  /** The elements of one name at any depth, in document order. Faster than XPath. */
  descendants<Other extends string>(name: Other): OdfElement<Other>[] {
    this.part.expand(this.node, new Set([name]));
    return this.#named(descendants(this.node), name);
  }

  /** Adds a child where the schema wants it: after its like, and before what must follow it. */
  append<Child extends ChildName<Name>>(name: Child, ...[attributes]: AttributeArguments<Child>): OdfElement<Child> {
    const tag = this.#attempt(() => {
      const rule = ruleOf(this.name)?.children.get(name);
      if (!rule) throw new OdfError("invalid-argument", `it cannot hold ${shown(name)}; appendXml adds any element`);
      if (!rule.mayRepeat && this.child(name)) throw new OdfError("already-exists", `it may hold only one ${name}`);
      return checkedTag(name, { ...attributes });
    });
    return this.add(tag);
  }

  /** Adds character data at the end. ODF collapses its white space, as HTML does. */
  appendText(text: TextOf<Name>): this {
    const node = this.part.tree.document.createTextNode(this.#checkedText(text));
    const parent = this.node;
    this.#edit({}, () => text && this.part.tree.append(parent, node));
    return this;
  }

  /** Adds one element given as XML, without asking the schema. ODF's prefixes need no declarations. */
  appendXml(xml: string): OdfElement {
    return this.add(parseMarkup(xml, CUSTOMARY, "the XML"));
  }

  /** All the character data within. Assigning replaces the whole content. */
  get text(): string {
    this.part.expand(this.node);
    return [...descendants(this.node)].map((node) => (isText(node) ? node.nodeValue : "")).join("");
  }

  set text(text: TextOf<Name>) {
    this.replaceChildren([this.#checkedText(text)]);
  }

  /** Takes the element out of the document. */
  remove(): void {
    const { parentNode } = this.node;
    if (!parentNode) return;
    if (!isElement(parentNode)) throw new OdfError("invalid-argument", `${this.#place()}: the root cannot be removed`);
    this.part.wrap(parentNode).#edit({ removed: this }, () => this.part.tree.remove(this.node));
  }

  /** The elements that an XPath 1.0 expression selects from here. ODF's prefixes are bound. */
  query<const Path extends string>(
    xpath: Path,
    namespaces?: Readonly<Record<string, string>>,
  ): OdfElement<SelectedName<Path>>[] {
    return this.part.select(this.node, xpath, namespaces);
  }

  /** The value of any XPath 1.0 expression. Attributes and text nodes come as strings. */
  evaluate(xpath: string, namespaces?: Readonly<Record<string, string>>): XPathValue {
    return this.part.evaluateAt(this.node, xpath, namespaces);
  }

  /** The XML, with the file's prefixes. */
  toString(): string {
    return this.part.xmlOf(this.node);
  }

  /** @internal Starts at 0 and grows with every edit, which is how the package knows to write the part anew. */
  get revision(): number {
    return this.part.revisionOf(this.node);
  }

  /** @internal The start tag alone. */
  tag(): Markup {
    return this.part.tree.tagOf(this.#node);
  }

  /** @internal Without the rows that are still bytes. */
  toMarkup(): Markup {
    this.part.body.loadWithin(this.#node);
    return this.part.tree.markupOf(this.node, (node) => (this.part.deferred.rowsIn(node) ? "" : undefined));
  }

  /** @internal The child elements, without making nodes of rows. */
  loadedChildren(): OdfElement[] {
    return this.#named(childElements(this.node));
  }

  /** @internal The first child of that name, which is added if there is none. */
  ensure<Child extends string>(name: Child): OdfElement<Child> {
    return this.#named<Child>(childElements(this.node), name)[0] ?? this.add(markup(name));
  }

  /** @internal Adds an element before `next`, or else where the schema wants it. */
  add<Child extends string = string>(element: Markup, next?: Node | null): OdfElement<Child> {
    // Refused now, and not when the document is saved.
    for (const { name, attributes, children } of elementsIn(element)) {
      this.part.tree.vocabulary.expand(name);
      for (const text of [...Object.values(attributes), ...children]) if (typeof text === "string") storableText(text);
    }
    const parent = this.node;
    return this.#edit({ added: element }, () => {
      const before = next === undefined ? this.#successor(element.name) : next;
      return this.part.wrap<Child>(this.part.tree.create(element, parent, before));
    });
  }

  /** @internal Moves it among its siblings: before `next`, or to the end. */
  moveBefore(next: Node | null): void {
    const { parent } = this;
    if (parent) parent.#edit({}, () => this.part.tree.move(this.#node, next));
  }

  /** @internal Becomes `target`, which has the same name. Not for elements that hold rows. */
  become(target: Markup): void {
    const { node } = this;
    this.#edit({}, () => this.part.tree.morph(node, target));
  }

  /**
   * @internal The element as markup, and the function that makes it other markup. The nodes of
   * whatever that markup shares with the first are kept. A body that is bytes stays bytes.
   */
  checkOut(): { markup: Markup; checkIn(changed: Markup): void } {
    const { part } = this;
    const origins: Origins = new WeakMap();
    const markup = part.body.markupOf(this.#node) ?? part.tree.markupOf(this.#node, undefined, origins);
    const checkIn = (changed: Markup): void => {
      part.touch(this.#node);
      if (!part.body.replace(this.#node, changed)) part.tree.rebuild(this.#node, changed, origins);
    };
    return { markup, checkIn };
  }

  /** @internal Keeps the nodes that are alike, as `become` does. */
  replaceChildren(children: readonly Content[]): void {
    this.become(markup(this.name, this.tag().attributes, children));
  }

  #edit<T>(what: Omit<ElementEdit, "element">, change: () => T): T {
    const { part } = this;
    const perform = (): T => {
      part.touch(this.#node);
      return change();
    };
    const observer = part.isObserved ? part.observer : undefined;
    return observer ? part.unobserved(() => observer({ element: this, ...what }, perform)) : perform();
  }

  /** Searches from the end, so that appending to a long list does not walk all of it. */
  #successor(name: string): Node | null {
    const rules = ruleOf(this.name)?.children;
    const own = rules?.get(name)?.order;
    if (own === undefined) return null;

    let next: Node | null = null;
    for (let node = this.node.lastChild; node; node = node.previousSibling) {
      const other = isElement(node) ? this.part.tree.nameOf(node) : this.part.deferred.rowsIn(node) && ROW;
      const order = rules?.get(other ?? "")?.order;
      if (order === undefined) continue;
      if (order <= own) break;
      next = node;
    }
    return next;
  }

  #named<Other extends string>(nodes: Iterable<Node>, name?: string): OdfElement<Other>[] {
    const found: OdfElement<Other>[] = [];
    for (const node of nodes) {
      if (isElement(node) && (name === undefined || this.part.tree.nameOf(node) === name))
        found.push(this.part.wrap(node));
    }
    return found;
  }

  #checkedText(text: unknown): string {
    return this.#attempt(() => {
      if (ruleOf(this.name)?.allowsText === false) throw new OdfError("invalid-argument", "it cannot hold text");
      if (typeof text !== "string") throw new OdfError("invalid-value", `${shown(text)} is not a string`);
      return storableText(text);
    });
  }

  /** Puts the part and the element before the message of a refusal. */
  #attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw located(error, this.#place());
    }
  }

  #place(): string {
    return `${this.part.place}: <${this.name}>`;
  }
}

/** One XML file of a package, as elements. Until it is edited, saving copies its old bytes. */
export class XmlPart {
  /** Relative to its document. */
  readonly path: string;
  /** @internal Names it in errors. */
  readonly place: string;
  /** @internal */
  readonly tree = new Tree(ODF);
  /** @internal */
  readonly deferred: DeferredRows = new DeferredRows(this.tree, () => this.touch());
  /** @internal */
  readonly body = new DeferredBody(this.tree);
  /** @internal */
  revision = 0;
  /** @internal Whether it no longer speaks for its file. */
  isDetached = false;
  readonly #wrappers = new WeakMap<Element, OdfElement>();
  readonly #revisions = new WeakMap<Node, number>();
  /** @internal Whether it belongs to a sub-document. */
  isEmbedded = false;
  /** @internal */
  limits = DEFAULT_LIMITS;
  /** @internal The document that it was opened in. */
  files: OdfPackage | undefined;
  /** @internal Is given each edit of an element to perform, so that it can see to what follows from it. */
  observer: (<T>(edit: ElementEdit, perform: () => T) => T) | undefined;
  /** @internal */
  isObserved = true;
  #whyFrozen: string | undefined;
  #isQuiet = false;
  readonly #standIn: StandIn = (node, output) => this.deferred.standIn(node, output) || this.body.standIn(node, output);

  /** @internal */
  constructor(path: string, place: string, whyFrozen?: string) {
    this.path = path;
    this.place = place;
    this.#whyFrozen = whyFrozen;
  }

  get root(): OdfElement {
    return this.wrap(this.tree.root);
  }

  /** The elements that an XPath 1.0 expression selects. ODF's prefixes are bound, and those of `namespaces`. */
  query<const Path extends string>(
    xpath: Path,
    namespaces?: Readonly<Record<string, string>>,
  ): OdfElement<SelectedName<Path>>[] {
    return this.select(this.tree.document, xpath, namespaces);
  }

  /** The value of any XPath 1.0 expression. Attributes and text nodes come as strings. */
  evaluate(xpath: string, namespaces?: Readonly<Record<string, string>>): XPathValue {
    return this.evaluateAt(this.tree.document, xpath, namespaces);
  }

  /** The XML of the whole part. */
  toString(): string {
    return joinBytes(this.serialize()).toString();
  }

  /** @internal */
  get declaredVersion(): string | undefined {
    return this.root.getRaw("office:version");
  }

  /** @internal `evaluate`, from any node. */
  evaluateAt(context: Node, xpath: string, namespaces?: Readonly<Record<string, string>>): XPathValue {
    const result = evaluate(this, context, xpath, namespaces);
    if (typeof result !== "object") return result;
    return result.map((node) => {
      if (node === this.tree.document) return this.root;
      return isElement(node) ? this.wrap(node) : (node.nodeValue ?? "");
    });
  }

  /** @internal `query`, from any node. */
  select<Name extends string>(
    context: Node,
    xpath: string,
    namespaces?: Readonly<Record<string, string>>,
  ): OdfElement<Name>[] {
    const result = this.evaluateAt(context, xpath, namespaces);
    if (Array.isArray(result) && result.every((item) => item instanceof OdfElement))
      return result as OdfElement<Name>[];
    throw new OdfError(
      "invalid-argument",
      `the XPath ${shown(xpath)} does not select elements; use evaluate for other values`,
    );
  }

  /** @internal The one wrapper of a node. The caller vouches for the name. */
  wrap<Name extends string = string>(node: Element): OdfElement<Name> {
    const element = this.#wrappers.get(node) ?? new OdfElement(this, node);
    this.#wrappers.set(node, element);
    return element as OdfElement<Name>;
  }

  /** @internal Comes before every edit: of the attributes or children of `node`, or of rows. */
  touch(node?: Node): void {
    if (this.#whyFrozen) throw new OdfError("invalid-argument", `${this.place} cannot be edited: ${this.#whyFrozen}`);
    if (this.#isQuiet) return;
    this.revision++;
    if (node) this.deferred.noteEdit(node);
    for (let at = node ?? null; at; at = at.parentNode) this.#revisions.set(at, this.revision);
  }

  /** @internal Runs edits that change spelling only, and so give no reason to write the part anew. */
  quietly<T>(action: () => T): T {
    this.#isQuiet = true;
    try {
      return this.unobserved(action);
    } finally {
      this.#isQuiet = false;
    }
  }

  /** @internal Runs edits whose maker sees to what follows from them. */
  unobserved<T>(action: () => T): T {
    const { isObserved } = this;
    this.isObserved = false;
    try {
      return action();
    } finally {
      this.isObserved = isObserved;
    }
  }

  /** @internal Makes nodes of what is bytes below `node`; of rows, only those that have one of `names`. */
  expand(node: Node, names?: ReadonlySet<string>): void {
    this.body.loadWithin(node);
    this.deferred.expand(node, names);
  }

  /** @internal The part's revision when `node`, or a node in it, was last edited; 0 if never. */
  revisionOf(node: Node): number {
    return this.#revisions.get(node) ?? 0;
  }

  /** @internal With what is still bytes, but without the declarations of prefixes that are bound further out. */
  xmlOf(node: Node): string {
    const output = new ChunkList();
    writeNode(node, output, this.#standIn);
    return joinBytes(output.finish()).toString();
  }

  /** @internal The whole file, in chunks that may share memory with what was read. */
  serialize(): Uint8Array[] {
    const output = new ChunkList();
    writeTree(this.tree, output, this.#standIn);
    return output.finish();
  }

  /** @internal Undefined where nothing is deferred, and the package then copies its bytes. */
  fork(): LivePart | undefined {
    if (!this.deferred.isUsed && !this.body.isDeferred) return undefined;
    const copy = new XmlPart(this.path, this.place);
    copy.revision = this.revision;
    copy.isEmbedded = this.isEmbedded;
    copy.limits = this.limits;

    const copyChildren = (from: Node, to: Node): void => {
      for (let node = from.firstChild; node; node = node.nextSibling) {
        if (this.deferred.copyRows(node, copy.deferred, to) || this.body.copy(node, copy.body, to)) continue;
        if (isElement(node)) copyChildren(node, copy.tree.create(this.tree.tagOf(node), to));
        else copy.tree.append(to, copy.tree.document.importNode(node, false));
      }
    };
    copyChildren(this.tree.document, copy.tree.document);
    return copy;
  }

  /** @internal From now on, every edit is refused. */
  detach(): void {
    this.isDetached = true;
    this.#whyFrozen = "its file has been replaced or removed";
  }
}
