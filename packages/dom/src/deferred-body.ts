import {
  type Bytes,
  type Element,
  isElement,
  type Markup,
  type Node,
  readMarkup,
  type StandIn,
  Token,
  Tokenizer,
  type Tree,
  utf8,
  writeMarkup,
} from "@odfsmith/xml";

interface Held {
  readonly element: Element;
  /** The element's only child. It marks where the bytes go when the part is written. */
  readonly placeholder: Node;
  bytes: Bytes;
  /** The bytes as markup, once someone has asked for that. */
  children?: Markup["children"];
}

/** Within the root and `office:body`. */
const BODY_DEPTH = 3;

/** The content of `office:text`, which stays bytes until someone needs a node of it. Changes work on its markup. */
export class DeferredBody {
  readonly #tree: Tree;
  #held: Held | undefined;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  get isDeferred(): boolean {
    return this.#held !== undefined;
  }

  /** For `treeBuilder`. */
  intercept(tokens: Tokenizer, token: Token, parent: Node): boolean {
    if (token !== Token.Open || tokens.name !== "office:text" || tokens.depth !== BODY_DEPTH || this.#held)
      return false;
    const element = this.#tree.read(tokens, token, parent, true);
    const start = tokens.position;
    tokens.skip();
    this.#tree.append(parent, element);
    // For an empty-element tag, the token that closes it starts before `start`.
    if (isElement(element)) this.#hold(element, tokens.bytes.subarray(start, Math.max(start, tokens.start)));
    return true;
  }

  readonly standIn: StandIn = (node, output) => {
    const held = this.#held;
    if (node !== held?.placeholder) return false;
    output.range(held.bytes, 0, held.bytes.length);
    return true;
  };

  /** If `node` is the placeholder, makes `parent` in another part hold the same. */
  copy(node: Node, target: DeferredBody, parent: Node): boolean {
    const held = this.#held;
    if (node !== held?.placeholder || !isElement(parent)) return false;
    target.#hold(parent, held.bytes, held.children);
    return true;
  }

  /** Makes nodes of the content, if `node` is the element that holds it. */
  load(node: Node): void {
    const held = this.#held;
    if (node !== held?.element) return;
    const tokens = this.#open(held.bytes, node);
    this.#held = undefined;
    this.#tree.remove(held.placeholder);
    for (let token = tokens.next(); token !== Token.End; token = tokens.next())
      this.#tree.append(node, this.#tree.read(tokens, token, node));
  }

  /** Makes nodes of the content, if `ancestor` is or contains the element that holds it. */
  loadWithin(ancestor: Node): void {
    const element = this.#held?.element;
    if (!element) return;
    for (let node: Node | null = element; node; node = node.parentNode) {
      if (node === ancestor) this.load(element);
    }
  }

  /** Undefined unless `element` holds bytes. */
  markupOf(element: Element): Markup | undefined {
    const held = this.#held;
    if (element !== held?.element) return undefined;
    if (!held.children) {
      const tokens = this.#open(held.bytes, element);
      const children: Markup[] = [];
      for (let token = tokens.next(); token !== Token.End; token = tokens.next())
        if (token === Token.Open) children.push(readMarkup(tokens));
      held.children = children;
    }
    return { ...this.#tree.tagOf(element), children: held.children };
  }

  /** Returns false, and does nothing, unless `element` holds bytes. */
  replace(element: Element, { children }: Markup): boolean {
    const held = this.#held;
    if (element !== held?.element) return false;
    const scope = this.#tree.scopeOf(element);
    held.bytes = utf8(children.map((child) => writeMarkup(child, scope)).join(""));
    held.children = children;
    return true;
  }

  #hold(element: Element, bytes: Bytes, children?: Markup["children"]): void {
    this.#held = { element, bytes, children, placeholder: this.#tree.document.createComment("text") };
    this.#tree.append(element, this.#held.placeholder);
  }

  #open(bytes: Bytes, element: Node): Tokenizer {
    return new Tokenizer(this.#tree.vocabulary, "the text").readFragment(this.#tree.scopeOf(element), bytes);
  }
}
