/** The text of one document, held as items while operations follow one another, and written back once. */
import { AutomaticStyles, bodyOf, HEADER_SUFFIXES, Item, mastersOf, type OdfDocument } from "@odfsmith/doc";
import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { type Markup, OdfError, shown } from "@odfsmith/xml";
import type { Styled } from "../../basics/carried.js";
import { adopterFor } from "../../basics/carried.js";

/** A body, header, footer or comment. */
export interface Story {
  readonly root: Item;
  /** The items that lead down to it, which change with it. */
  readonly ancestors: readonly Item[];
  readonly part: XmlPart;
  readonly styles: AutomaticStyles;
}

export const HEADER_TYPES = ["header", "footer"].flatMap((side) =>
  Object.entries(HEADER_SUFFIXES).map(([pages, suffix]) => ({
    type: `${side}_${pages}`,
    element: `style:${side}${suffix}`,
  })),
);

/** An id such as "header_default_Standard" names the type and the master page. */
export function findHeader(document: OdfDocument, id: string): OdfElement | undefined {
  const own = HEADER_TYPES.find(({ type }) => id.startsWith(`${type}_`));
  const master = mastersOf(document).find(
    (each) => each.getRaw("style:name") === id.slice((own?.type.length ?? 0) + 1),
  );
  return own && master?.child(own.element);
}

/** Thrown to start an operation over, once an automatic style has made way for a named one. */
class Restart {
  constructor(
    readonly styles: AutomaticStyles,
    readonly name: string,
  ) {}
}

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
    if (document.kind !== "text")
      throw new OdfError("wrong-kind", `this is for a text document, not a ${document.kind}`);
    this.document = document;
    this.isLenient = isLenient;
  }

  story(context = ""): Story {
    const story = this.#stories.get(context) ?? this.#open(context);
    this.#stories.set(context, story);
    return story;
  }

  /** Makes a comment the context `id`. */
  register(id: string, story: Story): void {
    this.#stories.set(id, story);
  }

  aliasesIn(part: XmlPart): Map<string, string> {
    return this.#aliases.get(part) ?? this.#aliases.set(part, new Map()).get(part) ?? new Map();
  }

  adopter({ part }: Pick<Story, "part">, change: Styled): (element: Markup) => Markup {
    return adopterFor(part, change, this.aliasesIn(part));
  }

  /** Runs an edit that settles all names of styles before it changes any item. */
  attempt<T>(edit: () => T): T {
    try {
      return edit();
    } catch (signal) {
      if (!(signal instanceof Restart)) throw signal;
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
    const { document } = this;
    const element =
      context === "" ? bodyOf(document.content, "text") : (this.headers.get(context) ?? findHeader(document, context));
    if (!element) return this.#findComment(context);
    const { markup: original, checkIn } = element.checkOut();
    const [root, styles] = [new Item("story", original), AutomaticStyles.of(element.part)];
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

  /** "cmt" and a comment's name, or "cmtCmtId" and its number among those that have none. */
  #findComment(context: string): Story {
    const body = this.story();
    let count = 0;
    const search = (parent: Item, ancestors: readonly Item[]): Story | undefined => {
      for (const item of parent.children.items.filter(({ isContainer }) => isContainer)) {
        const isFound =
          item.kind === "comment" && `cmt${item.tag.attributes["office:name"] ?? `CmtId${count++}`}` === context;
        const found = isFound
          ? { ...body, root: item, ancestors: [...ancestors, parent] }
          : search(item, [...ancestors, parent]);
        if (found) return found;
      }
      return undefined;
    };
    const found = context.startsWith("cmt") ? search(body.root, []) : undefined;
    if (found) return found;
    throw new OdfError("not-found", `there is no header, footer or comment ${shown(context)}`);
  }

  /** Where a comment is, in a way that outlasts writing back. */
  #pathOf({ root, ancestors }: Story): { context: string; positions: number[] } | undefined {
    const line = [...ancestors, root];
    const context = [...this.#stories].find(([, story]) => story.root === line[0])?.[0];
    const positionOf = (item: Item, { children: { items } }: Item): number =>
      items.slice(0, items.indexOf(item)).reduce((sum, { width }) => sum + width, 0);
    const isPresent = ancestors.every((parent, depth) => parent.children.items.includes(line[depth + 1] ?? root));
    return context !== undefined && isPresent
      ? { context, positions: ancestors.map((parent, depth) => positionOf(line[depth + 1] ?? root, parent)) }
      : undefined;
  }

  #follow(id: string, { context, positions }: { context: string; positions: number[] }): void {
    const outer = this.story(context);
    const line = [outer.root];
    for (const position of positions) line.push((line.at(-1) ?? outer.root).children.single(position));
    this.register(id, { ...outer, root: line.pop() ?? outer.root, ancestors: line });
  }
}
