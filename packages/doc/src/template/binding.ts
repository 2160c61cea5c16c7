/** Gives every tag of a template its value. Nothing here changes a document, so a refusal leaves it as it was. */
import { OdfError } from "@odfsmith/xml";
import { storedLink } from "../content/rich-text.js";
import { isSafeLink } from "../content/safe-link.js";
import { copiesFor, lookUp, MISSING, type Scope, whyMissing } from "./data.js";
import type { Needs, Section } from "./plan.js";
import type { Problems } from "./problems.js";
import type { Pattern, Tag } from "./tags.js";
import { checkLink, NOTHING, shownText, type Value, type ValueOptions, valueFor } from "./values.js";

/** The values for the whole document, or for one copy of a section. A tag without one stays as it is. */
export interface Filling {
  readonly values: Map<Tag, Value>;
  readonly copies: Map<Section, Filling[]>;
}

/** What becomes of a tag whose key the data lacks. */
export type Unknown = "error" | "keep" | "blank";

/** Binds the data of one filling. */
export class Binder {
  readonly #problems: Problems;
  readonly #unknown: Unknown;
  readonly #options: ValueOptions;
  /** Values that take a while, such as pictures. Equal ones are loaded once. */
  readonly #loading = new Map<Tag, Map<unknown, { value: Promise<Value | undefined>; fillings: Filling[] }>>();
  /** For each section, why its key is missing; or null once some record has had it. */
  readonly #missed = new Map<Section, string | null>();
  readonly #refused = new Set<Tag>();

  constructor(problems: Problems, unknown: Unknown, options: ValueOptions) {
    this.#problems = problems;
    this.#unknown = unknown;
    this.#options = options;
  }

  /** The sections whose key no record has. */
  get unknownSections(): Section[] {
    return [...this.#missed].filter(([, why]) => why !== null).map(([section]) => section);
  }

  /** What is wrong goes into the problems. */
  async bind(needs: Needs, data: unknown): Promise<Filling> {
    const filling = this.#fill(needs, { data, outer: undefined }, "");
    for (const [tag, loads] of this.#loading) {
      for (const { value, fillings } of loads.values()) {
        const loaded = await value;
        if (loaded) for (const { values } of fillings) values.set(tag, loaded);
      }
    }
    for (const [{ tag }, why] of this.#missed)
      if (why && this.#unknown === "error") this.#problems.add(tag, why, "not-found");
    return filling;
  }

  /** `record` names the copy, such as "items[3]". */
  #fill({ tags, sections }: Needs, scope: Scope, record: string): Filling {
    const filling: Filling = { values: new Map(), copies: new Map() };
    for (const tag of tags) this.#value(tag, scope, filling, record);
    for (const { section, needs } of sections) {
      const { key, role } = section.tag;
      const value = lookUp(scope, key);
      if (value !== MISSING) this.#missed.set(section, null);
      else if (!this.#missed.has(section)) this.#missed.set(section, whyMissing(scope, key));
      if (typeof value === "function") this.#problems.add(section.tag, "it is a function, and a template runs no code");

      const items = copiesFor(value);
      const within = (data: unknown, index: number): Filling =>
        this.#fill(
          needs,
          { data, outer: scope },
          Array.isArray(value) ? `${record && `${record}.`}${key}[${index}]` : record,
        );
      if (role === "#") filling.copies.set(section, items.map(within));
      else filling.copies.set(section, items.length > 0 ? [] : [this.#fill(needs, scope, record)]);
    }
    return filling;
  }

  #value(tag: Tag, scope: Scope, filling: Filling, record: string): void {
    const given = lookUp(scope, tag.key);
    if (given === MISSING) {
      if (tag.isOptional) return;
      if (this.#unknown === "blank") filling.values.set(tag, NOTHING);
      if (this.#unknown === "error" && !this.#refused.has(tag))
        this.#refuse(tag, record, new OdfError("not-found", whyMissing(scope, tag.key)));
      return;
    }
    const known = this.#loading.get(tag)?.get(given);
    if (known) return void known.fillings.push(filling);
    try {
      const value = valueFor(given, tag, this.#options);
      if (!(value instanceof Promise)) {
        if (tag.use === "link") checkLink(textFor(value, tag));
        filling.values.set(tag, value);
        return;
      }
      if (!this.#loading.has(tag)) this.#loading.set(tag, new Map());
      this.#loading
        .get(tag)
        ?.set(given, { value: value.catch((error) => this.#refuse(tag, record, error)), fillings: [filling] });
    } catch (error) {
      this.#refuse(tag, record, error);
    }
  }

  /** One line for each tag is enough, however many records are at fault. */
  #refuse(tag: Tag, record: string, error: unknown): undefined {
    const source = record ? `${tag.source} for ${record}` : tag.source;
    if (!this.#refused.has(tag)) this.#problems.caught({ place: tag.place, source }, error);
    this.#refused.add(tag);
    return undefined;
  }
}

const textFor = (value: Value | undefined, tag: Tag): string =>
  value?.kind === "plain" ? shownText(value, tag) : tag.source;

/** Plain text with its tags filled. `encode` is for the values. */
export function filledText(pattern: Pattern, { values }: Filling, encode = (text: string): string => text): string {
  return pattern
    .map((piece) => (typeof piece === "string" ? piece : encode(textFor(values.get(piece), piece))))
    .join("");
}

/** A link's target, or undefined if there is none. A tag at its start gives a link, and any other a part of one. */
export function filledLink(pattern: Pattern, filling: Filling): string | undefined {
  const encode = (text: string): string => encodeURIComponent(text).replaceAll("%40", "@");
  const [before, tag, ...rest] = pattern;
  const start = filledText(tag ? [tag] : [], filling);
  // An office suite takes a target that starts with a tag for a file, or for the name of a site.
  const isWhole =
    /^((\.\.\/)*|file:.*\/)$/.test(String(before)) || (/^https?:\/\/$/.test(String(before)) && /^\w+:\/\//.test(start));
  if (!isWhole) return filledText(pattern, filling, encode);
  const link = start + filledText(rest, filling, encode).replace(/^\/$/, "");
  return start === "" || !isSafeLink(link) ? undefined : storedLink(link);
}
