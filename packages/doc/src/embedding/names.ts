/** The names and ids that must be unique in a document, and the attributes that point to them. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { elementsIn, type Markup, withAttributes } from "@odfsmith/xml";

/** Each kind has names of its own. */
export type NameKind = "id" | "bookmark" | "reference" | "caption" | "section" | "table" | "frame" | "comment" | "page";

const IDS = /^(xml|draw|form|text|anim):id$/;
const ID_REFERENCES =
  /^(draw:(control|(start|end)-shape|(caption|shape)-id|nav-order)|form:for|text:(continue-list|(change|list)-id)|smil:targetElement|presentation:master-element)$/;
const SECTIONS = /^text:(section|index-title|table-of-content|bibliography|\w+-index)$/;
const REFERENCE_FIELDS = new Map<string, NameKind>([
  ["text:bookmark-ref", "bookmark"],
  ["text:reference-ref", "reference"],
  ["text:sequence-ref", "caption"],
  ["text:note-ref", "id"],
]);
/** What follows "|" in a link within a text. */
const LINK_KINDS = new Map<string, NameKind>([
  ["region", "section"],
  ["table", "table"],
  ...["frame", "graphic", "ole", "drawingobject"].map((word) => [word, "frame"] as const),
]);

/** The kind of name that an attribute gives to its element. */
export function kindDefinedBy(element: string, attribute: string): NameKind | undefined {
  if (IDS.test(attribute)) return "id";
  if (attribute === "text:ref-name") return element === "text:sequence" ? "caption" : undefined;
  if (attribute === "table:name") return element === "table:table" ? "table" : undefined;
  if (attribute === "office:name") return element.startsWith("office:annotation") ? "comment" : undefined;
  if (attribute === "draw:name" && element === "draw:page") return "page";
  if (attribute === "draw:name")
    return /^draw:(equation|param|layer|gradient|hatch|fill-image|marker|stroke-dash|opacity)$|^svg:/.test(element)
      ? undefined
      : "frame";
  if (attribute !== "text:name") return undefined;
  if (/^(text:bookmark|field:fieldmark)/.test(element)) return "bookmark";
  if (element.startsWith("text:reference-mark")) return "reference";
  return SECTIONS.test(element) ? "section" : undefined;
}

function kindMeantBy(element: string, attribute: string): NameKind | undefined {
  if (attribute === "text:ref-name" && REFERENCE_FIELDS.has(element)) return REFERENCE_FIELDS.get(element);
  if (attribute === "draw:chain-next-name") return "frame";
  return attribute === "loext:parent-name" ? "comment" : kindDefinedBy(element, attribute);
}

const registries = new WeakMap<OdfPackage, TakenNames>();

/** The names in a text, presentation or drawing. Only the blocks and pages that have changed are read again. */
export class TakenNames {
  readonly #taken = new Set<string>();
  readonly #counts = new Map<string, number>();
  readonly #revisions = new WeakMap<OdfElement, number>();
  readonly #files: OdfPackage;

  private constructor(files: OdfPackage) {
    this.#files = files;
  }

  /** A name stays taken even when its owner is removed, so that what pointed to that does not find another. */
  static of(files: OdfPackage): TakenNames {
    const names = registries.get(files) ?? new TakenNames(files);
    registries.set(files, names);
    for (const container of names.#containers()) {
      if (names.#revisions.get(container) !== container.revision) names.#read(container);
    }
    return names;
  }

  /** Says that every name added since `of` was called came from `claim`. */
  settle(): void {
    for (const container of this.#containers()) this.#revisions.set(container, container.revision);
  }

  /** The name itself, or else the first with a number after it that is free. It is taken from now on. */
  claim(kind: NameKind, name: string): string {
    // LibreOffice calls a page that has no name "page" and its number.
    const stem = kind === "page" && /^page\d+$/.test(name) ? "page" : `${name}_`;
    let free = name;
    let count = this.#counts.get(`${kind} ${stem}`) ?? 1;
    while (this.#taken.has(`${kind} ${free}`)) free = stem + ++count;
    this.#counts.set(`${kind} ${stem}`, count);
    this.#taken.add(`${kind} ${free}`);
    return free;
  }

  #containers(): OdfElement[] {
    const body = findPart(this.#files, "content.xml")?.root.child("office:body")?.children()[0];
    const masters = findPart(this.#files, "styles.xml")?.root.child("office:master-styles");
    return [body, masters].filter((each) => each !== undefined);
  }

  #read(container: OdfElement): void {
    for (const child of container.children()) {
      if (this.#revisions.get(child) === child.revision) continue;
      this.#revisions.set(child, child.revision);
      for (const { name, attributes } of elementsIn(child.toMarkup())) {
        for (const [key, value] of Object.entries(attributes)) {
          const kind = kindDefinedBy(name, key);
          if (kind) this.#taken.add(`${kind} ${value}`);
        }
      }
    }
    this.#revisions.set(container, container.revision);
  }
}

/** The new name of something in a copy. */
export type Rename = (kind: NameKind, name: string) => string;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function followedLink(href: string, rename: Rename, plainKind: NameKind): string {
  const [, name = "", word] = /^#(.+?)(?:\|(\w+))?$/s.exec(decoded(href)) ?? [];
  const kind = word === undefined ? plainKind : LINK_KINDS.get(word);
  const renamed = name && kind ? rename(kind, name) : name;
  if (renamed === name) return href;
  const target = word === undefined ? renamed : `${renamed}|${word}`;
  return `#${decoded(href) === href ? target : encodeURI(target)}`;
}

/** The name of a table in the addresses of a text's formulas, such as "<Table1.A1>", and of its charts. */
function followedAddresses(text: string, rename: Rename): string {
  return text.replace(
    /(^|[< :])([^<> :.]+)(?=\.\$?[A-Z]+\$?\d)/g,
    (_, before: string, table: string) => before + rename("table", table),
  );
}

/** One element with its names, and those that it points to, renamed. `plainKind` is what a link such as "#name" means. */
export function withNames(element: Markup, rename: Rename, plainKind: NameKind): Markup {
  const follow = (key: string, value: string): string => {
    const kind = kindMeantBy(element.name, key);
    if (kind) return value && rename(kind, value);
    if (ID_REFERENCES.test(key)) return value.replace(/[^\s,]+/g, (id) => rename("id", id));
    if (/^smil:(begin|end)$/.test(key))
      return value.replace(/(?<=^|;)[A-Za-z_][\w-]*(?=\.[a-z])/g, (id) => rename("id", id));
    if (key === "xlink:href" && value.startsWith("#")) return followedLink(value, rename, plainKind);
    if (key === "draw:notify-on-update-of-ranges") return followedAddresses(value, rename);
    return /^(table|text):formula$/.test(key)
      ? value.replace(/<[^<>]+>/g, (cell) => followedAddresses(cell, rename))
      : value;
  };
  const changes = Object.entries(element.attributes).flatMap(([key, value]) => {
    const followed = follow(key, value);
    return followed === value ? [] : [[key, followed]];
  });
  return changes.length > 0 ? withAttributes(element, Object.fromEntries(changes)) : element;
}
