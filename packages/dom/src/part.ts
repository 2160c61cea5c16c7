import {
  type FileData,
  type LivePart,
  MANIFEST,
  Meter,
  normalizePath,
  ODF,
  type OdfPackage,
  type WorkOptions,
} from "@odfsmith/pkg";
import {
  ChunkList,
  DEFAULT_LIMITS,
  type Element,
  isElement,
  joinBytes,
  type Node,
  OdfError,
  type StandIn,
  shown,
  type Token,
  Tree,
  treeBuilder,
  writeNode,
  writeTree,
  XmlInput,
} from "@odfsmith/xml";
import { DeferredBody } from "./deferred-body.js";
import { OdfElement } from "./element.js";
import { evaluate, type XPathValue } from "./query.js";
import { DeferredRows } from "./rows/deferred.js";
import type { SelectedName } from "./types.js";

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
    return evaluate(this, this.tree.document, xpath, namespaces);
  }

  /** The XML of the whole part. */
  toString(): string {
    return joinBytes(this.serialize()).toString();
  }

  /** @internal */
  select<Name extends string>(
    context: Node,
    xpath: string,
    namespaces?: Readonly<Record<string, string>>,
  ): OdfElement<Name>[] {
    const result = evaluate(this, context, xpath, namespaces);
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
      return action();
    } finally {
      this.#isQuiet = false;
    }
  }

  /** @internal Makes nodes of what is bytes below `node`; of rows, only those that have one of `names`. */
  expand(node: Node, names?: ReadonlySet<string>): void {
    this.body.loadWithin(node);
    this.deferred.expand(node, names);
  }

  /** @internal */
  revisionOf(node: Node): number {
    return this.#revisions.get(node) ?? 0;
  }

  /** @internal */
  xmlOf(node: Node): string {
    const output = new ChunkList();
    writeNode(node, output, this.#standIn);
    return joinBytes(output.finish()).toString();
  }

  /** @internal */
  serialize(): Uint8Array[] {
    const output = new ChunkList();
    writeTree(this.tree, output, this.#standIn);
    return output.finish();
  }

  /** @internal */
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

  /** @internal */
  detach(): void {
    this.isDetached = true;
    this.#whyFrozen = "its file has been replaced or removed";
  }
}

function start(files: OdfPackage, path: string): { part: XmlPart; input: XmlInput; step: () => boolean } {
  const isManifest = !files.parent && normalizePath(path) === MANIFEST;
  const part = new XmlPart(
    normalizePath(path),
    files.place(path),
    isManifest ? "it follows from the files" : undefined,
  );
  part.isEmbedded = files.parent !== undefined;
  part.limits = files.limits;
  part.files = files;
  const input = new XmlInput(ODF, part.place, files.limits);
  const rows = part.deferred.interceptor(input.tokens);
  const intercept = (token: Token, parent: Node): boolean =>
    rows(token, parent) || part.body.intercept(input.tokens, token, parent);
  return { part, input, step: treeBuilder(part.tree, input.tokens, intercept) };
}

/** An XML file of a package as elements. Asking again gives the same part, and the package saves its edits. */
export function openPart(files: OdfPackage, path: string): XmlPart {
  const live = files.live(path);
  if (live instanceof XmlPart) {
    // A fork's parts are made before its package is.
    live.files ??= files;
    return live;
  }
  const { part, input, step } = start(files, path);
  input.read(files.data(path).chunks(), step);
  files.attach(path, part);
  return part;
}

/** `openPart` for a file that may be missing or, as some writers leave it, empty. */
export function findPart(files: OdfPackage, path: string): XmlPart | undefined {
  const isThere = files.live(path) || (files.has(path) && files.data(path).size > 0);
  return isThere ? openPart(files, path) : undefined;
}

/** `openPart` for a package that nobody else holds yet. It parses while another thread inflates. */
export async function loadPart(files: OdfPackage, path: string, options: WorkOptions): Promise<XmlPart> {
  const { part, input, step } = start(files, path);
  await scanPart(files, path, options, input, step);
  files.attach(path, part);
  return part;
}

/** Runs `step` over a file as it is inflated. */
export async function scanPart(
  files: OdfPackage,
  path: string,
  options: WorkOptions,
  input: XmlInput,
  step: () => boolean,
): Promise<void> {
  const data = files.data(path);
  try {
    await input.readAsync(data.stream(new Meter(options, "read", data.size)), step);
  } catch (error) {
    throw await blamingDamage(error, data);
  }
}

/** Damage in transit shows first as bad XML. If the checksum at the end is wrong, that is thrown in its place. */
export async function blamingDamage(error: unknown, data: FileData): Promise<unknown> {
  if (error instanceof OdfError && error.code === "malformed-xml") for await (const _ of data.stream());
  return error;
}
