/** What the operations that carry things have in common. */
import type { OdfDocument } from "@odfsmith/doc";
import { AutomaticStyles, Meaning } from "@odfsmith/doc/inside";
import type { OdfElement, XmlPart } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";
import * as v from "valibot";
import { checksum } from "../basics/checksum.js";
import { adoptThings, type WithFormats } from "../basics/formats.js";
import { FORMATS, type Thing } from "../basics/things.js";
import type { Line } from "./line.js";
import { mismatch, type Operation, type Run } from "./operation.js";

/** An operation that puts things in the place of others. */
export interface Replacing extends WithFormats {
  /** A checksum of what it replaces. */
  readonly was?: string;
}

/** The fields of `Replacing`. */
export const REPLACING = { ...FORMATS, was: v.optional(v.string()) };

/** Some elements in a document, and the way to put others in their place. */
export interface Holder {
  readonly part: XmlPart;
  readonly elements: readonly Markup[];
  put(elements: readonly Markup[], run: Run): void;
}

/** The `was` for some elements of a part. */
export function checksumOfHeld({ part, elements }: Pick<Holder, "part" | "elements">): string {
  return checksum(elements.map((element) => Meaning.meaningOf(element, AutomaticStyles.of(part).meaning)).join(""));
}

/** Some children of an element. The new ones go where the old were, or else where `add` puts them. */
export function childrenHolder(part: XmlPart, old: readonly OdfElement[], add: (element: Markup) => void): Holder {
  return {
    part,
    elements: old.map((element) => element.toMarkup()),
    put(elements, run) {
      const edit = (): void => {
        const [first] = old;
        for (const element of elements) {
          if (first) first.parent?.add(element, first.node);
          else add(element);
        }
        for (const element of old) element.remove();
      };
      // An edit of names or settings drops formula results, unless the run knows the right ones.
      if (run.results === "exact") part.unobserved(edit);
      else edit();
    },
  };
}

/** The start tag of an element, whose content stays. */
export function tagHolderOf(element: OdfElement): Holder {
  return {
    part: element.part,
    elements: [element.tag()],
    put([tag]) {
      if (tag?.name !== element.name) throw mismatch(`it is a ${element.name}, not a ${tag?.name}`);
      for (const key of Object.keys({ ...element.attributes, ...tag.attributes }))
        if (!key.startsWith("xmlns")) element.setRaw(key, tag.attributes[key]);
    },
  };
}

interface Replacer<Own> extends Pick<Operation<Own>, "schema" | "appliesTo"> {
  /** The kinds of thing that it may carry. */
  readonly kinds: RegExp;
  things(change: Own): readonly Thing[];
  holder(change: Own, document: OdfDocument): Holder;
  line(change: Own): Line;
}

/** The entry of an operation that replaces what a holder has. */
export function replacing<Own extends Replacing>({ kinds, things, holder, ...entry }: Replacer<Own>): Operation<Own> {
  return {
    ...entry,
    since: 2,
    apply(change, document, run) {
      const held = holder(change, document);
      if (change.was !== undefined && change.was !== checksumOfHeld(held))
        throw mismatch("what it replaces is not as expected");
      held.put(adoptThings(held.part, change, things(change), kinds), run);
    },
    subject: (change, document) => holder(change, document),
    withContext: (change, document) => ({ ...change, was: checksumOfHeld(holder(change, document)) }),
  };
}

/** One thing, or none. */
export const oneOrNone = (thing: Thing | null): Thing[] => (thing ? [thing] : []);
