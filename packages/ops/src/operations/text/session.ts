/** The text of one document, held as items while operations follow one another, and written back once. */

import type { OdfDocument } from "@odfsmith/doc";
import { AutomaticStyles, Item, Parts } from "@odfsmith/doc/inside";
import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { type Markup, OdfError, shown } from "@odfsmith/xml";
import type { Styled } from "../../basics/formats.js";
import { adopterFor } from "../../basics/formats.js";
import { hasPages, pageAt } from "../../basics/pages.js";

/** A body, header, footer or comment. */
export interface Story {
  readonly root: Item;
  /** The items that lead down to it, which change with it. */
  readonly ancestors: readonly Item[];
  readonly part: XmlPart;
  readonly styles: AutomaticStyles;
}

/** The Toolkit's types of headers and footers, such as "header_default", with their elements. */
export const HEADER_TYPES = ["header", "footer"].flatMap((side) =>
  Object.entries(Parts.HEADER_SUFFIXES).map(([pages, suffix]) => ({
    type: `${side}_${pages}`,
    element: `style:${side}${suffix}`,
  })),
);

/** An id such as "header_default_Standard" names the type and the master page. */
export function findHeader(document: OdfDocument, id: string): OdfElement | undefined {
  const header = HEADER_TYPES.find(({ type }) => id.startsWith(`${type}_`));
  if (!header) return undefined;
  const masterName = id.slice(header.type.length + 1);
  const master = Parts.mastersOf(document).find((each) => each.getRaw("style:name") === masterName);
  return master?.child(header.element);
}

/** The story that a comment is in, and the positions from 0 that lead down to it. */
interface CommentPath {
  readonly context: string;
  readonly positions: readonly number[];
}

/** Thrown to start an operation over, once an automatic style has made way for a named one. */
class Restart {
  constructor(
    readonly styles: AutomaticStyles,
    readonly name: string,
  ) {}
}

/** Opens each story on first use, and keeps it until `flush`. It refuses a document that has no stories. */
export class TextSession {
  readonly document: OdfDocument;
  readonly #stories = new Map<string, Story>();
  readonly #checkIns = new Map<string, () => void>();
  /** By part: the names here of the list styles that operations have defined. */
  readonly #aliases = new WeakMap<XmlPart, Map<string, string>>();
  /** The elements of headers that were added under ids of the caller's own. */
  readonly headers = new Map<string, OdfElement>();

  /** What some attributes have made of some tags, by the attributes. It holds until styles may be renamed. */
  known = new WeakMap<object, Map<string, readonly Markup[]>>();

  /** For the Toolkit's files. */
  readonly isLenient: boolean;

  constructor(document: OdfDocument, isLenient = false) {
    if (document.kind !== "text" && !hasPages(document))
      throw new OdfError("wrong-kind", `this is for a text document, not a ${document.kind}`);
    this.document = document;
    this.isLenient = isLenient;
  }

  /** The body, or the header, footer or comment with that id. Throws if there is none. */
  story(context = ""): Story {
    const story = this.#stories.get(context) ?? this.#open(context);
    this.#stories.set(context, story);
    return story;
  }

  /** Makes a comment the context `id`. */
  register(id: string, story: Story): void {
    this.#stories.set(id, story);
  }

  /** By the id that an operation gave a list style: its name in the part. Callers add to it. */
  aliasesIn(part: XmlPart): Map<string, string> {
    const aliases = this.#aliases.get(part) ?? new Map<string, string>();
    this.#aliases.set(part, aliases);
    return aliases;
  }

  /** `adopterFor` that also knows the list styles which earlier operations have defined. */
  adopter({ part }: Pick<Story, "part">, change: Styled): (element: Markup) => Markup {
    return adopterFor(part, change, this.aliasesIn(part));
  }

  /** Runs an edit that settles all names of styles before it changes any item. */
  attempt<T>(edit: () => T): T {
    try {
      return edit();
    } catch (signal) {
      if (!(signal instanceof Restart)) throw signal;

      // Writing back makes all items anew, so the comments that are contexts must be found again.
      const comments = [...this.#stories]
        .filter(([, { ancestors }]) => ancestors.length > 0)
        .map(([id, story]) => ({ id, path: this.#pathOf(story) }));
      this.flush();
      signal.styles.vacate(signal.name);
      for (const { id, path } of comments) if (path) this.#follow(id, path);
      return this.attempt(edit);
    }
  }

  /** Lets go of the body without writing it back, for a working copy whose body nobody will look at again. */
  dropBody(): void {
    this.#checkIns.delete("");
    this.story().styles.beforeRename = undefined;
    this.flush();
  }

  /** Writes back what was changed. */
  flush(): void {
    for (const checkIn of this.#checkIns.values()) checkIn();
    this.#checkIns.clear();
    this.known = new WeakMap();
    this.#stories.clear();
  }

  #open(context: string): Story {
    const element = this.#elementOf(context);
    if (!element) return this.#findComment(context);

    const { markup: original, checkIn } = element.checkOut();
    const root = new Item("story", original);
    const styles = AutomaticStyles.of(element.part);
    styles.beforeRename = (name) => {
      throw new Restart(styles, name);
    };
    this.#checkIns.set(context, () => {
      styles.beforeRename = undefined;
      const changed = root.toMarkup();
      if (changed !== original) checkIn(changed);
    });
    return { root, ancestors: [], part: element.part, styles };
  }

  /** A slide is the story "slide 2", and its notes are "notes 2". The blocks of each are its shapes. */
  #elementOf(context: string): OdfElement | undefined {
    const { document } = this;
    if (document.kind === "text")
      return context === ""
        ? Parts.bodyOf(document.content, "text")
        : (this.headers.get(context) ?? findHeader(document, context));
    const [, kind, number] = /^(slide|notes) (\d+)$/.exec(context) ?? [];
    if (context.startsWith("cmt")) throw new OdfError("not-found", `there is no comment ${shown(context)}`);
    if (!kind)
      throw new OdfError("wrong-kind", `in a ${document.kind}, the context must be such as "slide 2" or "notes 2"`);
    const page = pageAt(document, Number(number));
    return kind === "slide" ? page : page.ensure("presentation:notes");
  }

  /** "cmt" and a comment's name, or "cmtCmtId" and its number among those that have none. */
  #findComment(context: string): Story {
    const body = this.story();
    let unnamedCount = 0;
    const idOf = ({ tag }: Item): string => `cmt${tag.attributes["office:name"] ?? `CmtId${unnamedCount++}`}`;
    const search = (parent: Item, above: readonly Item[]): Story | undefined => {
      const ancestors = [...above, parent];
      for (const item of parent.children.items) {
        if (!item.isContainer) continue;
        if (item.kind === "comment" && idOf(item) === context) return { ...body, root: item, ancestors };
        const found = search(item, ancestors);
        if (found) return found;
      }
      return undefined;
    };

    const found = context.startsWith("cmt") ? search(body.root, []) : undefined;
    if (found) return found;
    throw new OdfError("not-found", `there is no header, footer or comment ${shown(context)}`);
  }

  /** Where a comment is, in a way that outlasts writing back. Undefined if it has been deleted. */
  #pathOf({ root, ancestors }: Story): CommentPath | undefined {
    const context = [...this.#stories].find(([, story]) => story.root === ancestors[0])?.[0];
    if (context === undefined) return undefined;

    const positions: number[] = [];
    for (const [depth, parent] of ancestors.entries()) {
      const { items } = parent.children;
      const index = items.indexOf(ancestors[depth + 1] ?? root);
      if (index < 0) return undefined;
      positions.push(items.slice(0, index).reduce((sum, { width }) => sum + width, 0));
    }
    return { context, positions };
  }

  #follow(id: string, { context, positions }: CommentPath): void {
    const outer = this.story(context);
    const ancestors: Item[] = [];
    let root = outer.root;
    for (const position of positions) {
      ancestors.push(root);
      root = root.children.single(position);
    }
    this.register(id, { ...outer, root, ancestors });
  }
}
